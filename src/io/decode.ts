import { isUtf8 } from "node:buffer";
import { finding, type Staged } from "../findings/finding.js";
import type { Source, Span } from "../findings/source.js";
import { MAX_FILE_BYTES } from "../json/limits.js";

type Decoded = Staged<Source | undefined>;

/** The characters for bytes 0x80 to 0x9F, five of them unassigned. Some Node releases use Latin-1 here. */
export const WINDOWS_1252 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
const SAMPLE_BYTES = 4096;
export const END_OF_FILE_MARK = "\x1a";

/** Turns a file's bytes into text with `\n` line ends, however an editor saved it. */
export function decode(path: string, bytes: Buffer): Decoded {
  if (bytes.length > MAX_FILE_BYTES) return tooLarge(path);
  if (isUtf32(bytes)) return unreadable(path, "This file is in UTF-32, which is not supported.");
  const order = utf16Order(bytes);
  if (order) return decodeUtf16(path, bytes, order);
  if (bytes.includes(0)) return binary(path, bytes);
  return isUtf8(bytes)
    ? { value: sourceOf(path, bytes.toString()), findings: [] }
    : decodeLegacy(path, bytes);
}

export function tooLarge(path: string): Decoded {
  const message = `This file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB, the limit for one input.`;
  return {
    value: undefined,
    findings: [finding("input-limit", startOf(path), message, { remedy: "Split it into several files." })],
  };
}

export function unreadable(path: string, message: string, remedy?: string): Decoded {
  return { value: undefined, findings: [finding("unreadable-file", startOf(path), message, { remedy })] };
}

function unreadableAt(span: Span, message: string, remedy?: string): Decoded {
  return { value: undefined, findings: [finding("unreadable-file", span, message, { remedy })] };
}

function startOf(path: string): Span {
  return { source: { path, text: "" }, start: 0, end: 0 };
}

function firstMatch(source: Source, pattern: RegExp): Span {
  const start = Math.max(source.text.search(pattern), 0);
  return { source, start, end: start + 1 };
}

function sourceOf(path: string, raw: string): Source {
  const text = raw.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
  return { path, text: text.endsWith(END_OF_FILE_MARK) ? text.slice(0, -1) : text };
}

function startsWith(bytes: Buffer, hex: string): boolean {
  return bytes.toString("hex", 0, hex.length / 2) === hex;
}

/** Whether the bytes look like UTF-32: the first two characters each have two zero bytes at the high end. */
function isUtf32(bytes: Buffer): boolean {
  return /^(?:(?:(?!0000)....0000){2}|(?:0000(?!0000)....){2})$/.test(bytes.toString("hex", 0, 8));
}

/** The byte order, if the bytes are UTF-16. Without a BOM, the zero bytes beside ASCII characters show it. */
export function utf16Order(bytes: Buffer): "le" | "be" | undefined {
  if (startsWith(bytes, "fffe")) return "le";
  if (startsWith(bytes, "feff")) return "be";
  const units = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  const isAscii = (unit: number): boolean => (unit >= 32 && unit < 127) || (unit >= 9 && unit <= 13);
  let little = 0;
  let big = 0;
  for (let at = 0; at < units * 2; at += 2) {
    const unit = bytes.readUInt16LE(at);
    if (unit === 0) return undefined;
    if (isAscii(unit)) little += 1;
    if (isAscii(bytes.readUInt16BE(at))) big += 1;
  }
  if (Math.max(little, big) <= units / 8) return undefined;
  return little >= big ? "le" : "be";
}

function decodeUtf16(path: string, bytes: Buffer, order: "le" | "be"): Decoded {
  const damaged = "This file looks like UTF-16, but is cut short or damaged, or is not text.";
  if (bytes.length % 2 !== 0) return unreadable(path, damaged);
  const text = (order === "le" ? bytes : Buffer.from(bytes).swap16()).toString("utf16le");
  return /[\0\p{Surrogate}]/u.test(text)
    ? unreadable(path, damaged)
    : { value: sourceOf(path, text), findings: [] };
}

function binary(path: string, bytes: Buffer): Decoded {
  if (!isUtf8(bytes) || bytes.indexOf(0) < 16) return unreadable(path, "This is a binary file, not text.");
  const span = firstMatch(sourceOf(path, bytes.toString()), /\0/);
  return unreadableAt(span, "This file holds a NUL byte, so it is binary or damaged.", "Delete the byte.");
}

function decodeLegacy(path: string, bytes: Buffer): Decoded {
  // A file that is mostly UTF-8 is reported, since reading it as Windows-1252 would garble it.
  const asUtf8 = sourceOf(path, bytes.toString());
  if (startsWith(bytes, "efbbbf") || isMostlyDecoded(asUtf8.text)) {
    return unreadableAt(
      firstMatch(asUtf8, /\ufffd/),
      "This file is UTF-8, but this character is in another encoding.",
      "Type the character again, and save the file as UTF-8.",
    );
  }
  const widen = (byte: string): string => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80);
  const source = sourceOf(path, bytes.toString("latin1").replace(/[\x80-\x9f]/g, widen));
  if (source.text.includes("\ufffd")) {
    const message = "This file's encoding is none of UTF-8, UTF-16 and Windows-1252.";
    return unreadableAt(firstMatch(source, /\ufffd/), message);
  }
  const span = firstMatch(source, /\P{ASCII}/u);
  const message = `This file is not UTF-8. It is read as Windows-1252, in which this is \`${source.text[span.start]}\`.`;
  return { value: source, findings: [finding("legacy-encoding", span, message)] };
}

function isMostlyDecoded(text: string): boolean {
  let balance = 0;
  for (let at = 0; at < text.length; at += 1) {
    const unit = text.charCodeAt(at);
    if (unit > 0x7f) balance += unit === 0xfffd ? -1 : 1;
  }
  return balance >= 0;
}
