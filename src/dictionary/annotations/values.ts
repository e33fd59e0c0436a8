import type { Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { parseNumber, textAt, type Json } from "../../json/json.js";
import { excessOf } from "../../json/limits.js";
import { inexactNumber } from "../../json/numbers.js";
import type { Line } from "../comments/lines.js";

/** Matches a JSON string, or a number that is not part of a word. */
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\w.+^-])-?\d+(\.\d+)?(e[-+]?\d+)?(?![\w.])/gi;

/**
 * The key of the object that carries a long integer through `JSON.parse`, which would round the number
 * itself.
 */
const DIGITS = "\0digits";

function withLongIntegersMarked(json: string): string {
  return json.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d{16,}$/.test(token) ? JSON.stringify({ [DIGITS]: token }) : token,
  );
}

function reviveNumber(_key: string, value: Json): unknown {
  const digits = textAt(value, DIGITS);
  if (digits !== undefined) return parseNumber(digits);
  if (value === Infinity || value === -Infinity) throw new RangeError("not a JSON number");
  return value === 0 ? 0 : value;
}

/** Parses a text as JSON, keeping long integers exact. Undefined if it is not JSON. */
export function readJson(text: string): Json | undefined {
  // Text that cannot start JSON is not parsed: most values are bare words, and an exception is slow.
  if (!/^\s*(?:[-\d"[{]|true|false|null)/.test(text)) return undefined;
  try {
    const value = JSON.parse(text) as Json;

    return excessOf(value, 0, 0)
      ? undefined
      : (JSON.parse(withLongIntegersMarked(text), reviveNumber) as Json);
  } catch {
    return undefined;
  }
}

/** A note on each number in an annotation that would lose digits, at the line where it stands. */
export function inexactNumbersIn({ text, span }: Pick<Line, "text" | "span">, comment: Span): Finding[] {
  if (!/\d[\d.]{15}|e-\d{3}/i.test(text)) return [];
  return (text.match(STRING_OR_NUMBER) ?? []).flatMap((token) => {
    const start = span.source.text.indexOf(token, span.start);
    return start < 0 || start > comment.end
      ? []
      : inexactNumber({ source: span.source, start, end: start + token.length });
  });
}

/** The text inside quotes of any kind that a literal may have. */
export function unquote(text: string): string | undefined {
  if (!/^(".*"|'.*'|[“”„].*[“”]|[‘’‚].*[‘’])$/s.test(text)) return undefined;
  const json = readJson(text);
  return typeof json === "string" ? json : text.slice(1, -1);
}

/** Reads a text as JSON, or else as a string. Undefined if it is empty, or only starts like JSON. */
export function readJsonOrText(text: string): Json | undefined {
  const json = readJson(text);
  return json !== undefined || /^([[{"]|$)/.test(text) ? json : (unquote(text) ?? text);
}

/**
 * The values that a text may mean, for its type to choose from: `7` is a number or a string, `"7"` only a
 * string.
 */
export function readingsOf(text: string): Json[] {
  const quoted = unquote(text);
  if (quoted !== undefined) return [quoted];
  const json = readJson(text);
  if (json !== undefined) return [json, text];
  return /^[+-]?\d{1,15}(\.\d+)?$/.test(text) ? [text, Number(text)] : [text];
}
