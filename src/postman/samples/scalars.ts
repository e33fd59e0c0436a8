import { sample } from "openapi-sampler";
import RandExp from "randexp";
import type { Located } from "../../document/operations.js";
import { BOUND_KEYWORDS, boundOf, isNumeric, type Numeric } from "../../document/schema-values.js";
import { parseNumber } from "../../document/json.js";
import { textAt } from "../fields.js";

/** How many values to offer beyond those that the caller will pass over. */
const SPARE = 12;
const PATTERN_TRIES = 60;
const LONGEST_TEXT = 100_000;
const FORMATS_THE_SAMPLER_LACKS = new Map([
  ["byte", "c3RyaW5n"],
  ["duration", "P1D"],
  ["url", "https://example.com"],
]);

/** The tightest of the parts' limits on a count, such as `minLength`. */
export function countLimit(parts: readonly Located[], keyword: string): number {
  const limits = parts
    .map(({ node }) => node[keyword])
    .filter(isNumeric)
    .map(Number);
  const isLower = keyword.startsWith("min");
  return limits.reduce((a, b) => (isLower ? Math.max(a, b) : Math.min(a, b)), isLower ? 0 : Infinity);
}

/** Strings that are likely to fit, best first. */
export function* strings(parts: readonly Located[], skip: number): Generator<string> {
  const [shortest, longest] = [countLimit(parts, "minLength"), countLimit(parts, "maxLength")];
  if (shortest > LONGEST_TEXT) return;
  const format = parts.map(({ node }) => textAt(node, "format")).find(Boolean) ?? "";
  const plain = FORMATS_THE_SAMPLER_LACKS.get(format) ?? plainText(format);
  for (let count = 0; count < skip + SPARE; count++) {
    const text = count === 0 ? plain : vary(plain, count);
    yield text
      .padEnd(shortest, "x")
      .slice(Math.max(0, text.length - longest) * Math.sign(count))
      .slice(0, longest);
  }
  for (const { node } of parts) {
    if (typeof node.pattern === "string") yield* matching(node.pattern, shortest, skip);
  }
}

function plainText(format: string): string {
  const text = sample({ type: "string", format });
  return typeof text === "string" ? text : "string";
}

/** Another text of the same format: a date keeps its shape, and an address its domain. */
function vary(text: string, count: number): string {
  const digits = /\d{2,}/.exec(text)?.[0];
  if (digits) return text.replace(digits, String(Number(digits) + count).padStart(digits.length, "0"));
  return text.replace(/(?=[@.])|$/, String(count + 1));
}

/** RandExp knows no Unicode classes. These ASCII members of them will do. */
function withoutUnicodeClasses(pattern: string): string {
  const members = (name: string): string => (name === "Lu" ? "A-Z" : name.startsWith("N") ? "0-9" : "a-z");
  return pattern.replace(/\[(?:\\.|[^\]\\])*\]|\\p\{\w+\}/g, (part) => {
    const plain = part.replace(/\\p\{(\w+)\}/g, (_, name: string) => members(name));
    return part.startsWith("[") ? plain : `[${plain}]`;
  });
}

function* matching(pattern: string, shortest: number, skip: number): Generator<string> {
  let generator: RandExp;
  try {
    generator = new RandExp(withoutUnicodeClasses(pattern));
  } catch {
    return;
  }
  let seed = 1;
  generator.randInt = (from, to) => {
    seed = (seed * 48271) % 2147483647;
    return from + (seed % (to - from + 1));
  };
  for (let tries = 0; tries < skip + PATTERN_TRIES; tries++) {
    generator.max = tries % 2 === 0 ? 2 * shortest + 6 : shortest + 1;
    const text = generator.gen();
    // An empty text would leave a hole in a URL.
    if (text !== "") yield text;
    // A pattern without anchors allows more text around it.
    if (text.length < shortest)
      yield* [text.padEnd(shortest, text.at(-1) ?? "x"), text.padStart(shortest, "x")];
  }
}

/** Numbers that are likely to fit, best first. */
export function* numbers(parts: readonly Located[], skip: number): Generator<Numeric> {
  const bounds = parts.flatMap(({ node }) => BOUND_KEYWORDS.flatMap((key) => boundOf(node, key) ?? []));
  const limits = bounds.map(({ limit }) => limit).filter((limit) => Number.isFinite(Number(limit)));
  const steps = parts
    .map(({ node }) => Number(node.multipleOf))
    .filter((step) => step > 0 && step < Infinity);
  for (const step of new Set([steps.reduce((a, b) => a * b, 1), ...steps, 1])) {
    for (const start of [step, ...limits]) {
      for (let count = 0; count < skip + SPARE; count++) yield stepFrom(start, step, count);
      for (let count = 1; count < skip + SPARE; count++) yield stepFrom(start, step, -count);
    }
  }
  for (const low of limits) for (const high of limits) yield (Number(low) + Number(high)) / 2;
  yield 1.5;
}

/** The multiple of `step` that lies `count` steps from `start`. */
function stepFrom(start: Numeric, step: number, count: number): Numeric {
  if (typeof start === "bigint" && Number.isInteger(step)) {
    return parseNumber(String((start / BigInt(step) + BigInt(count)) * BigInt(step)));
  }
  const multiple = (Math.ceil(Number(start) / step) + count) * step;
  // Rounding removes binary noise, as in 0.30000000000000004.
  return Number.isInteger(multiple) ? multiple : Number(multiple.toPrecision(15));
}
