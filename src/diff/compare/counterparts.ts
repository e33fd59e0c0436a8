import { groupBy } from "../../json/collections.js";
import { any, conjuncts, not, substitute } from "../schemas/formula.js";
import { follows, type Kind } from "../schemas/limits.js";
import { itemsOf } from "../schemas/overlap.js";
import type { Case } from "../schemas/solve.js";
import { excludes, isCase, picksOf, type Variant } from "../schemas/variants.js";
import type { Comparison } from "./comparison.js";
import { ruleOfBranch } from "./sites.js";

export interface BranchMatch {
  /** Several if each takes some of the values. */
  readonly takers: readonly Variant[];
  /** The one taker says just the same, so there is nothing to compare. */
  readonly isTwin?: boolean;
  /** The takers are the cases of a conditional, and an object with these fields meets none. */
  readonly refused?: Case;
}

/**
 * Picks, for each variant that is sent, what it is compared with. The pick is a guess, but a wrong one
 * can only show a change that is not there: the comparison that follows hides none.
 */
export function matchBranches(
  comparison: Comparison,
  sent: readonly Variant[],
  taking: readonly Variant[],
  kind: Kind,
): Map<Variant, BranchMatch> {
  const [onlySent, onlyTaking] = [sent[0], taking[0]];
  if (onlySent && onlyTaking && sent.length + taking.length === 2) {
    return new Map([[onlySent, { takers: [onlyTaking] }]]);
  }
  const matches = matchTwins(comparison, sent, taking);
  for (const from of sent.filter((variant) => !matches.has(variant))) {
    const match =
      kind === "object"
        ? recordsThatTake(comparison, from, taking)
        : { takers: closest(comparison, from, taking, kind) };
    if (match.takers.length > 0) matches.set(from, match);
  }
  // What nothing takes was edited, if a branch much like it is left over; the likest pairs go first.
  const taken = new Set([...matches.values()].flatMap(({ takers }) => takers));
  const spare = taking.filter((to) => !taken.has(to));
  const guesses = sent
    .filter((from) => !matches.has(from))
    .flatMap((from) => spare.map((to) => ({ from, to, score: likeness(comparison, from, to) })))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  for (const { from, to } of guesses) {
    if (matches.has(from) || taken.has(to)) continue;
    matches.set(from, { takers: [to] });
    taken.add(to);
  }
  for (const from of kind === "object" ? sent : []) {
    const taker = matches.has(from) ? undefined : takerGivenNewFields(comparison, from, taking);
    if (taker) matches.set(from, { takers: [taker] });
  }
  return matches;
}

function matchTwins(
  { sameness }: Comparison,
  sent: readonly Variant[],
  taking: readonly Variant[],
): Map<Variant, BranchMatch> {
  const keyOf = ({ parts }: Variant): string => parts.map((part) => sameness.sketch(part)).join();
  const byKey = groupBy(taking, keyOf);
  const matches = new Map<Variant, BranchMatch>();
  for (const from of sent) {
    const twin = byKey.get(keyOf(from))?.find((to) => sameness.sameEach(from.parts, to.parts));
    if (twin) matches.set(from, { takers: [twin], isTwin: true });
  }
  return matches;
}

function best(variants: readonly Variant[], score: (variant: Variant) => number): Variant[] {
  const scored = variants.map((variant) => ({ variant, score: score(variant) }));
  return scored.sort((a, b) => b.score - a.score).map(({ variant }) => variant);
}

/** For strings, numbers and lists. */
function closest(
  { sameness, overlap }: Comparison,
  from: Variant,
  taking: readonly Variant[],
  kind: Kind,
): Variant[] {
  const given = from.parts.flatMap(({ limits }) => limits);
  const score = (to: Variant): number => {
    const limits = to.parts.flatMap((part) => part.limits).filter(({ kinds }) => kinds.includes(kind));
    const [ours, theirs] = [itemsOf(from), itemsOf(to)];
    return (
      4 * Number(!overlap.schemasAreApart(ours, theirs)) +
      3 * Number(limits.every((limit) => follows(limit, given, kind))) +
      2 * Number(sameness.same(ours, theirs)) +
      Number(from.kinds.join() === to.kinds.join())
    );
  };
  return best(taking, score).slice(0, 1);
}

/** One record whose demands on the fields are always met, or several of which one always is. */
function recordsThatTake(comparison: Comparison, from: Variant, taking: readonly Variant[]): BranchMatch {
  const { shapes, overlap } = comparison;
  const record = shapes.record(from);
  const near = taking.filter((to) => !overlap.areApart(from, to, "object"));
  const candidates = best(near, (to) => likeness(comparison, from, to));
  const demands = candidates.map((to) => overlap.demands(record, shapes.record(to)));
  const whole = demands.findIndex((formula) =>
    conjuncts(formula).every((each) => !record.findCase(not(each))),
  );
  const taker = candidates[whole];
  if (taker) {
    const isUnknown = (name: string): boolean => !shapes.record(taker).declared.has(name);
    // A branch that takes a value only by ignoring some fields is not what reads it, if its own rule is still there.
    const rule = ruleOfBranch(from);
    const namesake = candidates.find((to) => rule !== undefined && ruleOfBranch(to) === rule);
    if (namesake && [...record.declared.keys()].some(isUnknown)) return { takers: [namesake] };
    // A branch that has the fields of two others is gone, if these exclude each other.
    const isGone =
      [...record.required.keys()].some(isUnknown) &&
      candidates.some((competitor) => picksOf(competitor).some((pick) => excludes(taker, pick)));
    return { takers: isGone ? [] : [taker] };
  }
  if (candidates.length < 2 || record.isFree) return { takers: [] };
  const refused = record.findCase(not(any(demands)));
  if (!refused) return { takers: candidates };
  const areCases = refused !== "too-hard" && candidates.every(isCase);
  return areCases ? { takers: candidates, refused } : { takers: [] };
}

/** A branch is still there if all that it lacks is a field which every branch now requires. */
function takerGivenNewFields(
  { shapes, overlap }: Comparison,
  from: Variant,
  taking: readonly Variant[],
): Variant | undefined {
  const record = shapes.record(from);
  const isNew = (field: string): boolean =>
    !record.required.has(field) && taking.every((to) => shapes.record(to).required.has(field));
  return taking.find((to) => {
    const other = shapes.record(to);
    if (![...other.required.keys()].some(isNew) || record.hasOtherTagThan(other)) return false;
    const rest = substitute(
      overlap.demands(record, other),
      (atom) => (isNew(atom.field) && !atom.values) || atom,
    );
    return (
      [...record.required.keys()].every((field) => other.declared.has(field)) && !record.findCase(not(rest))
    );
  });
}

/** Above zero if one record may be the other after an edit. */
function likeness({ shapes, sameness }: Comparison, from: Variant, to: Variant): number {
  const [ours, theirs] = [shapes.record(from), shapes.record(to)];
  const shared = [...ours.declared.keys()].filter((name) => theirs.declared.has(name));
  const rule = ruleOfBranch(from);
  const sameName = Number(rule !== undefined && rule === ruleOfBranch(to));
  if (shared.length === 0 || ours.hasOtherTagThan(theirs)) return sameName;
  const isAlike = (name: string): boolean => {
    const [a, b] = [ours.schemaOf(name), theirs.schemaOf(name)];
    return (
      sameness.sketch(a) === sameness.sketch(b) || (a.node.$ref !== undefined && a.node.$ref === b.node.$ref)
    );
  };
  const alike = shared.filter(isAlike).length;
  const asRequired = shared.filter((name) => ours.required.has(name) === theirs.required.has(name)).length;
  const fields = ours.declared.size + theirs.declared.size - shared.length;
  // The same fields count for more than the same name, which the compiler may have made up.
  return 2 * Number(alike === fields) + sameName + (shared.length + alike / 4 + asRequired / 16) / fields;
}
