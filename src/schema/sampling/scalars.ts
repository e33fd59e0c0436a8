import { textAt, type JsonObject } from "../../json/json.js";
import type { Located } from "../../spec/resolve.js";
import type { Limits } from "../limits.js";
import { BOUND_KEYWORDS, boundOf, isNumeric, type Numeric } from "../values.js";
import { sampleNumber } from "./numbers.js";
import { sampleString } from "./strings.js";

/**
 * How many values to offer. One within its limits may still be refused, by a `not` or a second `oneOf`
 * branch.
 */
const TRIES = 4;

/** The tightest of these schemas' limits on a count, such as `minLength`. */
export function countLimit(parts: readonly Located[], keyword: string): number {
  const limits = parts
    .map(({ node }) => node[keyword])
    .filter(isNumeric)
    .map(Number);
  const isLower = keyword.startsWith("min");
  return limits.reduce((a, b) => (isLower ? Math.max(a, b) : Math.min(a, b)), isLower ? 0 : Infinity);
}

/** Reads a schema's limits on strings and numbers, as `sampleString` and `sampleNumber` take them. */
export function limitsOf(node: JsonObject): Limits {
  const limits: Limits = { format: textAt(node, "format"), pattern: textAt(node, "pattern") };
  for (const { side, limit, exclusive } of BOUND_KEYWORDS.flatMap(
    (keyword) => boundOf(node, keyword) ?? [],
  )) {
    const isLower = side === "lower";
    if (!exclusive) limits[isLower ? "minimum" : "maximum"] = limit;
    // An exclusive bound past 2^53 is made inclusive here, since a double cannot find the next integer.
    else if (typeof limit === "bigint")
      limits[isLower ? "minimum" : "maximum"] = limit + (isLower ? 1n : -1n);
    else limits[isLower ? "exclusiveMinimum" : "exclusiveMaximum"] = limit;
  }
  for (const keyword of ["minLength", "maxLength", "multipleOf"] as const) {
    if (isNumeric(node[keyword])) limits[keyword] = Number(node[keyword]);
  }
  return limits;
}

/** Values of a string or numeric type within these schemas' limits. `name` is the field's. */
export function* scalars(
  type: string,
  parts: readonly Located[],
  name: string,
  variant: number,
): Generator<string | Numeric> {
  const limits = parts.map(({ node }) => limitsOf(node));
  for (let nth = variant; nth < variant + TRIES; nth++) {
    const value =
      type === "string" ? sampleString(limits, name, nth) : sampleNumber(limits, type === "integer", nth);
    if (value === undefined) return;
    yield value;
  }
}
