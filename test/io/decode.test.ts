import { expect, test } from "vitest";
import { positionAt } from "../../src/findings/source.js";
import { decode } from "../../src/io/decode.js";
import { MAX_FILE_BYTES } from "../../src/json/limits.js";

const TEXT = "(* Prix en €, “café” *)\nprice = number ;\n";
const CHINESE = "(* 订单的总价一律含税，以元为单位，保留两位小数 *)\n总价 = number ;\n";
const le = (text) => Buffer.from(text, "utf16le");
const be = (text) => le(text).swap16();
const latin = (text) => Buffer.from(text, "latin1");
const utf32 = (text, method) =>
  Buffer.concat(
    [...text].map((character) => {
      const unit = Buffer.alloc(4);
      unit[method](character.codePointAt(0));
      return unit;
    }),
  );

test.each([
  { given: "UTF-8", bytes: Buffer.from(TEXT), want: TEXT },
  { given: "UTF-8 with a BOM", bytes: Buffer.from(`\ufeff${TEXT}`), want: TEXT },
  { given: "two BOMs", bytes: Buffer.from(`\ufeff\ufeff${TEXT}`), want: TEXT },
  { given: "UTF-16LE with a BOM", bytes: le(`\ufeff${TEXT}`), want: TEXT },
  { given: "UTF-16BE with a BOM", bytes: be(`\ufeff${TEXT}`), want: TEXT },
  { given: "UTF-16LE", bytes: le(TEXT), want: TEXT },
  { given: "UTF-16BE", bytes: be(TEXT), want: TEXT },
  { given: "Chinese UTF-16LE", bytes: le(CHINESE), want: CHINESE },
  { given: "Chinese UTF-16BE", bytes: be(CHINESE), want: CHINESE },
  { given: "CRLF", bytes: Buffer.from(TEXT.replaceAll("\n", "\r\n")), want: TEXT },
  { given: "CR", bytes: Buffer.from(TEXT.replaceAll("\n", "\r")), want: TEXT },
  { given: "a final Ctrl-Z", bytes: Buffer.from(`${TEXT}\x1a`), want: TEXT },
  { given: "an empty file", bytes: Buffer.alloc(0), want: "" },
  { given: "a BOM alone", bytes: le("\ufeff"), want: "" },
])("$given is read with no finding", ({ bytes, want }) => {
  expect(decode("/a", bytes)).toEqual({ value: { path: "/a", text: want }, findings: [] });
});

test.each([
  { given: latin("(* Prix en \x80, \x93caf\xe9\x94 *)\r\nprice = number ;\r\n"), want: TEXT },
  { given: latin("\x93CAF\xc9\x94 \xe9t\xe9"), want: "“CAFÉ” été" },
])("Windows-1252 is read with a note: $want", ({ given, want }) => {
  const { value, findings } = decode("/a", given);
  expect(value?.text).toBe(want);
  expect(findings).toMatchObject([{ code: "legacy-encoding", severity: "info" }]);
});

test.each([
  { given: "UTF-32LE with a BOM", bytes: utf32(`\ufeff${TEXT}`, "writeUInt32LE"), want: /UTF-32/ },
  { given: "UTF-32BE with a BOM", bytes: utf32(`\ufeff${TEXT}`, "writeUInt32BE"), want: /UTF-32/ },
  { given: "UTF-32LE", bytes: utf32(TEXT, "writeUInt32LE"), want: /UTF-32/ },
  { given: "half a UTF-16 unit", bytes: le(`\ufeff${TEXT}`).subarray(0, -1), want: /UTF-16.*cut short/ },
  { given: "a PNG", bytes: Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"), want: /binary/ },
  { given: "a Word file", bytes: Buffer.from("504b030414000600080000002100", "hex"), want: /binary/ },
  { given: "a stray NUL", bytes: Buffer.from(`${TEXT}\0`), want: /NUL/, line: 2 },
  {
    given: "mixed encodings",
    bytes: Buffer.concat([Buffer.from(TEXT), latin("\xe9")]),
    want: /another encoding/,
    line: 2,
  },
  { given: "Shift JIS", bytes: latin("a\n\x81\x41\x8d\x87\x8c\x76"), want: /none of/, line: 1 },
])("$given is refused with its cause", ({ bytes, want, line = 0 }) => {
  const { value, findings } = decode("/a", bytes);
  expect(value).toBeUndefined();
  expect(findings).toMatchObject([{ code: "unreadable-file", message: expect.stringMatching(want) }]);
  expect(positionAt(findings[0].span.source, findings[0].span.start).line).toBe(line);
});

test("the size limit is exact", () => {
  const bytes = Buffer.alloc(MAX_FILE_BYTES + 1, " ");
  expect(decode("/a", bytes).findings).toMatchObject([{ code: "input-limit" }]);
  expect(decode("/a", bytes.subarray(1)).findings).toEqual([]);
});
