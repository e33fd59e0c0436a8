import type { Json, JsonObject } from "../json/json.js";
import { hasFormatLoosely } from "./formats.js";
import { meetsKeyword } from "./keywords.js";
import type { Numeric } from "./values.js";

/** The keys of `@constraint`, which are keywords in 3.1's spelling. */
export interface Limits {
  minimum?: Numeric;
  maximum?: Numeric;
  exclusiveMinimum?: Numeric;
  exclusiveMaximum?: Numeric;
  multipleOf?: Numeric;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  format?: string;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  minProperties?: number;
  maxProperties?: number;
  default?: Json;
  readOnly?: boolean;
  writeOnly?: boolean;
}

/**
 * Whether a value meets every set of limits. `pattern` is tried last, since a careless one can take
 * exponential time on a text that is too long anyway.
 */
function meetsAll(value: Json, all: readonly Limits[], except?: keyof Limits): boolean {
  const meets = (limits: Limits, key: string): boolean =>
    key === except ||
    meetsKeyword(limits as JsonObject, key, value, "3.1") ||
    // An example that fits its format only loosely passes, so that released dictionaries still build. Lint
    // notes it.
    (key === "format" && typeof value === "string" && hasFormatLoosely(value, limits.format ?? ""));
  return all.every(
    (limits) =>
      Object.keys(limits).every((key) => key === "pattern" || meets(limits, key)) && meets(limits, "pattern"),
  );
}

/** Whether a value meets all the limits except `format`, which many validators do not check. */
export function withinBounds(value: Json, all: readonly Limits[]): boolean {
  return meetsAll(value, all, "format");
}

export function withinLimits(value: Json, all: readonly Limits[]): boolean {
  return meetsAll(value, all);
}

const LOWER = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"] as const;
const UPPER = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"] as const;

/**
 * Joins two sets of limits, keeping the tighter bounds. For other keys, such as `pattern`, the later set
 * wins.
 */
export function tighten(earlier: Limits, later: Limits): Limits {
  const joined = { ...earlier, ...later };
  for (const key of LOWER) {
    if ((earlier[key] ?? -Infinity) > (later[key] ?? Infinity))
      Object.assign(joined, { [key]: earlier[key] });
  }
  for (const key of UPPER) {
    if ((earlier[key] ?? Infinity) < (later[key] ?? -Infinity))
      Object.assign(joined, { [key]: earlier[key] });
  }
  if (earlier.uniqueItems) joined.uniqueItems = true;
  return joined;
}

/** Adds to the limits in force, joining sets where it can so that a long chain of aliases stays short. */
export function addLimits(all: readonly Limits[], added: Limits | undefined): readonly Limits[] {
  if (!added) return all;
  const last = all.at(-1);
  const clash = (key: "pattern" | "format" | "multipleOf"): boolean =>
    added[key] !== undefined && last?.[key] !== undefined && added[key] !== last[key];
  if (!last || clash("pattern") || clash("format") || clash("multipleOf")) return [...all, added];
  return [...all.slice(0, -1), tighten(last, added)];
}

export function overall(all: readonly Limits[]): Limits {
  return all.length === 1 ? (all[0] as Limits) : all.reduce(tighten, {});
}

/** Whether the bounds of a number leave nothing between them. */
export function rangeIsEmpty(limits: Limits, integer: boolean): boolean {
  const { minimum = -Infinity, maximum = Infinity } = limits;
  const { exclusiveMinimum: above = -Infinity, exclusiveMaximum: below = Infinity } = limits;
  if (minimum > maximum || minimum >= below || above >= maximum || above >= below) return true;
  const step = Number(limits.multipleOf ?? (integer ? 1 : 0));
  if (!Number.isInteger(step) || step === 0) return false;
  const first = Math.max(Math.ceil(Number(minimum) / step), Math.floor(Number(above) / step) + 1);
  return first > Math.min(Math.floor(Number(maximum) / step), Math.ceil(Number(below) / step) - 1);
}

export function lengthsAreEmpty({ minLength = 0, maxLength = Infinity }: Limits): boolean {
  return minLength > maxLength;
}

export function countsAreEmpty({ minItems = 0, maxItems = Infinity }: Limits): boolean {
  return minItems > maxItems;
}
