import { memo } from "../../json/collections.js";
import { canonical } from "../../json/json.js";
import { pairKey } from "../side.js";
import type { Schema } from "./schema.js";

const SKETCH_DEPTH = 3;

interface Pair {
  readonly a: Schema;
  readonly b: Schema;
  readonly parents: Pair[];
  same: boolean;
}

/** Tells whether two schemas say the same in the same way, whatever their names, prose and order. */
export class Sameness {
  readonly #pairs = new Map<number, Pair>();
  readonly #numbers = new Map<string, number>();
  readonly #sketches = Array.from({ length: SKETCH_DEPTH + 1 }, () => new Map<Schema, number>());

  same(a: Schema, b: Schema): boolean {
    const unread: Pair[] = [];
    const pairOf = (one: Schema, other: Schema): Pair => {
      const [left, right] = [one.side.resolve(one), other.side.resolve(other)];
      let pair = this.#pairs.get(pairKey(left, right));
      if (!pair) {
        pair = { a: left, b: right, parents: [], same: true };
        this.#pairs.set(pairKey(left, right), pair);
        unread.push(pair);
      }
      return pair;
    };
    // A pair counts as the same until a pair below it differs, which settles recursive schemas too.
    const top = pairOf(a, b);
    for (let pair = unread.pop(); pair; pair = unread.pop()) {
      if (this.sketch(pair.a, 0) !== this.sketch(pair.b, 0)) {
        markDifferent(pair);
        continue;
      }
      const theirs = this.#children(pair.b, SKETCH_DEPTH);
      for (const [index, ours] of this.#children(pair.a, SKETCH_DEPTH).entries()) {
        const child = pairOf(ours, theirs[index] as Schema);
        if (child.same) child.parents.push(pair);
        else markDifferent(pair);
      }
    }
    return top.same;
  }

  sameEach(ours: readonly Schema[], theirs: readonly Schema[]): boolean {
    return ours.length === theirs.length && ours.every((each, at) => this.same(each, theirs[at] as Schema));
  }

  /** A fingerprint of a schema: schemas that look alike down to `depth` get the same number. */
  sketch(alias: Schema, depth = SKETCH_DEPTH): number {
    const schema = alias.side.resolve(alias);
    const known = this.#sketches[depth]?.get(schema);
    if (known !== undefined) return known;
    const text =
      depth === 0
        ? outline(schema)
        : [
            this.sketch(schema, 0),
            ...this.#children(schema, depth - 1).map((child) => this.sketch(child, depth - 1)),
          ].join();
    const number = memo(this.#numbers, text, () => this.#numbers.size);
    this.#sketches[depth]?.set(schema, number);
    return number;
  }

  /** The subschemas of a schema, in an order that does not depend on how they were written. */
  #children(schema: Schema, depth: number): Schema[] {
    const sorted = (schemas: readonly Schema[]): Schema[] =>
      schemas.toSorted((a, b) => this.sketch(a, depth) - this.sketch(b, depth));
    return [
      ...[...schema.fields].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, field]) => field),
      ...[schema.extra, schema.items, schema.not].filter((child) => child !== undefined),
      ...sorted(schema.all),
      ...schema.choices.flatMap(({ branches }) => sorted(branches)),
      ...schema.opaque.flatMap(({ schemas }) => schemas),
    ];
  }
}

function markDifferent(start: Pair): void {
  const pending = [start];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    pair.same = false;
    for (const parent of pair.parents.splice(0)) pending.push(parent);
  }
}

/** A schema's own keywords as text, for comparison. Subschemas show only by their names or their count. */
function outline(schema: Schema): string {
  const { kinds, values, limits, required, fields, extra, items, not, all, choices, opaque, notes } = schema;
  return JSON.stringify([
    kinds,
    values && [...values.keys()].sort(),
    limits.map(({ text, value }) => text + canonical(value)),
    required.toSorted(),
    [...fields.keys()].sort(),
    [extra, items, not].map(Boolean),
    all.length,
    choices.map(({ keyword, branches }) => keyword + branches.length),
    opaque.map(({ keyword, data }) => keyword + data),
    canonical(notes),
  ]);
}
