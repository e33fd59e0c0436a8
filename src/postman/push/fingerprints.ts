import { getOwn, textAt, type Json } from "../../json/json.js";
import type { Pair } from "../format.js";
import { digest } from "../ids.js";
import { MARK } from "../mark.js";

/**
 * The format's version, first in the marker variable. Format 1 has no such word, and covers only variables'
 * values.
 */
const FORMAT = "v2";

/** Tells what a push wrote from what people wrote, by hashes that each push stores in a variable. */
export class Fingerprints {
  readonly isMarked: boolean;
  readonly isFormat1: boolean;
  readonly #before: ReadonlySet<string>;
  readonly #now = new Set<string>();

  /** `variables` are those of the collection or environment in Postman. */
  constructor(variables: readonly Json[]) {
    const mark = variables.find((variable) => getOwn(variable, "key") === MARK.key);
    const [tool, ...fingerprints] = textAt(mark, "value")?.split(" ") ?? [];
    this.isMarked = tool === MARK.value;
    this.isFormat1 = this.isMarked && fingerprints[0] !== FORMAT;
    this.#before = new Set(this.isMarked ? fingerprints : []);
  }

  add(...parts: string[]): void {
    this.#now.add(fingerprint(parts));
  }

  /** Whether the last push stored the fingerprint of these parts. */
  has(...parts: string[]): boolean {
    return this.#before.has(fingerprint(parts));
  }

  get mark(): Pair {
    return { ...MARK, value: [MARK.value, FORMAT, ...this.#now].join(" ") };
  }
}

function fingerprint(parts: readonly string[]): string {
  return digest(...parts).slice(0, 8);
}
