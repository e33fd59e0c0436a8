import { isContainer, type Json } from "../json/json.js";
import { writeDocument } from "../json/write.js";

export function jsonText(value: Json): string {
  return writeDocument(value, "json").trimEnd();
}

/**
 * Escapes `{{` in JSON, so that Postman finds no variable there. Two such braces can meet only inside a
 * string.
 */
export function inertJson(json: string): string {
  return json.replace(/(?<=\{)\{/g, "\\u007b");
}

export function oneLineJson(value: Json): string {
  return inertJson(jsonText(value).replace(/\n */g, ""));
}

/** A value as a parameter or form field carries it: bare, or else as JSON on one line. */
export function plainText(value: Json): string {
  if (!isContainer(value)) return value === null ? "" : String(value);
  return oneLineJson(value);
}

/** Percent-encodes what `unsafe` matches. Unlike `encodeURIComponent`, it takes a lone surrogate. */
export function percentEncode(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (run) => Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"));
}

/** The characters to percent-encode in each part of a request. All others stay readable. */
export const UNSAFE = {
  pathValue: /[^\w.~@-]+/g,
  pathLiteral: /[^\w.~!$&'()*+,;=:@%-]+/g,
  query: /[^\w.~:@/$-]+/g,
  queryWithReserved: /[^\w.~:@/$?[\]!'()*,;=%-]+/g,
  header: /[^ -~]+/g,
  cookie: /[^\w.~:@/$+=-]+/g,
};

export function paragraphs(...texts: (string | false | undefined)[]): string {
  return texts.flatMap((text) => (text ? [text.trim()] : [])).join("\n\n");
}

/** `{ description }`, or `{}` if there is none, for spreading into an object. */
export function described(description: string | undefined): { description?: string } {
  return description ? { description } : {};
}
