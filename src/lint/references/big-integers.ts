import { isContainer, type Json } from "../../json/json.js";

function collect(value: Json, found: Set<bigint>): Set<bigint> {
  if (typeof value === "bigint") found.add(value);
  else if (isContainer(value)) for (const child of Object.values(value)) collect(child, found);
  return found;
}

/**
 * Spectral knows no integer past 2^53. Each gets a float near it that no other has, in the same order, so that
 * two ids which differ in their last digit are still two.
 */
export class BigIntegers {
  readonly #floats = new Map<bigint, number>();
  readonly #digits = new Map<string, string>();

  constructor(root: Json) {
    let last = -Infinity;
    for (const integer of [...collect(root, new Set())].sort((a, b) => (a < b ? -1 : 1))) {
      last = Number(integer) > last ? Number(integer) : last + Math.abs(last) * Number.EPSILON;
      this.#floats.set(integer, last);
      this.#digits.set(String(last), String(integer));
    }
  }

  get isEmpty(): boolean {
    return this.#floats.size === 0;
  }

  readonly floatFor = (integer: bigint): number => this.#floats.get(integer) ?? Number(integer);

  /** A rule's message with the digits that were written. */
  restore(message: string): string {
    if (this.isEmpty) return message;
    return message.replace(/-?\d[\d.]{15,}(e\+\d+)?/g, (float) => this.#digits.get(float) ?? float);
  }
}
