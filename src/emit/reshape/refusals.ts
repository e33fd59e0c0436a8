// Turns the allowed combinations of some fields into the refused ones.
//   allowed: `a` with `b`, or neither  gives  refused: `a` without `b`, and `b` without `a`
import { groupBy } from "../../json/collections.js";
import type { Way } from "../field-rules.js";

/** An object is refused if it has all of `present`, none of `absent`, and not all of `needed`, if any. */
export interface Refusal {
  readonly present: readonly string[];
  readonly absent: readonly string[];
  readonly needed: readonly string[];
}

/** The present and the absent fields, each as a bit set in the order of the rule's fields. */
interface Combination {
  readonly present: number;
  readonly absent: number;
}

const MOST_FIELDS = 30;
/** The most combinations to keep during the search, since their number can grow exponentially. */
const MOST_UNDER_WAY = 100;
/** The most refused combinations to list. A longer list is harder to read than the allowed ones. */
const MOST_REFUSALS = 16;

function covers(wide: Combination, narrow: Combination): boolean {
  return (wide.present & ~narrow.present) === 0 && (wide.absent & ~narrow.absent) === 0;
}

/** Adds present or absent fields to each refused combination, so that none matches the allowed `way`. */
function outside(
  combinations: readonly Combination[],
  way: Combination,
  bits: readonly number[],
): Combination[] {
  const isOutside = ({ present, absent }: Combination): boolean =>
    (present & way.absent) !== 0 || (absent & way.present) !== 0;
  const narrowed = combinations.flatMap((combination) => {
    if (isOutside(combination)) return combination;
    const { present, absent } = combination;
    return bits.flatMap((bit) => {
      if ((present | absent) & bit) return [];
      if (way.absent & bit) return { present: present | bit, absent };
      return way.present & bit ? { present, absent: absent | bit } : [];
    });
  });
  return narrowed.filter(
    (one, at) => !narrowed.some((other, index) => covers(other, one) && (index < at || !covers(one, other))),
  );
}

/**
 * The smallest refused combinations (the prime implicants of "none is allowed"). Undefined if there are too
 * many.
 */
export function refusalsOf(fields: readonly string[], ways: readonly Way[]): Refusal[] | undefined {
  if (fields.length > MOST_FIELDS) return undefined;
  const bits = fields.map((_, index) => 1 << index);
  const bitsOf = (names: readonly string[]): number =>
    names.reduce((set, name) => set | (1 << fields.indexOf(name)), 0);
  const namesOf = (set: number): string[] => fields.filter((_, index) => set & (1 << index));
  let combinations: Combination[] = [{ present: 0, absent: 0 }];
  for (const { required, optional } of ways) {
    const way = { present: bitsOf(required), absent: bitsOf(fields) & ~bitsOf([...required, ...optional]) };
    combinations = outside(combinations, way, bits);
    if (combinations.length > MOST_UNDER_WAY) return undefined;
  }
  // `a` without `b`, and `a` without `c`, are said together: `a` needs `b` and `c`.
  const isNeed = ({ absent }: Combination): boolean => namesOf(absent).length === 1;
  const groups = groupBy(
    combinations.sort((a, b) => Number(a.absent > 0) - Number(b.absent > 0) || a.present - b.present),
    (one) => (isNeed(one) ? one.present : one),
  );
  if (groups.size > MOST_REFUSALS) return undefined;
  return Array.from(groups.values(), (group) => {
    const [first] = group;
    const lacking = namesOf(group.reduce((set, { absent }) => set | absent, 0));
    const [absent, needed] = isNeed(first) ? [[], lacking] : [lacking, []];
    return { present: namesOf(first.present), absent, needed };
  });
}
