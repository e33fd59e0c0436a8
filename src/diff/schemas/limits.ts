import type { Json, JsonObject } from "../../json/json.js";
import { shownValue } from "../../json/wording.js";
import { namedTypes } from "../../schema/dialect.js";
import { INTEGER_FORMAT_BITS } from "../../schema/keywords.js";
import { isPattern, toRegExp } from "../../schema/patterns.js";
import { BOUND_KEYWORDS, boundOf, isMultipleOf, isNumeric, type Bound } from "../../schema/values.js";
import type { Located } from "../../spec/resolve.js";

/** JSON's types, with numbers in two halves so that no two kinds overlap. */
export const KINDS = ["string", "integer", "fraction", "boolean", "array", "object", "null"] as const;
export type Kind = (typeof KINDS)[number];

/** A keyword that restricts the values of some kinds. */
export interface Limit {
  /** The group of limits that can replace each other, as `minimum` and `exclusiveMinimum` can. */
  readonly family: string;
  readonly keyword: string;
  /** The limit as messages show it, such as `exclusiveMinimum 0`, whether the spec is 3.0 or 3.1. */
  readonly text: string;
  readonly kinds: readonly Kind[];
  readonly value: Json;
  readonly bound?: Bound;
}

const NUMBERS: Kind[] = ["integer", "fraction"];
const COUNTED: [string, Kind][] = [
  ["Length", "string"],
  ["Items", "array"],
  ["Properties", "object"],
];
const NUMBER_FORMATS = ["int32", "int64", "float"];
const HARMLESS_FORMATS = ["double", "password"];
/** The 3.0 `format` for each `contentEncoding` or `contentMediaType` of 3.1 that means the same. */
const FORMAT_OF_CONTENT = new Map([
  ["base64", "byte"],
  ["application/octet-stream", "binary"],
]);
const WIDER_FORMAT = new Map<Json, Json>([
  ["int32", "int64"],
  ["uri", "uri-reference"],
]);

export function comparedLimits({ node }: Located): Limit[] {
  const limits: Limit[] = [];
  const add = (keyword: string, kinds: Kind[], more: Partial<Limit> = {}): void => {
    const value = node[keyword] ?? null;
    limits.push({ family: keyword, keyword, text: `${keyword} ${shownValue(value)}`, kinds, value, ...more });
  };
  for (const keyword of BOUND_KEYWORDS) {
    const bound = boundOf(node, keyword);
    if (!bound) continue;
    const [plain, strict] = BOUND_KEYWORDS.slice(bound.side === "lower" ? 0 : 2);
    add(keyword, NUMBERS, {
      family: bound.side,
      text: `${bound.exclusive ? strict : plain} ${bound.limit}`,
      bound,
    });
  }
  for (const [noun, kind] of COUNTED) {
    const [least, most] = [node[`min${noun}`], node[`max${noun}`]];
    if (isNumeric(least) && least > 0) {
      add(`min${noun}`, [kind], { bound: { side: "lower", limit: least, exclusive: false } });
    }
    if (isNumeric(most))
      add(`max${noun}`, [kind], { bound: { side: "upper", limit: most, exclusive: false } });
  }
  if (isNumeric(node.multipleOf)) add("multipleOf", NUMBERS);
  if (typeof node.pattern === "string" && !matchesAll(node.pattern)) add("pattern", ["string"]);
  if (node.uniqueItems === true) add("uniqueItems", ["array"], { text: "uniqueItems" });
  if (typeof node.format === "string" && !HARMLESS_FORMATS.includes(node.format)) {
    add("format", kindsOfFormat(node));
  }
  for (const keyword of ["contentEncoding", "contentMediaType"]) {
    if (typeof node[keyword] !== "string") continue;
    const value = node[keyword].toLowerCase();
    const format = FORMAT_OF_CONTENT.get(value);
    if (!format) add(keyword, ["string"], { value });
    else if (node.format !== format)
      add(keyword, ["string"], { family: "format", text: `format ${shownValue(format)}`, value: format });
  }
  return limits;
}

/**
 * The kinds of value that a `format` limits. It may be a custom one, such as `uint32`, so `type` decides
 * first.
 */
function kindsOfFormat(node: JsonObject): Kind[] {
  const types = namedTypes(node);
  const isOfNumbers =
    types.length === 1
      ? ["integer", "number"].includes(String(types))
      : NUMBER_FORMATS.includes(String(node.format));
  return isOfNumbers ? NUMBERS : ["string"];
}

/**
 * Whether a pattern is sure to match every string: it matches the empty one, and is not anchored at both
 * ends.
 */
function matchesAll(pattern: string): boolean {
  if (pattern === "^[\\s\\S]*$") return true;
  const looksAround = /\(\?<?[=!]|\\[bB]/.test(pattern) || (pattern.includes("^") && pattern.includes("$"));
  return !looksAround && isPattern(pattern) && toRegExp(pattern).test("");
}

/**
 * Rounds a bound to an inclusive whole number: `exclusiveMinimum: 0` and `minimum: 0.5` give `minimum: 1`. A
 * bound on fractions stays as it is.
 */
function boundFor(kind: Kind, bound: Bound): Bound {
  if (kind === "fraction" || !Number.isFinite(Number(bound.limit))) return bound;
  const { side, limit, exclusive } = bound;
  const round = side === "lower" ? Math.ceil : Math.floor;
  const whole = typeof limit === "bigint" ? limit : BigInt(round(limit));
  const step = exclusive && !(whole < limit || whole > limit) ? 1n : 0n;
  return { side, limit: side === "lower" ? whole + step : whole - step, exclusive: false };
}

function isTighter(a: Bound, b: Bound): boolean {
  const [inner, outer] = a.side === "lower" ? [a.limit, b.limit] : [b.limit, a.limit];
  return a.exclusive || !b.exclusive ? inner >= outer : inner > outer;
}

/** Whether every value of this kind that meets all of `given` is sure to meet `limit`. */
export function follows(limit: Limit, given: readonly Limit[], kind: Kind): boolean {
  const { family, value, bound } = limit;
  const step = family === "multipleOf" && isNumeric(value) ? value : undefined;
  if (step !== undefined && kind === "integer" && isMultipleOf(1, step)) return true;
  const bits = family === "format" && kind === "integer" && INTEGER_FORMAT_BITS.get(String(value));
  const isBoundBy = (side: Bound["side"], end: bigint): boolean =>
    follows({ ...limit, family: side, bound: { side, limit: end, exclusive: false } }, given, kind);
  if (bits && isBoundBy("lower", -(2n ** bits)) && isBoundBy("upper", 2n ** bits - 1n)) return true;
  return given.some((other) => {
    if (other.family !== family) return false;
    if (bound && other.bound) return isTighter(boundFor(kind, other.bound), boundFor(kind, bound));
    if (step !== undefined && isNumeric(other.value)) return isMultipleOf(other.value, step);
    return other.value === value || (family === "format" && WIDER_FORMAT.get(other.value) === value);
  });
}

/** Whether the bounds among these limits leave no room for a value of this kind. */
export function leaveNoRoom(limits: readonly Limit[], kind: Kind): boolean {
  const bounds = limits.flatMap(({ bound, kinds }) =>
    bound && kinds.includes(kind) ? [boundFor(kind, bound)] : [],
  );
  return bounds.some(
    (low) =>
      low.side === "lower" &&
      bounds.some(
        (high) =>
          high.side === "upper" &&
          (low.exclusive || high.exclusive ? low.limit >= high.limit : low.limit > high.limit),
      ),
  );
}
