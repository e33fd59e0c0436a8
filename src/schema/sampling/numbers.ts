import { overall, withinLimits, type Limits } from "../limits.js";
import type { Numeric } from "../values.js";

const TRIES = 1000;

function* candidates(limits: Limits, integer: boolean, nth: number): Generator<Numeric> {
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
  const start = Math.round(wanted / step);
  const bounded = high - low < Infinity;
  if (!integer && bounded && limits.multipleOf === undefined && !(low < 12.5 && 12.5 + nth < high)) {
    for (let part = 2; part < nth + 3; part++) yield Number((low + (high - low) / part).toPrecision(6));
    yield (low + high) / 2;
  }
  // Outwards from the wanted value, so that a bound on either side leaves some.
  for (let distance = 0; distance < TRIES + nth; distance++) {
    for (const multiple of distance === 0 ? [start] : [start + distance, start - distance]) {
      if (multiple > 0 || high < Infinity || wanted <= step) yield Number((multiple * step).toPrecision(15));
    }
  }
  yield* [minimum, maximum];
}

/** Many validators divide doubles, and to them 0.07 is no multiple of 0.01. An example must pass those too. */
function dividesInBinary(value: Numeric, limits: readonly Limits[]): boolean {
  return limits.every(
    ({ multipleOf }) => !multipleOf || Number.isInteger(Number(value) / Number(multipleOf)),
  );
}

/** The `nth` plausible number that keeps the limits; the last one if there are fewer. */
export function sampleNumber(limits: readonly Limits[], integer: boolean, nth: number): Numeric | undefined {
  const found = new Set<Numeric>();
  for (const value of candidates(overall(limits), integer, nth)) {
    const isRightKind =
      typeof value === "bigint" || (integer ? Number.isInteger(value) : Number.isFinite(value));
    if (
      isRightKind &&
      withinLimits(value, limits) &&
      dividesInBinary(value, limits) &&
      found.add(value).size > nth
    )
      break;
  }
  return [...found].at(-1);
}
