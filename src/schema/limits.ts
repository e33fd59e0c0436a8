import { fullFormats } from "ajv-formats/dist/formats.js";
import type { Limits } from "../dictionary/model.js";
import { canonical, type Json } from "../json/json.js";
import { isNumeric, toRegExp, type Numeric } from "./values.js";

/** A format that validators do not know holds for every value. */
function hasFormat(value: string | number, name: string): boolean {
  const format: unknown = Object.hasOwn(fullFormats, name)
    ? fullFormats[name as keyof typeof fullFormats]
    : true;
  const { type = "string", validate = format } = format as { type?: string; validate?: unknown };
  if (typeof value !== type) return true;
  if (validate instanceof RegExp) return validate.test(String(value));
  return typeof validate !== "function" || Boolean(validate(value));
}

function numberHolds(value: Numeric, limits: Limits): boolean {
  const { minimum = -Infinity, maximum = Infinity, multipleOf } = limits;
  const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = limits;
  if (value < minimum || value > maximum || value <= exclusiveMinimum || value >= exclusiveMaximum)
    return false;
  // Plain division, as validators do it: to them 0.07 is no multiple of 0.01.
  return multipleOf === undefined || Number.isInteger(Number(value) / Number(multipleOf));
}

function stringHolds(value: string, { minLength = 0, maxLength = Infinity, pattern }: Limits): boolean {
  const length = minLength > 0 || maxLength < value.length ? Array.from(value).length : 0;
  if (length < minLength || length > maxLength) return false;
  return pattern === undefined || toRegExp(pattern).test(value);
}

function listHolds(items: Json[], { minItems = 0, maxItems = Infinity, uniqueItems }: Limits): boolean {
  if (items.length < minItems || items.length > maxItems) return false;
  return !uniqueItems || new Set(items.map(canonical)).size === items.length;
}

function holds(value: Json, limits: Limits): boolean {
  if (typeof value === "string") return stringHolds(value, limits);
  if (isNumeric(value)) return numberHolds(value, limits);
  return !Array.isArray(value) || listHolds(value, limits);
}

/** Formats aside, which many validators do not check. */
export function withinBounds(value: Json, all: readonly Limits[]): boolean {
  return all.every((limits) => holds(value, limits));
}

export function withinLimits(value: Json, all: readonly Limits[]): boolean {
  if (!withinBounds(value, all)) return false;
  if (typeof value !== "string" && typeof value !== "number") return true;
  return all.every(({ format }) => format === undefined || hasFormat(value, format));
}

const LOWER = ["minimum", "exclusiveMinimum", "minLength", "minItems"] as const;
const UPPER = ["maximum", "exclusiveMaximum", "maxLength", "maxItems"] as const;

/** One set that asks what both do; where they cannot be joined, such as two patterns, the later's. */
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
