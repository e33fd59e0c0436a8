import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { canonical } from "../../src/json/json.js";
import { readDocument } from "../../src/json/read.js";
import { writeDocument } from "../../src/json/write.js";

describe("YAML", () => {
  test.each([
    {
      name: "words that YAML 1.1 reads as booleans",
      given: ["no", "on", "Y"],
      want: '- "no"\n- "on"\n- "Y"\n',
    },
    {
      name: "text that looks like a number or date",
      given: ["012", "12:30", "2031-04-09", "2.20", "3.0.3"],
      want: '- "012"\n- "12:30"\n- "2031-04-09"\n- "2.20"\n- 3.0.3\n',
    },
    { name: "a status code as a key", given: { 200: { a: [] } }, want: '"200":\n  a: []\n' },
    { name: "a key that would merge", given: { "<<": {} }, want: '"<<": {}\n' },
    { name: "several lines as a block", given: { a: "one\n\n  two" }, want: "a: |-\n  one\n\n    two\n" },
    { name: "a pattern without doubled backslashes", given: ["[a-z]\\d"], want: "- '[a-z]\\d'\n" },
    {
      name: "maps in a list",
      given: { a: [{ b: 1, c: [[2]] }] },
      want: "a:\n  - b: 1\n    c:\n      - - 2\n",
    },
    { name: "large numbers", given: [9007199254740993n, 1e21], want: "- 9007199254740993\n- 1.0e+21\n" },
  ])("$name", ({ given, want }) => {
    expect(writeDocument(given, "yaml")).toBe(want);
  });
});

test("JSON keeps the digits of a large integer", () => {
  expect(writeDocument({ a: [9007199254740993n, {}], b: "x" }, "json")).toBe(
    '{\n  "a": [\n    9007199254740993,\n    {}\n  ],\n  "b": "x"\n}\n',
  );
});

const pieces = [
  ..."-+.0179_eExob:#?,[]{}&*!|>'\"%@`~<=\\ \n\t\r\0\x7f\x85\xa0\u2028\u3000\ufeff\ud800é😀aynN/",
  ...[
    "no",
    "null",
    "true",
    ".inf",
    "---",
    "...",
    "<<",
    "__proto__",
    "2001-01-01",
    "\n\n",
    ": ",
    "k".repeat(1100),
  ],
];
const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
const number = fc
  .double({ noNaN: true, noDefaultInfinity: true })
  .filter((n) => Math.abs(n) < 2 ** 53 || Math.abs(n) >= 1e21);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    text,
    fc.oneof(number, fc.boolean(), fc.constant(null)),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(text, tie("value"), { maxKeys: 4, noNullPrototype: true }),
  ),
}));

test("any value reads back the same under YAML 1.1, YAML 1.2 and as JSON", () => {
  fc.assert(
    fc.property(value, (given: any) => {
      const [yaml, json] = [writeDocument(given, "yaml"), writeDocument(given, "json")];
      const readBack = [
        parse(yaml, { version: "1.1" }),
        parse(yaml, { version: "1.2" }),
        readDocument({ path: "/a.yaml", text: yaml }).value?.root,
        readDocument({ path: "/a.json", text: json }).value?.root,
      ];
      expect(readBack.map(canonical)).toEqual(readBack.map(() => canonical(given)));
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 1500) },
  );
});
