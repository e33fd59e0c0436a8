import { memo } from "../../json/collections.js";
import { canonical, type JsonObject } from "../../json/json.js";
import type { Direction } from "../../schema/direction.js";
import { addLimits, type Limits } from "../../schema/limits.js";
import { fieldNames, fieldsOf } from "../fields.js";
import type { ChoiceType, Field, Hint, Rule, RuleReference, Type } from "../model.js";

/** A type with its aliases followed, and the limits and the hint that were stated along the way. */
export interface Resolved {
  readonly base: Exclude<Type, RuleReference>;
  readonly limits: readonly Limits[];
  /** The outermost `@hint` or `@example` along the way. */
  readonly hint?: Hint;
  /** The rule that holds `base`, if a reference led there. */
  readonly rule?: string;
}

/** One branch of a type, with nested choices flattened. A type that is no choice is its own only leaf. */
export interface Leaf extends Resolved {
  readonly base: Exclude<Type, RuleReference | ChoiceType>;
  /** The branch as it is written in its own choice. */
  readonly type: Type;
  /** The part of `limits` that comes from the enclosing choices. */
  readonly outerLimits: readonly Limits[];
  /** The outermost enclosing choice that has a discriminator, or is an `any_of` or `one_of`. */
  readonly family?: ChoiceType;
  /**
   * If `family` is an `any_of` or `one_of`: that choice as one branch of the outer one, since it cannot be
   * flattened.
   */
  readonly whole?: Pick<Leaf, "type" | "outerLimits">;
}

function resolveBase(base: Resolved["base"]): Resolved {
  if (base.kind === "scalar" && base.format) return { base, limits: [{ format: base.format }] };
  if (base.kind === "list") return { base, limits: [{ minItems: base.min, maxItems: base.max }] };
  return { base, limits: [] };
}

/**
 * How a value is checked against a type. In a "request" or "response" it may lack the `readOnly` or
 * `writeOnly` fields that are not sent there. With "loosely", a choice takes whatever any branch takes, so a
 * value that is refused is sure to fail the schema too.
 */
export type Reading = Direction | "loosely";

/** Resolves a dictionary's types through aliases and choices. The rules must have no cycle of aliases. */
export class Types {
  readonly #resolved = new Map<Type, Resolved>();
  readonly #familyFields = new Map<ChoiceType, ReadonlySet<string>>();
  readonly #leaves = new Map<Type, readonly Leaf[]>();

  readonly #views = new Map<Reading, Types>();
  /**
   * For each value, the branch of each type that accepts it. This is cached, since nested choices whose
   * branches overlap ask about one value again at each level.
   */
  readonly foundLeaves = new Map<object, Map<Type, Leaf | undefined>>();

  constructor(
    readonly rules: ReadonlyMap<string, Rule>,
    readonly reading?: Reading,
  ) {}

  /** The same types, for judging values as a request, as a response or loosely. */
  readAs(reading: Reading): Types {
    return reading === this.reading ? this : memo(this.#views, reading, () => new Types(this.rules, reading));
  }

  typeOf(rule: string): Type {
    return (this.rules.get(rule) as Rule).type;
  }

  resolve(type: Type): Resolved {
    let resolved = this.#resolved.get(type);
    if (resolved) return resolved;
    const chain: Type[] = [];
    let current = type;
    while (!resolved) {
      chain.push(current);
      if (current.kind !== "reference") {
        resolved = resolveBase(current);
      } else {
        current = this.typeOf(current.rule);
        resolved = this.#resolved.get(current);
      }
    }
    for (const link of chain.reverse()) {
      const rule: string | undefined = resolved.rule ?? (link.kind === "reference" ? link.rule : undefined);
      const limits = addLimits(resolved.limits, link.notes?.limits);
      resolved = { base: resolved.base, limits, hint: link.notes?.hint ?? resolved.hint, rule };
      this.#resolved.set(link, resolved);
    }
    return resolved;
  }

  leavesOf(type: Type): readonly Leaf[] {
    let leaves = this.#leaves.get(type);
    if (!leaves) {
      leaves = this.flatten(type);
      this.#leaves.set(type, leaves);
    }
    return leaves;
  }

  /** The fields that any branch of a type declares. */
  fieldsIn(type: Type): Field[] {
    return this.leavesOf(type).flatMap(({ base }) => (base.kind === "record" ? fieldsOf(base.members) : []));
  }

  /**
   * The fields that a branch counts as declaring: its own or, in a discriminated choice, `any_of` or
   * `one_of`, those of all branches.
   */
  declaredBy({ base, family, whole }: Leaf): ReadonlySet<string> {
    if (base.kind !== "record" && !whole) return new Set();
    if (!family) return fieldNames(base.kind === "record" ? base.members : []);
    let fields = this.#familyFields.get(family);
    if (!fields) {
      const records = this.leavesOf(family).flatMap((leaf) => (leaf.base.kind === "record" ? leaf.base : []));
      fields = new Set(records.flatMap(({ members }) => [...fieldNames(members)]));
      this.#familyFields.set(family, fields);
    }
    return fields;
  }

  /** Whether a branch declares every field: it is a map, or an unflattened choice that holds one. */
  declaresAll(leaf: Leaf): boolean {
    return leaf.whole && leaf.family ? this.leavesOf(leaf.family).some(isMap) : isMap(leaf);
  }

  /**
   * Returns a function that gives the fields which a branch of this choice declares. A map counts as
   * declaring the fields of all the branches.
   */
  declaredAmong(leaves: readonly Leaf[]): (leaf: Leaf) => ReadonlySet<string> {
    let all: ReadonlySet<string> | undefined;
    return (leaf) =>
      this.declaresAll(leaf)
        ? (all ??= new Set(leaves.flatMap((one) => [...this.declaredBy(one)])))
        : this.declaredBy(leaf);
  }

  private flatten(root: Type): Leaf[] {
    const whole = this.resolve(root);
    if (whole.base.kind !== "choice") {
      return [
        {
          base: whole.base,
          limits: whole.limits,
          hint: whole.hint,
          rule: whole.rule,
          type: root,
          outerLimits: [],
        },
      ];
    }
    const leaves: Leaf[] = [];
    const visited = new Map<Type, Set<string>>();
    const pending: Pick<Leaf, "type" | "outerLimits" | "family" | "whole" | "hint">[] = [
      { type: root, outerLimits: [] },
    ];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { type, outerLimits, family, whole: around } = next;
      const resolved = this.resolve(type);
      const { base } = resolved;
      const limits = outerLimits.reduce(addLimits, resolved.limits);
      const hint = next.hint ?? resolved.hint;
      // A choice that is met again, as one that contains itself, is skipped unless other limits now apply.
      const circumstances = `${family?.span.start}${limits.length > 0 ? canonical(limits as JsonObject[]) : ""}`;
      const seen = visited.get(base) ?? new Set();
      if (seen.has(circumstances)) continue;
      visited.set(base, seen.add(circumstances));
      if (base.kind !== "choice") {
        leaves.push({ base, limits, hint, rule: resolved.rule, type, outerLimits, family, whole: around });
        continue;
      }
      const within = {
        outerLimits: limits,
        hint,
        family: family ?? ((base.discriminator ?? base.keyword) && base),
        whole: family ? around : base.keyword && { type, outerLimits },
      };
      for (const branch of base.branches.toReversed()) pending.push({ type: branch, ...within });
    }
    return leaves;
  }
}

export function isNull({ base }: Pick<Resolved, "base">): boolean {
  return base.kind === "scalar" && base.type === "null";
}

/** Whether a type covers fields of any name: `map<x>`, or a record that spreads one. */
function isMap({ base }: Pick<Resolved, "base">): boolean {
  return base.kind === "record" && base.rest !== undefined;
}

/** What people would call a branch: its rule, else its fields, else its type. */
export function branchName(type: Type): string {
  if (type.kind === "reference") return type.rule;
  if (type.kind === "record")
    return [...fieldNames(type.members)].join(" + ") || (type.rest ? "map" : "object");
  if (type.kind === "enum") return String(type.values[0]?.value);
  return type.kind === "scalar" ? (type.format ?? type.type) : type.kind;
}
