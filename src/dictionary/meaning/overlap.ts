import { memo } from "../../json/collections.js";
import {
  countsAreEmpty,
  lengthsAreEmpty,
  overall,
  rangeIsEmpty,
  withinBounds,
  withinLimits,
  type Limits,
} from "../../schema/limits.js";
import { sampleNumber } from "../../schema/sampling/numbers.js";
import { fieldNames, requiredNames } from "../fields.js";
import type { Enum, Member, RecordType, Scalar, Type } from "../model.js";
import { hasPrimitive } from "./describes.js";
import { fieldSetsOf, type FieldSet } from "./field-sets.js";
import type { Leaf, Types } from "./types.js";

/**
 * Whether two types share a value. `no` is always right; schemas treat `maybe` as `yes`, and warnings as
 * `no`.
 */
export type Certainty = "no" | "maybe" | "yes";

/** The parts of a record that decide what it accepts. */
export type Fields = Pick<RecordType, "members" | "closed" | "rest" | "conditions">;

type Permit = (field: string) => boolean;

const FREE_FORM: Fields = { members: [], closed: false, conditions: [] };
const DEEPEST = 50;

function some<T>(items: Iterable<T>, judge: (item: T) => Certainty): Certainty {
  let verdict: Certainty = "no";
  for (const item of items) {
    const own = judge(item);
    if (own === "yes") return own;
    if (own === "maybe") verdict = own;
  }
  return verdict;
}

const OPPOSITE = { no: "yes", maybe: "maybe", yes: "no" } as const;

function every<T>(items: Iterable<T>, judge: (item: T) => Certainty): Certainty {
  return OPPOSITE[some(items, (item) => OPPOSITE[judge(item)])];
}

function enumMeets({ values }: Enum, other: Leaf, limits: readonly Limits[]): Certainty {
  return some(values, ({ value }) => {
    if (!hasPrimitive(other, value) || !withinBounds(value, limits)) return "no";
    return withinLimits(value, limits) ? "yes" : "maybe";
  });
}

function scalarsMeet(a: Scalar, b: Scalar, limits: readonly Limits[]): Certainty {
  const kinds = [a.type, b.type].filter((type) => type !== "any");
  if (kinds.length < 2) return limits.length === 0 ? "yes" : "maybe";
  if (kinds.every((type) => type === "integer" || type === "number")) {
    const integer = kinds.includes("integer");
    if (rangeIsEmpty(overall(limits), integer)) return "no";
    return sampleNumber(limits, integer, 0) === undefined ? "maybe" : "yes";
  }
  if (a.type !== b.type || lengthsAreEmpty(overall(limits))) return "no";
  const shapes = new Set(limits.flatMap(({ pattern, format }) => [pattern ?? [], format ?? []].flat()));
  return shapes.size > 1 ? "maybe" : "yes";
}

export function fieldsOfLeaf({ base }: Leaf): Fields | undefined {
  if (base.kind === "record") return base;
  return base.kind === "scalar" && (base.type === "object" || base.type === "any") ? FREE_FORM : undefined;
}

function admits(record: Fields, field: string): boolean {
  return !record.closed || fieldNames(record.members).has(field);
}

function isInChoice(field: string, members: readonly Member[]): boolean {
  return members.some((member) =>
    member.kind === "optional"
      ? isInChoice(field, member.members)
      : member.kind === "inline-choice" && fieldNames(member).has(field),
  );
}

function conditionsAllow({ conditions }: Fields, present: ReadonlySet<string>): Certainty {
  return every(conditions, (condition) => {
    if (condition.kind === "exclusion") {
      return condition.fields.filter((name) => present.has(name)).length > 1 ? "no" : "yes";
    }
    return present.has(condition.when) && present.has(condition.then) ? "maybe" : "yes";
  });
}

/** Decides whether two types accept one and the same value. */
export class Overlap {
  readonly #known = new Map<Type, Map<Type, Certainty>>();
  #depth = 0;

  constructor(private readonly types: Types) {}

  /** Whether two branches share a value. An object counts only if `permit` allows each of its fields. */
  ofLeaves(a: Leaf, b: Leaf, permit: Permit = () => true): Certainty {
    const limits = [...a.limits, ...b.limits];
    if (a.base.kind === "record" || b.base.kind === "record") {
      const [first, second] = [fieldsOfLeaf(a), fieldsOfLeaf(b)];
      return first && second ? this.ofRecords(first, second, permit, overall(limits)) : "no";
    }
    if (a.base.kind === "enum") return enumMeets(a.base, b, limits);
    if (b.base.kind === "enum") return enumMeets(b.base, a, limits);
    if (a.base.kind === "scalar" && b.base.kind === "scalar") return scalarsMeet(a.base, b.base, limits);
    const counts = overall(limits);
    if (countsAreEmpty(counts)) return "no";
    if (a.base.kind === "list" && b.base.kind === "list") {
      return counts.minItems ? this.ofTypes(a.base.item, b.base.item) : "yes";
    }
    return [a.base, b.base].some((base) => base.kind === "scalar" && base.type === "any") ? "yes" : "no";
  }

  ofRecords(a: Fields, b: Fields, permit: Permit, sizes: Limits = {}): Certainty {
    const usable: Permit = (field) => permit(field) && admits(a, field) && admits(b, field);
    const [waysOfA, waysOfB] = [fieldSetsOf(a.members), fieldSetsOf(b.members)];
    if (!waysOfA || !waysOfB) {
      return requiredNames(a.members).every(usable) && requiredNames(b.members).every(usable)
        ? "maybe"
        : "no";
    }
    const isUsable = ({ required }: FieldSet): boolean => required.every(usable);
    const usableOfB = waysOfB.filter(isUsable);
    return some(waysOfA.filter(isUsable), (wayOfA) =>
      some(usableOfB, (wayOfB) => this.ofWays([a, wayOfA], [b, wayOfB], sizes)),
    );
  }

  /**
   * Whether some object fits both combinations of fields. If any does, the one with only their required
   * fields does.
   */
  private ofWays([a, wayOfA]: [Fields, FieldSet], [b, wayOfB]: [Fields, FieldSet], sizes: Limits): Certainty {
    const present = new Set([...wayOfA.required, ...wayOfB.required]);
    const { minProperties = 0, maxProperties = Infinity } = sizes;
    if (Math.max(present.size, minProperties) > maxProperties) return "no";
    const fieldsAgree = every(present, (name) => {
      const [inA, inB] = [wayOfA.fields.get(name), wayOfB.fields.get(name)];
      if (inA && inB) return this.ofTypes(inA, inB);
      const [own, { members, rest }] = inA ? [inA, b] : [inB, a];
      if (!fieldNames(members).has(name)) return own && rest ? this.ofTypes(own, rest) : "yes";
      // A field of another inline branch gives `maybe`, since the schema lets it pass if that branch does not
      // fit.
      return isInChoice(name, members) ? "maybe" : "no";
    });
    if (fieldsAgree === "no") return fieldsAgree;
    return every(
      [
        fieldsAgree,
        present.size < minProperties ? this.ofFurtherFields(a, b) : "yes",
        conditionsAllow(a, present),
        conditionsAllow(b, present),
      ],
      (verdict) => verdict,
    );
  }

  /**
   * Whether one object could give both records a field beyond those that they require. If only their optional
   * fields could be that field, the answer is `maybe`.
   */
  private ofFurtherFields(a: Fields, b: Fields): Certainty {
    const verdict = a.closed || b.closed ? "no" : a.rest && b.rest ? this.ofTypes(a.rest, b.rest) : "yes";
    return verdict === "no" && a.members.length + b.members.length > 0 ? "maybe" : verdict;
  }

  private ofTypes(a: Type, b: Type): Certainty {
    const [leavesOfA, leavesOfB] = [this.types.leavesOf(a), this.types.leavesOf(b)];
    const judge = (): Certainty =>
      some(leavesOfA, (left) => some(leavesOfB, (right) => this.ofLeaves(left, right)));
    if (leavesOfA.every(({ base }) => base.kind === "enum" || base.kind === "scalar")) return judge();
    const [first, second] = [this.types.resolve(a), this.types.resolve(b)];
    if (first.base === second.base && first.limits === second.limits) return "yes";
    const known = memo(this.#known, a, () => new Map());
    const earlier = known.get(b);
    if (earlier || this.#depth >= DEEPEST) return earlier ?? "maybe";
    // The answer is preset to `maybe`, so that a recursive type that comes back to this pair ends the search.
    known.set(b, "maybe");
    this.#depth += 1;
    const verdict = judge();
    this.#depth -= 1;
    known.set(b, verdict);
    return verdict;
  }
}
