import { joined, quoted } from "../../findings/wording.js";
import { fromAndTo, mapBoth, type Both } from "../change.js";
import { opaqueIn } from "../schemas/opaque.js";
import type { Opaque, Schema } from "../schemas/schema.js";
import { picksOf, type Variant } from "../schemas/variants.js";
import type { Comparison } from "./comparison.js";
import { siteOfGone, siteOfNew } from "./sites.js";

/** Keywords whose removal can only allow more values. Others may also change what their siblings mean. */
const SELF_CONTAINED = ["not", "if", "propertyNames", "dependentSchemas"];

type PartOpaque = Opaque & { readonly part: Schema };

/** Reports a change in the keywords that `diff` does not interpret, such as `patternProperties`. */
export function compareOpaque(comparison: Comparison, variants: Both<Variant>): void {
  const opaque = mapBoth(variants, (variant) => {
    const opened = picksOf(variant).map(({ choice }) => choice);
    return variant.parts.flatMap((part) => opaqueIn(part, opened).map((each) => ({ ...each, part })));
  });
  tellChanged(comparison, variants, opaque);
}

/**
 * Reports a change in an uninterpreted keyword, such as `xml`, on an enum, a boolean or `null`. Those are
 * otherwise compared value by value, which would miss it.
 */
export function compareOpaqueOfListed(comparison: Comparison, all: Both<readonly Variant[]>): void {
  const opaqueOf = ({ parts }: Variant): PartOpaque[] =>
    parts.flatMap((part) => part.opaque.map((each) => ({ ...each, part })));
  if ([...all.old, ...all.new].every((variant) => opaqueOf(variant).length === 0)) return;
  for (const old of all.old) {
    for (const now of all.new) {
      const sharesListed = old.kinds.some(
        (kind) =>
          (old.values ?? now.values ?? kind === "boolean") && !comparison.overlap.areApart(old, now, kind),
      );
      if (sharesListed)
        tellChanged(comparison, { old, new: now }, { old: opaqueOf(old), new: opaqueOf(now) });
    }
  }
}

function tellChanged(comparison: Comparison, variants: Both<Variant>, opaque: Both<PartOpaque[]>): void {
  const { sameness, flow } = comparison;
  const without = (ours: PartOpaque[], theirs: PartOpaque[]): PartOpaque[] =>
    ours.filter(
      ({ keyword, data, schemas }) =>
        !theirs.some(
          (other) =>
            other.keyword === keyword && other.data === data && sameness.sameEach(schemas, other.schemas),
        ),
    );
  const changed = { old: without(opaque.old, opaque.new), new: without(opaque.new, opaque.old) };
  const [added, removed] = [changed.new[0], changed.old[0]];
  const site = added
    ? siteOfNew(variants, added.part, added.keyword)
    : removed && siteOfGone(variants, removed.part, removed.keyword);
  if (!site) return;
  const keywords = [...new Set([...changed.old, ...changed.new].map(({ keyword }) => keyword))];
  const isLifted =
    fromAndTo(flow, changed)[1].length === 0 && keywords.every((each) => SELF_CONTAINED.includes(each));
  comparison.tell(
    isLifted ? "safe" : "unjudged",
    site,
    `has a change in ${joined(keywords.map(quoted), "and")}, which is not compared in detail`,
    ["keyword-changed", ...keywords, ...changed.new.map(({ data }) => data)],
  );
}
