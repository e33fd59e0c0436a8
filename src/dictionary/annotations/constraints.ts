import type { Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { canonical, type Json } from "../../json/json.js";
import type { Limits } from "../../schema/limits.js";
import { isPattern } from "../../schema/patterns.js";
import { isNumeric } from "../../schema/values.js";
import type { Notes } from "../model.js";
import { badAnnotation, suggest } from "./refuse.js";
import { readJson, unquote } from "./values.js";

interface Expectation {
  readonly wanted: string;
  readonly holds: (value: Json) => boolean;
}

const NUMBER: Expectation = { wanted: "a number", holds: isNumeric };
const COUNT: Expectation = {
  wanted: "a whole number, 0 or more",
  holds: (value) => Number.isSafeInteger(value) && Number(value) >= 0,
};
const FLAG: Expectation = { wanted: "`true` or `false`", holds: (value) => typeof value === "boolean" };

const EXPECTED: Record<keyof Limits, Expectation> = {
  minimum: NUMBER,
  maximum: NUMBER,
  exclusiveMinimum: NUMBER,
  exclusiveMaximum: NUMBER,
  multipleOf: { wanted: "a number above 0", holds: (value) => isNumeric(value) && value > 0 },
  minLength: COUNT,
  maxLength: COUNT,
  pattern: { wanted: "a regular expression", holds: isPattern },
  format: { wanted: "a word", holds: (value) => typeof value === "string" && /^\S+$/.test(value) },
  minItems: COUNT,
  maxItems: COUNT,
  uniqueItems: FLAG,
  minProperties: COUNT,
  maxProperties: COUNT,
  default: { wanted: "a value", holds: () => true },
  readOnly: FLAG,
  writeOnly: FLAG,
};

export const CONSTRAINT_KEYS = Object.keys(EXPECTED);

/** Splits the text of `@constraint` into pairs, at the commas and line ends outside quotes and brackets. */
function splitPairs(text: string): string[] {
  const pairs = [""];
  let depth = 0;
  for (const [piece] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|(?<== *)(?:'[^']*'|“[^”]*”)|\\?[^]/g)) {
    if (/^[([{]$/.test(piece)) depth += 1;
    if (/^[)\]}]$/.test(piece)) depth -= 1;
    if (depth <= 0 && (piece === "," || piece === "\n")) pairs.push("");
    else pairs[pairs.length - 1] += piece;
  }
  return pairs.map((pair) => pair.trim()).filter((pair) => pair !== "");
}

function readValue(key: keyof Limits, text: string): Json | undefined {
  const json = readJson(text);
  if (json !== undefined) return key === "pattern" && typeof json !== "string" ? text : json;
  if (text.startsWith('"')) return undefined;
  // A bare value that holds a second `key=` is refused, since a comma was forgotten.
  return unquote(text) ?? (text === "" || / \w+ *=/.test(text) ? undefined : text);
}

function addPair(notes: Notes, pair: string, span: Span): Finding | undefined {
  const [, name, text = ""] = /^(\w+) *= *(.*)$/s.exec(pair) ?? [];
  if (name === undefined) {
    return badAnnotation(
      span,
      `\`${pair}\` is not \`key=value\`.`,
      "Write limits as `minimum=1, maximum=9`.",
    );
  }
  if (!Object.hasOwn(EXPECTED, name)) {
    return badAnnotation(span, `\`${name}\` is not a constraint.`, suggest(name, CONSTRAINT_KEYS, span));
  }
  const key = name as keyof Limits;
  const value = readValue(key, text);
  const isTooLarge =
    EXPECTED[key] === COUNT
      ? Number(text) > Number.MAX_SAFE_INTEGER
      : /^-?\d/.test(text) && Math.abs(Number(text)) === Infinity;
  if (isTooLarge && (value === undefined || !EXPECTED[key].holds(value))) {
    const most = EXPECTED[key] === COUNT ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE;
    return badAnnotation(
      span,
      `\`${text}\` is too large for \`${key}\`.`,
      `Give at most ${most}. For no limit, leave it out.`,
    );
  }
  if (value === undefined || !EXPECTED[key].holds(value)) {
    const remedy =
      "Values are JSON or bare words, with commas between pairs; in quotes, write `\\` as `\\\\`.";
    return badAnnotation(span, `\`${key}\` takes ${EXPECTED[key].wanted}, not \`${text}\`.`, remedy);
  }
  const earlier = notes.limits?.[key];
  if (earlier !== undefined && canonical(earlier) !== canonical(value)) {
    return badAnnotation(span, `\`${key}\` is already ${canonical(earlier)} here.`, "Keep one of the two.");
  }
  notes.limits = { ...notes.limits, [key]: value };
  notes.limitSpans = { ...notes.limitSpans, [key]: span };
  if (key === "default" && isNumeric(value)) notes.defaultDigits = text;
  return undefined;
}

/** Reads limits such as `minimum=1, maximum=9` for a rule or a field. */
export function addConstraints(notes: Notes, text: string, span: Span, findings: Finding[]): void {
  const pairs = splitPairs(text);
  if (pairs.length === 0)
    findings.push(badAnnotation(span, "No limit is given.", "Write one, such as `minimum=1`."));
  for (const pair of pairs) {
    const fault = addPair(notes, pair, span);
    if (fault) findings.push(fault);
  }
}
