import { groupBy } from "../../json/collections.js";
import { any, conjuncts, not, substitute } from "../schemas/formula.js";
import { follows, type Kind } from "../schemas/limits.js";
import { itemsOf } from "../schemas/overlap.js";
import type { Case } from "../schemas/solve.js";
import { excludes, isCase, picksOf, type Variant } from "../schemas/variants.js";
import type { Comparison } from "./comparison.js";
import { ruleOfBranch } from "./sites.js";

export interface BranchMatch {
  /**
   * The receiver's variants (combinations of branches) that accept the sent one. There are several if each
   * accepts some of its values.
   */
  readonly takers: readonly Variant[];
  /** Whether the only receiving variant equals the sent one, so that there is nothing to compare. */
  readonly isTwin?: boolean;
  /** If the receiving variants are a conditional's cases: the fields of an object that meets none. */
  readonly refused?: Case;
}

/**
 * Pairs each variant (combination of branches) of the sender's schema with the receiver's variants to compare
 * it with. The pairing is a guess: a wrong one may report a change that is not there, but cannot hide one.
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
  // An unmatched variant counts as edited if a similar one is left over. The most similar pairs go first.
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

/** Picks the receiving variant that is most like a sent string, number or array, as a list of at most one. */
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

/**
 * Finds the receiving variants for a sent object: one whose conditions on the fields it always meets, or
 * several of which it always meets one.
 */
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
    // If the match lacks some of the sent fields, a receiving branch with the sent one's name is preferred.
    const rule = ruleOfBranch(from);
    const namesake = candidates.find((to) => rule !== undefined && ruleOfBranch(to) === rule);
    if (namesake && [...record.declared.keys()].some(isUnknown)) return { takers: [namesake] };
    // The sent branch is gone if the match lacks a field that it requires, and shares a `oneOf` with another
    // candidate.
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

/**
 * Finds the receiving variant that would accept a sent object but for a new field that every variant
 * requires.
 */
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

/** Scores how likely it is that one object variant is the other after an edit. Zero means unrelated. */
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
  // Equal fields score higher than an equal name, since the compiler may have made up the name.
  return 2 * Number(alike === fields) + sameName + (shared.length + alike / 4 + asRequired / 16) / fields;
}
