import { parseNumber, type JsonPrimitive } from "../json.js";

const WORDS = new Map<string, JsonPrimitive>([
  ...["", "~", "null", "Null", "NULL"].map((word) => [word, null] as const),
  ...["true", "True", "TRUE"].map((word) => [word, true] as const),
  ...["false", "False", "FALSE"].map((word) => [word, false] as const),
]);
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;
const OCTAL_OR_HEX = /^0(?:o[0-7]+|x[\da-fA-F]+)$/;
const NOT_FINITE = /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
/** The most digits of a number that is converted, since `bigint` conversion takes more than linear time. */
export const LONGEST_NUMBER = 10_000;

/**
 * The value of an unquoted scalar by YAML 1.2's core schema, which has no dates. A number that JSON cannot
 * hold, such as `.inf`, gives `NaN`.
 */
export function resolvePlain(text: string): JsonPrimitive {
  const word = text.length <= 5 ? WORDS.get(text) : undefined;
  if (word !== undefined) return word;
  if (text.charCodeAt(0) > "9".charCodeAt(0)) return text;
  if (!DECIMAL.test(text) && !OCTAL_OR_HEX.test(text)) return NOT_FINITE.test(text) ? NaN : text;
  if (text.length > LONGEST_NUMBER) return NaN;
  const value = parseNumber(OCTAL_OR_HEX.test(text) ? String(BigInt(text)) : text.replace(/^\+/, ""));
  if (value === 0) return 0;
  return value === Infinity || value === -Infinity ? NaN : value;
}
