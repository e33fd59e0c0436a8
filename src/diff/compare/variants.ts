import { joined, quoted } from "../../findings/wording.js";
import { fromAndTo, verdictOf, type Both } from "../change.js";
import { follows, type Kind, type Limit } from "../schemas/limits.js";
import { opaqueIn } from "../schemas/opaque.js";
import { itemsOf } from "../schemas/overlap.js";
import type { Opaque, Schema } from "../schemas/schema.js";
import { picksOf, type Variant } from "../schemas/variants.js";
import type { Comparison, Pairing } from "./comparison.js";
import { compareRecords } from "./records.js";
import { siteOfGone, siteOfNew } from "./sites.js";

/** Compares two variants on values of one kind. */
export function compareVariants(comparison: Comparison, variants: Both<Variant>, pairing: Pairing): void {
  const { kind } = pairing;
  compareLimits(comparison, variants, kind);
  compareOpaque(comparison, variants);
  if (kind === "object") compareRecords(comparison, variants, pairing);
  if (kind === "array") {
    comparison.follow({ old: itemsOf(variants.old), new: itemsOf(variants.new) }, [
      ...variants.new.site.path,
      "items",
    ]);
  }
}

/** To drop one of these only ever allows more. The others also steer the keywords beside them. */
const SELF_CONTAINED = ["not", "if", "propertyNames", "dependentSchemas"];

type PartLimit = Limit & { readonly part: Schema };

function compareLimits(comparison: Comparison, variants: Both<Variant>, kind: Kind): void {
  const limitsOf = ({ parts }: Variant): PartLimit[] =>
    parts.flatMap((part) =>
      part.limits.filter(({ kinds }) => kinds.includes(kind)).map((limit) => ({ ...limit, part })),
    );
  const [before, after] = [limitsOf(variants.old), limitsOf(variants.new)];
  for (const family of new Set([...before, ...after].map((limit) => limit.family))) {
    const [were, are] = [before, after].map((limits) =>
      limits.filter((limit) => limit.family === family),
    ) as [PartLimit[], PartLimit[]];
    const tighter = are.filter((limit) => !follows(limit, were, kind));
    const looser = were.filter((limit) => !follows(limit, are, kind));
    const added = tighter[0] ?? are.find(({ text }) => were.every((limit) => limit.text !== text));
    const removed = looser[0] ?? were.find(({ text }) => are.every((limit) => limit.text !== text));
    const effect = { narrows: tighter.length > 0, widens: looser.length > 0 };
    if (!effect.narrows && !effect.widens) continue;
    // Nothing here tells whether one regular expression matches all that another does.
    const verdict =
      family === "pattern" && added && removed ? "unjudged" : verdictOf(comparison.flow, effect);
    if (added) {
      const predicate = `now has ${quoted(added.text)}${removed ? `, in place of ${quoted(removed.text)}` : ""}`;
      comparison.tell(verdict, siteOfNew(variants, added.part, added.keyword), predicate);
    } else if (removed) {
      comparison.tell(
        verdict,
        siteOfGone(variants, removed.part, removed.keyword),
        `no longer has ${quoted(removed.text)}`,
      );
    }
  }
}

function opaqueOf(variant: Variant): (Opaque & { part: Schema })[] {
  const opened = picksOf(variant).map(({ choice }) => choice);
  return variant.parts.flatMap((part) => opaqueIn(part, opened).map((opaque) => ({ ...opaque, part })));
}

function compareOpaque(comparison: Comparison, variants: Both<Variant>): void {
  const { sameness, flow } = comparison;
  const [before, after] = [opaqueOf(variants.old), opaqueOf(variants.new)];
  const without = (ours: typeof before, theirs: typeof before): typeof before =>
    ours.filter(
      ({ keyword, data, schemas }) =>
        !theirs.some(
          (other) =>
            other.keyword === keyword && other.data === data && sameness.sameEach(schemas, other.schemas),
        ),
    );
  const changed = { old: without(before, after), new: without(after, before) };
  const [added, removed] = [changed.new[0], changed.old[0]];
  const site = added
    ? siteOfNew(variants, added.part, added.keyword)
    : removed && siteOfGone(variants, removed.part, removed.keyword);
  if (!site) return;
  const keywords = new Set([...changed.old, ...changed.new].map(({ keyword }) => keyword));
  const isLifted =
    fromAndTo(flow, changed)[1].length === 0 && [...keywords].every((each) => SELF_CONTAINED.includes(each));
  const names = joined([...keywords].map(quoted), "and");
  comparison.tell(
    isLifted ? "safe" : "unjudged",
    site,
    `has a change in ${names}, which is not compared in detail`,
  );
}
