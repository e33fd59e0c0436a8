import { joined, quoted } from "../../findings/wording.js";
import { appendTo } from "../../json/collections.js";
import { fromAndTo, oldAndNew, verdictOf, type Both, type Verdict } from "../change.js";
import type { Kind } from "../schemas/limits.js";
import { picksOf, type Variant } from "../schemas/variants.js";
import type { Comparison, ChangeSite } from "./comparison.js";
import { matchBranches } from "./counterparts.js";
import { tellRefusedCase } from "./field-rules.js";
import { checkOtherBranches } from "./one-of.js";
import { inSameRule, nameOfBranch, siteAt } from "./sites.js";
import { compareVariants } from "./variants.js";

/**
 * Compares the branches of the old and the new schema for one kind of value. Each variant (one way through
 * the `oneOf`s and `anyOf`s) that may be sent needs a variant of the receiver that accepts it.
 */
export function compareBranches(
  comparison: Comparison,
  variants: Both<readonly Variant[]>,
  kind: Kind,
  site: ChangeSite,
): void {
  const { flow } = comparison;
  const [everySent, everyTaking] = fromAndTo(flow, variants);
  const ofKind = (all: readonly Variant[]): Variant[] =>
    all.filter(({ kinds, values }) => !values && kinds.includes(kind));
  const [sent, taking] = [ofKind(everySent), ofKind(everyTaking)];
  const matches = matchBranches(comparison, sent, taking, kind);
  const tellRegrouped = (verdict: Verdict, from: readonly Variant[], to: readonly Variant[]): void => {
    const conditional = [...from, ...to].find(({ pick }) => pick?.choice.conditional)?.pick?.choice
      .conditional;
    if (conditional) {
      return comparison.tell(verdict, site, `has a change in ${quoted(conditional)}`, [
        "keyword-changed",
        conditional,
      ]);
    }
    const names = oldAndNew(flow, namesOf(from), namesOf(to));
    comparison.tell(verdict, site, `was ${names.old}, and is now ${names.new}`, [
      "branches-changed",
      names.old,
      names.new,
    ]);
  };
  if (matches.size === 0 && [...sent, ...taking].some(({ pick }) => !pick))
    return tellRegrouped("breaking", sent, taking);

  const sendersTo = new Map<Variant, Variant[]>();
  for (const [from, { takers, refused }] of matches) {
    for (const to of takers) appendTo(sendersTo, to, from);
    if (refused) tellRefusedCase(comparison, refused, site);
    else if (takers.length > 1) tellRegrouped("safe", [from], takers);
  }
  for (const [to, senders] of sendersTo) {
    if (senders.length > 1 && kind === "object") tellRegrouped("safe", senders, [to]);
    for (const from of senders) {
      const { takers = [], isTwin } = matches.get(from) ?? {};
      const pairing = {
        kind,
        isShare: takers.length > 1,
        fellows: senders.filter((other) => other !== from),
      };
      if (!isTwin) compareVariants(comparison, oldAndNew(flow, from, to), pairing);
      checkOtherBranches(comparison, { from, to, takers, everySent, everyTaking, kind });
    }
  }
  const alone = oldAndNew(
    flow,
    sent.filter((from) => !matches.has(from)),
    taking.filter((to) => !sendersTo.has(to)),
  );
  tellUnmatched(comparison, alone, variants, site);
}

function namesOf(variants: readonly Variant[]): string {
  return joined(variants.map(nameOfBranch), "or");
}

function tellUnmatched(
  comparison: Comparison,
  alone: Both<readonly Variant[]>,
  variants: Both<readonly Variant[]>,
  site: ChangeSite,
): void {
  const { flow } = comparison;
  for (const gone of alone.old) {
    const was = { path: gone.site.path, owner: (gone.pick?.owner ?? gone.site).path };
    const at = { ...(ownersOf(gone, variants.new)?.site ?? site), was };
    comparison.tell(
      verdictOf(flow, { narrows: true }),
      at,
      `no longer has the branch ${nameOfBranch(gone)}`,
      ["branch-removed", nameOfBranch(gone)],
    );
  }
  for (const added of alone.new) {
    const pick = ownersOf(added, variants.old)?.ownPick;
    const at = pick ? { subject: pick.owner, path: pick.branch.path } : { ...site, path: added.site.path };
    comparison.tell(verdictOf(flow, { widens: true }), at, `has the new branch ${nameOfBranch(added)}`, [
      "branch-added",
      nameOfBranch(added),
    ]);
  }
}

/** Finds the `oneOf` or `anyOf` that gained or lost a variant: the innermost one that both specs have. */
function ownersOf(
  variant: Variant,
  others: readonly Variant[],
): { ownPick: Variant["pick"]; site: ChangeSite } | undefined {
  const theirs = [...new Set(others.flatMap((other) => picksOf(other).map(({ owner }) => owner)))];
  for (const ownPick of picksOf(variant)) {
    const { owner } = ownPick;
    const heir = theirs.find((other) =>
      inSameRule(owner.side.age === "old" ? { old: owner, new: other } : { old: other, new: owner }),
    );
    if (heir) return { ownPick, site: siteAt(heir) };
  }
  return undefined;
}
