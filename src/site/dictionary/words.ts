// Types and limits, in the words of someone who does not program.
import type { Resolved } from "../../dictionary/meaning/types.js";
import type { Scalar } from "../../dictionary/model.js";
import { canonical, type Json } from "../../json/json.js";
import { overall, type Limits } from "../../schema/limits.js";
import type { Numeric } from "../../schema/values.js";
import { markup, type Content, type Html } from "../html.js";

const SCALARS: Record<Scalar["type"], string> = {
  string: "text",
  integer: "whole number",
  number: "number",
  boolean: "true or false",
  object: "any object",
  null: "null",
  any: "any value",
};

/** The formats of text that have a name of their own. */
const FORMATS = new Map([
  ["date", "date"],
  ["date-time", "date and time"],
  ["time", "time"],
  ["duration", "duration"],
  ["email", "email address"],
  ["uri", "URI"],
  ["uuid", "UUID"],
  ["binary", "file"],
  ["byte", "Base64 text"],
]);

function formatName({ base }: Resolved, { format = "" }: Limits): string | undefined {
  return base.kind === "scalar" && base.type === "string" ? FORMATS.get(format) : undefined;
}

export function kindInWords(resolved: Resolved): string {
  const { base, limits } = resolved;
  if (base.kind === "scalar") return formatName(resolved, overall(limits)) ?? SCALARS[base.type];
  if (base.kind === "enum") return base.values.length > 1 ? "one of a set" : "fixed value";
  return base.kind === "record" && base.rest && base.members.length === 0 ? "map" : base.kind;
}

export function valueCode(value: Json): Html {
  return markup`<code>${canonical(value)}</code>`;
}

export function rangeInWords(low?: Numeric, high?: Numeric): string | undefined {
  if (high === undefined || high === Infinity) return low === undefined ? undefined : `at least ${low}`;
  if (low === undefined) return `at most ${high}`;
  return low === high ? `exactly ${low}` : `${low} to ${high}`;
}

function countInWords(noun: string, low?: number, high?: number): string | undefined {
  const range = rangeInWords(low || undefined, high);
  return range && `${range} ${noun}${range.endsWith(" 1") ? "" : "s"}`;
}

/** The words for each limit. Every key needs a line, so a new limit does not compile until it has one. */
function phrasesOf(resolved: Resolved, limits: Limits): Record<keyof Limits, Content> {
  const { exclusiveMinimum, exclusiveMaximum, multipleOf, pattern, format } = limits;
  return {
    minimum: rangeInWords(limits.minimum, limits.maximum),
    maximum: undefined,
    exclusiveMinimum: exclusiveMinimum !== undefined && `more than ${exclusiveMinimum}`,
    exclusiveMaximum: exclusiveMaximum !== undefined && `less than ${exclusiveMaximum}`,
    multipleOf: multipleOf !== undefined && `a multiple of ${multipleOf}`,
    minLength: countInWords("character", limits.minLength, limits.maxLength),
    maxLength: undefined,
    pattern: pattern !== undefined && markup`matches <code>${pattern}</code>`,
    format:
      format !== undefined &&
      (formatName(resolved, limits) ?? "") !== kindInWords(resolved) &&
      markup`format <code>${format}</code>`,
    minItems: countInWords("item", limits.minItems, limits.maxItems),
    maxItems: undefined,
    uniqueItems: limits.uniqueItems === true && "no item twice",
    minProperties: countInWords("field", limits.minProperties, limits.maxProperties),
    maxProperties: undefined,
    default: limits.default !== undefined && markup`default ${valueCode(limits.default)}`,
    readOnly: limits.readOnly === true && "only the API sends it",
    writeOnly: limits.writeOnly === true && "the API never sends it",
  };
}

/** A type's limits in words, including those of the rules that it names. */
export function limitsInWords(resolved: Resolved): Content[] {
  return resolved.limits.flatMap((limits) => Object.values(phrasesOf(resolved, limits)).filter(Boolean));
}
