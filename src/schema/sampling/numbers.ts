import { memo } from "../../json/collections.js";
import { canonical, type JsonObject } from "../../json/json.js";
import { overall, withinLimits, type Limits } from "../limits.js";
import type { Numeric } from "../values.js";

/** How many candidates in a row may fail before a source of numbers is given up. */
const TRIES = 2000;
const MOST_SERIES = 100;
/** Steps of this size spread evenly over a range, however many are taken. */
const GOLDEN_RATIO = 0.6180339887;

function* spread(low: number, high: number): Generator<number> {
  yield Number(((low + high) / 2).toPrecision(6));
  yield (low + high) / 2;
  for (let count = 1; ; count++) {
    const share = (0.5 + count * GOLDEN_RATIO) % 1;
    yield Number((low + (high - low) * share).toPrecision(count < 100 ? 4 : 12));
  }
}

/** Yields multiples of `step` on both sides of `start * step`, so that a bound on either side leaves some. */
function* outwards(start: number, step: number, mayGoBelowZero: boolean): Generator<number> {
  for (let distance = 0; ; distance++) {
    for (const multiple of [start + distance, start - distance])
      yield multiple > 0 || mayGoBelowZero ? Number((multiple * step).toPrecision(15)) : NaN;
  }
}

function* sources(limits: Limits, integer: boolean): Generator<Iterable<Numeric>> {
  const {
    minimum = -Infinity,
    maximum = Infinity,
    exclusiveMinimum = -Infinity,
    exclusiveMaximum = Infinity,
  } = limits;
  const low = Math.max(Number(minimum), Number(exclusiveMinimum));
  const high = Math.min(Number(maximum), Number(exclusiveMaximum));
  const wanted = Math.min(Math.max(integer ? 1 : 12.5, low), high);
  const step = Number(limits.multipleOf ?? (integer ? 1 : 0.5));
  const isNarrow = high - low < Infinity && !(low < 12.5 && 12.5 < high);
  const isDense = !integer && limits.multipleOf === undefined;
  if (isDense && isNarrow) yield spread(low, high);
  yield outwards(Math.round(wanted / step), step, high < Infinity || wanted <= step);
  if (isDense && !isNarrow && high - low < Infinity) yield spread(low, high);
  yield [minimum, maximum];
}

/**
 * Whether a number passes `multipleOf` in floating point too. To many validators, 0.07 is no multiple of
 * 0.01.
 */
export function dividesInBinary(value: Numeric, limits: readonly Limits[]): boolean {
  return limits.every(
    ({ multipleOf }) => !multipleOf || Number.isInteger(Number(value) / Number(multipleOf)),
  );
}

/** Plausible numbers that keep the limits, each once. */
function* fitting(limits: readonly Limits[], integer: boolean): Generator<Numeric, undefined> {
  const seen = new Set<Numeric>();
  for (const source of sources(overall(limits), integer)) {
    let misses = 0;
    for (const value of source) {
      const isRightKind =
        typeof value === "bigint" || (integer ? Number.isInteger(value) : Number.isFinite(value));
      if (isRightKind && !seen.has(value) && withinLimits(value, limits) && dividesInBinary(value, limits)) {
        misses = 0;
        seen.add(value);
        yield value;
      } else if (++misses > TRIES) break;
    }
  }
}

/** The numbers found for each set of limits, so that a long list need not search anew for each item. */
const series = new Map<string, { found: Numeric[]; rest: Iterator<Numeric, undefined> }>();

/** The `nth` plausible number that keeps the limits. If there are fewer, they come round again. */
export function sampleNumber(limits: readonly Limits[], integer: boolean, nth: number): Numeric | undefined {
  if (series.size > MOST_SERIES) series.clear();
  const key = `${integer} ${canonical(limits as JsonObject[])}`;
  const { found, rest } = memo(series, key, () => ({ found: [], rest: fitting(limits, integer) }));
  while (found.length <= nth) {
    const { value } = rest.next();
    if (value === undefined) break;
    found.push(value);
  }
  return found[nth % found.length];
}
