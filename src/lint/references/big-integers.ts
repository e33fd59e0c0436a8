import { isContainer, type Json } from "../../json/json.js";

function collect(value: Json, found: Set<bigint>): Set<bigint> {
  if (typeof value === "bigint") found.add(value);
  else if (isContainer(value)) for (const child of Object.values(value)) collect(child, found);
  return found;
}

/**
 * Stands in floats for integers past 2^53, which Spectral cannot handle. The floats are distinct and keep
 * their order, so that two ids which differ in their last digit stay different.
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

  /** Puts the original digits back in the place of each stand-in float in a rule's message. */
  restore(message: string): string {
    if (this.isEmpty) return message;
    return message.replace(/-?\d[\d.]{15,}(e\+\d+)?/g, (float) => this.#digits.get(float) ?? float);
  }
}
