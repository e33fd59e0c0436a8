import { expect, test } from "vitest";
import { encodeLike } from "../../src/io/encode.js";

const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.each<[string, (text: string) => Buffer]>([
  ["UTF-8", (text) => Buffer.from(text)],
  ["a mark and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["CR and an end-of-file mark", (text) => Buffer.from(`${text.replaceAll("\n", "\r")}\x1a`)],
  ["UTF-16 LE", (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16 BE with no mark", (text) => utf16(text).swap16()],
  ["Windows-1252", (text) => Buffer.from(text.replace("€", "\x80"), "latin1")],
])("keeps %s", (_, save) => {
  const text = "(* é, 5 € *)\na = b ;\n";
  expect(encodeLike(save("(* é, 5 € *)\na=b;\n"), text)).toEqual(save(text));
});

test("mixed line ends become the commonest kind", () => {
  expect(encodeLike(Buffer.from("a\nb\r\nc\r\n"), "a\nb\n").toString()).toBe("a\r\nb\r\n");
});
