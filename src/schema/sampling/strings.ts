import RandExp from "randexp";
import { wordsOf } from "../../json/names.js";
import { overall, withinLimits, type Limits } from "../limits.js";
import { seededIntegers } from "./random.js";

const LONGEST = 10_000;
const LONGEST_GUESS = 16;
const TRIES = 200;

const pad = (count: number, width: number): string => String(count).padStart(width, "0");
const day = (nth: number): string => new Date(Date.UTC(2030, 0, 15 + nth)).toISOString().slice(0, 10);
const address = (nth: number): string => `https://example.com/items/${nth + 1}`;

/** The `nth` sample for each string format. Hosts and IP addresses are those reserved for documentation. */
const BY_FORMAT = new Map<string, (nth: number) => string>([
  ["date", day],
  ["date-time", (nth) => `${day(nth)}T09:30:00Z`],
  ["iso-date-time", (nth) => `${day(nth)}T09:30:00Z`],
  ["time", (nth) => `09:${pad((30 + nth) % 60, 2)}:00Z`],
  ["iso-time", (nth) => `09:${pad((30 + nth) % 60, 2)}:00Z`],
  ["duration", (nth) => `P${nth + 1}D`],
  ["uri", address],
  ["url", address],
  ["iri", address],
  ["uri-reference", address],
  ["uri-template", address],
  ["email", (nth) => `user${nth || ""}@example.com`],
  ["idn-email", (nth) => `user${nth || ""}@example.com`],
  ["hostname", (nth) => `host${nth || ""}.example.com`],
  ["ipv4", (nth) => `192.0.2.${(nth % 254) + 1}`],
  ["ipv6", (nth) => `2001:db8::${nth + 1}`],
  ["uuid", (nth) => `7c1f3a52-9d4e-4b6a-8f20-${pad(nth + 1, 12)}`],
  ["byte", (nth) => Buffer.from(`example ${nth + 1}`).toString("base64")],
  // Numeric formats are sampled too, since APIs send a number as a string where a float could not hold it.
  ...["int32", "int64", "uint32", "uint64", "integer", "number"].map(
    (format) => [format, (nth: number) => String(1042 + nth)] as const,
  ),
  ...["decimal", "double", "float"].map((format) => [format, (nth: number) => `${49 + nth}.50`] as const),
  ["json-pointer", (nth) => `/items/${nth}`],
  ["relative-json-pointer", (nth) => `0/items/${nth}`],
]);

export function isSampledFormat(format: string): boolean {
  return BY_FORMAT.has(format);
}

function* fromPattern(pattern: string, seed: string, { minLength = 0 }: Limits): Generator<string> {
  const repeats = Array.from(pattern.matchAll(/\{(\d+)(?:,(\d+))?/g), ([, low, high]) => Number(high ?? low));
  if (repeats.some((count) => count > LONGEST) || repeats.filter((count) => count > 100).length > 2) return;
  let generator: RandExp;
  try {
    // RandExp knows no Unicode classes such as `\p{Lu}`, so each is replaced by a likely member.
    const letters = (_: string, name: string): string =>
      name === "Lu" ? "A" : name.startsWith("N") ? "\\d" : "a";
    generator = new RandExp(pattern.replace(/\\p\{(\w+)\}/g, letters));
  } catch {
    return;
  }
  generator.randInt = seededIntegers(seed);
  for (let attempt = 0; attempt < TRIES; attempt++) {
    generator.max = attempt % 2 === 0 ? Math.min(minLength + 8, 100) : attempt % 10;
    const text = generator.gen();
    if (text !== "" || attempt > TRIES / 2) yield text;
    // The text is also tried padded to `minLength`, which a pattern with no `$` allows.
    for (const filler of [text.at(-1) ?? "x", "x", "0"])
      if (text !== "") yield text.padEnd(minLength, filler);
  }
}

function* candidates(limits: readonly Limits[], name: string, nth: number): Generator<string> {
  const bounds = overall(limits);
  const { minLength = 0, maxLength = Infinity } = bounds;
  for (const { format = "" } of limits) {
    const make = BY_FORMAT.get(format);
    if (make) yield make(nth);
  }
  const number = nth > 0 ? String(nth + 1) : "";
  // With a `pattern`, only a short text is tried: a careless one takes exponential time to refuse a long
  // text.
  const hasPattern = bounds.pattern !== undefined;
  const words = ["example", ...(hasPattern ? [] : wordsOf(name))].join("-");
  const room = Math.max(maxLength - number.length, 0);
  if (!hasPattern || minLength <= LONGEST_GUESS)
    yield ((words.length > room ? Array.from(words).slice(0, room).join("") : words) + number).padEnd(
      minLength,
      "x",
    );
  for (const { pattern } of limits)
    if (pattern !== undefined) yield* fromPattern(pattern, `${name} ${nth}`, bounds);
  if (maxLength > 0) yield nth.toString(36).padEnd(minLength, "x");
}

/** The `nth` plausible string for the field `name` that keeps the limits. */
export function sampleString(limits: readonly Limits[], name: string, nth: number): string | undefined {
  if (limits.some(({ minLength = 0 }) => minLength > LONGEST)) return undefined;
  for (const value of candidates(limits, name, nth)) if (withinLimits(value, limits)) return value;
  return undefined;
}
