import { parseNumber, type Json } from "../../json/json.js";
import { excessOf } from "../../json/limits.js";

function refuseInfinity(_key: string, value: unknown): unknown {
  if (value === Infinity || value === -Infinity) throw new RangeError("not a JSON number");
  return value === 0 ? 0 : value;
}

/** The JSON value that the text is, if it is one. */
export function readJson(text: string): Json | undefined {
  // Most texts are bare words, and an exception is slow.
  if (!/^\s*(?:[-\d"[{]|true|false|null)/.test(text)) return undefined;
  try {
    const value = JSON.parse(text) as Json;
    if (/^-?[1-9]\d*$/.test(text)) return parseNumber(text);
    return excessOf(value, 0, 0) ? undefined : (JSON.parse(text, refuseInfinity) as Json);
  } catch {
    return undefined;
  }
}

/** The text inside quotes of any kind that a literal may have. */
export function unquote(text: string): string | undefined {
  if (!/^(".*"|'.*'|[“”„].*[“”]|[‘’‚].*[‘’])$/s.test(text)) return undefined;
  const json = readJson(text);
  return typeof json === "string" ? json : text.slice(1, -1);
}

/** JSON, or else words as they stand. What only starts like JSON is neither. */
export function readJsonOrText(text: string): Json | undefined {
  const json = readJson(text);
  return json !== undefined || /^([[{"]|$)/.test(text) ? json : (unquote(text) ?? text);
}

/** What a value may mean, for its type to choose from: `7` is a number or a string, `"7"` only a string. */
export function readingsOf(text: string): Json[] {
  const quoted = unquote(text);
  if (quoted !== undefined) return [quoted];
  const json = readJson(text);
  if (json !== undefined) return [json, text];
  return /^[+-]?\d{1,15}(\.\d+)?$/.test(text) ? [text, Number(text)] : [text];
}
