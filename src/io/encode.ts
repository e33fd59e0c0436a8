import { isUtf8 } from "node:buffer";
import { END_OF_FILE_MARK, utf16Order, WINDOWS_1252 } from "./decode.js";

/** The line end that most of the lines have. */
function lineEndOf(text: string): string {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const [lf, crlf, cr] = [count(/(?<!\r)\n/g), count(/\r\n/g), count(/\r(?!\n)/g)];
  if (lf >= crlf && lf >= cr) return "\n";
  return crlf >= cr ? "\r\n" : "\r";
}

/** Puts back what `decode` took from the original: its byte-order mark, line ends and end-of-file mark. */
function markedLike(original: string, text: string): string {
  const start = original.startsWith("\ufeff") ? "\ufeff" : "";
  const end = original.endsWith(END_OF_FILE_MARK) ? END_OF_FILE_MARK : "";
  return start + text.replaceAll("\n", lineEndOf(original)) + end;
}

/** The reverse of `decode`: saves a text the way that the original bytes were saved. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const order = utf16Order(original);
  if (order) {
    const ordered = (bytes: Buffer): Buffer => (order === "le" ? bytes : Buffer.from(bytes).swap16());
    return ordered(Buffer.from(markedLike(ordered(original).toString("utf16le"), text), "utf16le"));
  }
  if (isUtf8(original)) return Buffer.from(markedLike(original.toString(), text));
  const narrow = (character: string): string => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(character));
  return Buffer.from(
    markedLike(original.toString("latin1"), text).replace(/[\u0100-\uffff]/g, narrow),
    "latin1",
  );
}
