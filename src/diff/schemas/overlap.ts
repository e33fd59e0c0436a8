import { pairKey } from "../side.js";
import { absentOr, all, not, type Formula } from "./formula.js";
import { leaveNoRoom, type Kind } from "./limits.js";
import type { RecordView } from "./record.js";
import { kindOf, type Schema } from "./schema.js";
import type { Shapes } from "./shapes.js";
import type { Case } from "./solve.js";
import { isCase, type Variant } from "./variants.js";

/** How many fields deep to look for what sets two branches apart. */
const MAX_DEPTH = 12;

export function itemsOf({ parts, site }: Variant): Schema {
  return site.side.allOf(parts.flatMap(({ items }) => items ?? []));
}

/**
 * Decides whether a value sent as one variant (combination of branches) of a schema could also meet another.
 * In doubt, it answers that it could.
 */
export class VariantOverlap {
  readonly #apart = new Map<number, boolean>();
  #depth = 0;

  constructor(readonly shapes: Shapes) {}

  areApart(sent: Variant, other: Variant, kind: Kind): boolean {
    if (!sent.kinds.includes(kind) || !other.kinds.includes(kind)) return true;
    const [listing, rest] = sent.values ? [sent, other] : [other, sent];
    if (listing.values) {
      const whole = rest.site.side.allOf(rest.parts);
      return ![...listing.values.values()].some(
        (value) => kindOf(value) === kind && this.shapes.accepts(whole, value),
      );
    }
    if (kind === "object") return this.#recordsAreApart(this.shapes.record(sent), this.shapes.record(other));
    const limits = [...sent.parts, ...other.parts].flatMap((part) => part.limits);
    if (leaveNoRoom(limits, kind)) return true;
    const isNeverEmpty = kind === "array" && limits.some(({ keyword }) => keyword === "minItems");
    const hasPrefix = [...sent.parts, ...other.parts].some(({ node }) => node.prefixItems !== undefined);
    return isNeverEmpty && !hasPrefix && this.schemasAreApart(itemsOf(sent), itemsOf(other));
  }

  schemasAreApart(sent: Schema, other: Schema): boolean {
    const key = pairKey(sent, other);
    const known = this.#apart.get(key);
    if (known !== undefined || this.#depth >= MAX_DEPTH) return known ?? false;
    this.#apart.set(key, false);
    this.#depth++;
    const [ours, theirs] = [this.shapes.variants(sent), this.shapes.variants(other)];
    const apart = ours?.every((a) =>
      theirs?.every((b) => a.kinds.every((kind) => this.areApart(a, b, kind))),
    );
    this.#depth--;
    this.#apart.set(key, apart ?? false);
    return apart ?? false;
  }

  /** Finds the fields of an object that is sent as one variant and could meet both `others`, if any. */
  caseMeetingBoth(sent: Variant, ...others: [Variant, Variant]): Case | "too-hard" | undefined {
    const record = this.shapes.record(sent);
    return record.findCase(all(others.map((other) => this.demands(record, this.shapes.record(other)))));
  }

  /** The formula that the fields of an object sent as `sent` must satisfy for the object to meet `other`. */
  demands(sent: RecordView, other: RecordView): Formula {
    const perField = [...sent.declared.keys()].map((field): Formula => {
      if (other.refuses(field)) return not({ field });
      if (!other.declared.has(field)) return true;
      const [ours, theirs] = [sent.schemaOf(field), other.schemaOf(field)];
      const [offered, allowed] = [this.shapes.listedValues(ours), this.shapes.listedValues(theirs)];
      // An `if` often lists a few values of a field that has endlessly many, so the field must hold one of
      // those.
      if (!offered && allowed && isCase(other.variant)) return absentOr(field, allowed);
      if (!offered || !allowed) return !this.schemasAreApart(ours, theirs) || not({ field });
      const isAllowed = new Set(allowed);
      return offered.every((value) => isAllowed.has(value)) || absentOr(field, allowed);
    });
    return all([
      ...[...other.required.keys()].map((field) => sent.required.has(field) || { field }),
      ...(sent.isFree ? [...other.forbidden].map((field) => not({ field })) : []),
      ...other.rules.map(({ formula }) => formula),
      ...perField,
    ]);
  }

  #recordsAreApart(sent: RecordView, other: RecordView): boolean {
    // Required fields are checked first, since that needs no search, which matters among hundreds of
    // branches.
    for (const field of other.required.keys()) {
      if (!sent.mayHave(field) && !sent.hidden.has(field)) return true;
    }
    for (const field of sent.required.keys()) if (other.refuses(field)) return true;
    return sent.hasOtherTagThan(other) || sent.findCase(this.demands(sent, other)) === undefined;
  }
}
