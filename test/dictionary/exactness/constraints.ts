// Every `@constraint` key: what the generator may write, and what the interpreter takes it to mean.
import type { Limits } from "../../../src/schema/limits.js";

export type Limited = "integer" | "number" | "string" | "list" | "map";
const NUMBERS: Limited[] = ["integer", "number"];
const FORMATS = {
  date: (value) => typeof value !== "string" || /^\d{4}-\d\d-\d\d$/.test(value),
  int32: (value) => typeof value !== "number" || (Number.isInteger(value) && Math.abs(value) < 2 ** 31),
};

const onNumber = (holds) => (value, limit) => typeof value !== "number" || holds(value, limit);
const onString = (holds) => (value, limit) => typeof value !== "string" || holds(value, limit);
const onList = (holds) => (value, limit) => !Array.isArray(value) || holds(value, limit);
const onObject = (holds) => (value, limit) =>
  typeof value !== "object" ||
  value === null ||
  Array.isArray(value) ||
  holds(Object.keys(value).length, limit);
const always = () => true;

/** For each key: the arguments to try on each kind of type, and its meaning. */
const KEYS: Record<keyof Limits, [(kind: Limited) => unknown[], (value, argument) => boolean]> = {
  minimum: [on(NUMBERS, 0, 1, 2), onNumber((value, limit) => value >= limit)],
  maximum: [on(NUMBERS, 2, 3, 4), onNumber((value, limit) => value <= limit)],
  exclusiveMinimum: [on(NUMBERS, 0, 1), onNumber((value, limit) => value > limit)],
  exclusiveMaximum: [on(NUMBERS, 3, 4), onNumber((value, limit) => value < limit)],
  multipleOf: [
    on(NUMBERS, 2, 0.5, 0.01),
    onNumber((value, step) => Math.round(value * 1000) % (step * 1000) === 0),
  ],
  minLength: [on(["string"], 1, 2), onString((value, limit) => [...value].length >= limit)],
  maxLength: [on(["string"], 2, 10), onString((value, limit) => [...value].length <= limit)],
  pattern: [
    on(["string"], "^[xy]+$", "^\\p{L}+$", "^.{1,2}$"),
    onString((value, pattern) => new RegExp(pattern, "u").test(value)),
  ],
  format: [
    (kind) => ({ string: ["date"], integer: ["int32"] })[kind] ?? [],
    (value, name) => FORMATS[name](value),
  ],
  minItems: [on(["list"], 1, 2), onList((value, limit) => value.length >= limit)],
  maxItems: [on(["list"], 2, 3), onList((value, limit) => value.length <= limit)],
  uniqueItems: [
    on(["list"], true, false),
    onList((value, flag) => !flag || new Set(value).size === value.length),
  ],
  minProperties: [on(["map"], 1, 2), onObject((size, limit) => size >= limit)],
  maxProperties: [on(["map"], 2, 3), onObject((size, limit) => size <= limit)],
  default: [(kind) => [{ string: "xy", list: [2, 4], map: { a: 1, z: 2 } }[kind] ?? 2], always],
  readOnly: [() => [true], always],
  writeOnly: [() => [true], always],
};

function on(kinds: Limited[], ...values: unknown[]) {
  return (kind: Limited) => (kinds.includes(kind) ? values : []);
}

export const CONSTRAINT_KEYS = Object.keys(KEYS);

/** A comment with one to three limits. A date is too long for most lengths and patterns, so it stands alone. */
export function writeConstraints(kind: Limited, random: (below: number) => number): string {
  const suited = Object.entries(KEYS).filter(([, [options]]) => options(kind).length > 0);
  const drawn = new Map<string, unknown>();
  for (let left = 1 + random(3); left > 0; left--) {
    const [key, [options]] = suited[random(suited.length)]!;
    drawn.set(key, options(kind)[random(options(kind).length)]);
  }
  if (drawn.has("readOnly")) drawn.delete("writeOnly");
  const pairs = drawn.get("format") === "date" ? [["format", "date"]] : [...drawn];
  return `(* @constraint ${pairs.map(([key, value]) => `${key}=${JSON.stringify(value)}`).join(", ")} *)`;
}

/** A test of values against the limits on this line. */
export function readConstraints(line: string) {
  const pairs = /@constraint (.*) \*\)/.exec(line)?.[1]!.split(", ") ?? [];
  const limits = pairs.map((pair) => pair.split(/=(.*)/)).map(([key, text]) => [key, JSON.parse(text!)]);
  return (value: unknown) => limits.every(([key, argument]) => KEYS[key][1](value, argument));
}
