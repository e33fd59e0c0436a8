import { isNull, type Leaf, type Types } from "../meaning/types.js";
import type { Member, Type } from "../model.js";

/**
 * The depth below which examples show every branch, where a record adds 1 and a list a half. That covers the
 * body's own fields and the items of its lists.
 */
export const SHOWN_LEVEL = 2;

/** Counts how many examples it takes to show every branch, and picks the branches of each. */
export class Variants {
  readonly #counts = new Map<number, Map<Type | Member, number>>();

  /** `null` counts as a branch to show only with `showsNull`, since it just makes a field nullable. */
  constructor(
    private readonly types: Types,
    private readonly showsNull = false,
  ) {}

  ofType(type: Type, level: number): number {
    if (level >= SHOWN_LEVEL) return 1;
    return this.remember(type, level, () =>
      sum(this.shownLeaves(type).map((leaf) => this.ofLeaf(leaf, level))),
    );
  }

  /** The branches that each get an example. */
  shownLeaves(type: Type): readonly Leaf[] {
    const leaves = this.leavesOf(type);
    return this.showsNull || leaves.every(isNull) ? leaves : leaves.filter((leaf) => !isNull(leaf));
  }

  /** The branches of a type with `null` last, so that the first example has a value. */
  leavesOf(type: Type): readonly Leaf[] {
    const leaves = this.types.leavesOf(type);
    // A strict validator refuses the `null` of `@loose null`, so no example has it.
    if (
      leaves.length > 1 &&
      (type.notes ?? this.types.resolve(type).base.notes)?.loose?.null &&
      !leaves.every(isNull)
    )
      return leaves.filter((leaf) => !isNull(leaf));
    return leaves.slice(0, -1).some(isNull)
      ? leaves.toSorted((a, b) => Number(isNull(a)) - Number(isNull(b)))
      : leaves;
  }

  ofLeaf({ base }: Leaf, level: number): number {
    if (base.kind === "list") return this.ofType(base.item, level + 0.5);
    return base.kind === "record" ? this.ofMembers(base.members, level + 1) : 1;
  }

  /** How many examples the members need. They vary side by side, so the one that needs the most decides. */
  ofMembers(members: readonly Member[], level: number): number {
    if (level >= SHOWN_LEVEL) return 1;
    return members.reduce((most, member) => Math.max(most, this.ofMember(member, level)), 1);
  }

  private ofMember(member: Member, level: number): number {
    if (member.kind === "field") return this.ofType(member.value, level);
    if (member.kind === "optional") return this.ofMembers(member.members, level);
    return this.remember(member, level, () =>
      sum(member.branches.map(({ members }) => this.ofMembers(members, level))),
    );
  }

  private remember(key: Type | Member, level: number, count: () => number): number {
    const known = this.#counts.get(level) ?? new Map<Type | Member, number>();
    const result = known.get(key) ?? count();
    this.#counts.set(level, known.set(key, result));
    return result;
  }
}

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

/** Picks the option that example number `variant` shows, and that example's number within the option. */
export function pickVariant<T>(
  options: readonly T[],
  count: (option: T) => number,
  variant: number,
): [T, number] {
  const counts = options.map(count);
  let rest = variant % sum(counts);
  const index = counts.findIndex((own) => (rest -= own) < 0);
  return [options[index] as T, rest + (counts[index] ?? 0)];
}
