import { isObject, type Json, type JsonObject } from "../json/json.js";
import type { OpenApiVersion } from "../spec/version.js";

export type Numeric = number | bigint;

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === "number" || typeof value === "bigint";
}

/** The narrowest JSON Schema type of a value. */
export function typeOfValue(value: Json): string {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  if (isObject(value)) return "object";
  return typeof value === "bigint" || Number.isInteger(value) ? "integer" : typeof value;
}

/** The types that a schema names, if any. In 3.0, `nullable` adds `null`, but only beside a `type`. */
export function typesOf(node: JsonObject, version: OpenApiVersion): string[] | undefined {
  if (node.type === undefined) return undefined;
  const types = Array.isArray(node.type) ? node.type.map(String) : [String(node.type)];
  return version === "3.0" && node.nullable === true ? [...types, "null"] : types;
}

export const BOUND_KEYWORDS = ["minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum"] as const;
export type BoundKeyword = (typeof BOUND_KEYWORDS)[number];

export interface Bound {
  readonly side: "lower" | "upper";
  readonly limit: Numeric;
  readonly exclusive: boolean;
}

/** The bound that a keyword sets. An exclusive one may be a number, or 3.0's flag beside the plain one. */
export function boundOf(node: JsonObject, keyword: BoundKeyword): Bound | undefined {
  const limit = node[keyword];
  if (!isNumeric(limit)) return undefined;
  const isLower = keyword === "minimum" || keyword === "exclusiveMinimum";
  const flag = isLower ? "exclusiveMinimum" : "exclusiveMaximum";
  return { side: isLower ? "lower" : "upper", limit, exclusive: keyword === flag || node[flag] === true };
}

export function isWithin({ side, limit, exclusive }: Bound, value: Numeric): boolean {
  if (side === "lower") return exclusive ? value > limit : value >= limit;
  return exclusive ? value < limit : value <= limit;
}

function toDecimal(value: Numeric): { digits: bigint; exponent: number } {
  const [mantissa = "", power = "0"] = String(value).split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

/** Tests `multipleOf` in decimal: 19.99 is a multiple of 0.01, though the nearest doubles are not. */
export function isMultipleOf(value: Numeric, step: Numeric): boolean {
  if (![value, step].every((each) => Number.isFinite(Number(each))) || Number(step) === 0) return false;
  const [top, bottom] = [toDecimal(value), toDecimal(step)];
  const lowest = Math.min(top.exponent, bottom.exponent);
  const scaled = ({ digits, exponent }: typeof top): bigint => digits * 10n ** BigInt(exponent - lowest);
  return scaled(top) % scaled(bottom) === 0n;
}

/** The values of a schema's `const` or `enum`, if it has one. */
export function listedBy({ enum: values, const: only }: JsonObject): Json[] | undefined {
  if (only !== undefined) return [only];
  return Array.isArray(values) ? values : undefined;
}
