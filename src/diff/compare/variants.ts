import { quoted } from "../../findings/wording.js";
import { canonical } from "../../json/json.js";
import { verdictOf, type Both } from "../change.js";
import { follows, type Kind, type Limit } from "../schemas/limits.js";
import { itemsOf } from "../schemas/overlap.js";
import type { Schema } from "../schemas/schema.js";
import type { Variant } from "../schemas/variants.js";
import type { Comparison, Pairing } from "./comparison.js";
import { compareOpaque } from "./opaque.js";
import { compareRecords } from "./records.js";
import { siteOfGone, siteOfNew } from "./sites.js";

/** Compares an old and a new combination of branches, on the values of one JSON type. */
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
    const tighter = are.filter((limit) => !follows(limit, before, kind));
    const looser = were.filter((limit) => !follows(limit, after, kind));
    const added = tighter[0] ?? are.find(({ text }) => were.every((limit) => limit.text !== text));
    const removed = looser[0] ?? were.find(({ text }) => are.every((limit) => limit.text !== text));
    const effect = { narrows: tighter.length > 0, widens: looser.length > 0 };
    if (!effect.narrows && !effect.widens) continue;
    // A replaced `pattern` is left unjudged, since we cannot tell whether one regular expression matches all
    // that another does.
    const verdict =
      family === "pattern" && added && removed ? "unjudged" : verdictOf(comparison.flow, effect);
    const oneWay = effect.narrows ? "limit-tightened" : "limit-loosened";
    const identity = [
      effect.narrows && effect.widens ? "limit-replaced" : oneWay,
      family,
      canonical(added?.value ?? null),
    ] as const;
    if (added) {
      const predicate = `now has ${quoted(added.text)}${removed ? `, in place of ${quoted(removed.text)}` : ""}`;
      comparison.tell(verdict, siteOfNew(variants, added.part, added.keyword), predicate, identity);
    } else if (removed) {
      comparison.tell(
        verdict,
        siteOfGone(variants, removed.part, removed.keyword),
        `no longer has ${quoted(removed.text)}`,
        identity,
      );
    }
  }
}
