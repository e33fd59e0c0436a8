import { mapBoth, verdictOf, type Both } from "../change.js";
import { richConditionals } from "../schemas/conditions.js";
import { KINDS } from "../schemas/limits.js";
import { aliasOf, bareAnyOf, hasKeywords, type Schema, type SchemaChoice } from "../schemas/schema.js";
import { expand, picksOf, type Variant } from "../schemas/variants.js";
import { compareBranches } from "./branches.js";
import type { Comparison, ChangeSite } from "./comparison.js";
import { compareNotes } from "./notes.js";
import { compareOpaqueOfListed } from "./opaque.js";
import { inSameRule, kindsInWords, siteAt } from "./sites.js";
import { compareWithListOfOne, takesAnyText } from "./text.js";
import { compareValues } from "./values.js";

/** Reports how an old and a new schema differ at their top level, and queues their nested schemas. */
export function compareSchemas(comparison: Comparison, pair: Both<Schema>): void {
  const inner = unwrap(pair);
  if (inner) return comparison.follow(inner, pair.new.path);
  compareNotes(comparison, pair);
  const [before, after] = variantsToCompare(comparison, pair);
  if (!before || !after) {
    return comparison.tell(
      "unjudged",
      siteAt(pair.new),
      "has changed, and has too many branches to compare",
      ["branches-changed"],
    );
  }
  const variants = { old: before, new: after };
  const hearts = { old: heartOf(pair.old, before), new: heartOf(pair.new, after) };
  const site = siteAt(inSameRule(hearts) ? hearts.new : pair.new);
  if (isUnrestricted(before) || isUnrestricted(after)) return compareWithAnything(comparison, variants, site);
  if (compareWithListOfOne(comparison, pair, variants, site)) return;
  compareOpaqueOfListed(comparison, variants);
  for (const kind of compareValues(comparison, pair, variants, site)) {
    compareBranches(comparison, variants, kind, site);
  }
}

/**
 * Splits the old and the new schema into their combinations of branches. A conditional, such as an `if`, is
 * split into its cases only if it has changed.
 */
function variantsToCompare({ shapes, sameness }: Comparison, pair: Both<Schema>): (Variant[] | undefined)[] {
  const whole = mapBoth(pair, (schema) => shapes.variants(schema));
  const conditionals = mapBoth(whole, (variants = []) =>
    [...new Set(variants.flatMap(({ parts }) => parts))].flatMap(richConditionals),
  );
  const without = (ours: SchemaChoice[], theirs: SchemaChoice[]): SchemaChoice[] =>
    ours.filter(({ branches }) => !theirs.some((other) => sameness.sameEach(branches, other.branches)));
  const changed = new Set([
    ...without(conditionals.old, conditionals.new),
    ...without(conditionals.new, conditionals.old),
  ]);
  return changed.size > 0 ? [expand(pair.old, changed), expand(pair.new, changed)] : [whole.old, whole.new];
}

/**
 * The inner schemas, if both of the pair are only aliases or only add `null`. A change is then reported once
 * at the inner schema, for all its uses.
 */
function unwrap(pair: Both<Schema>): Both<Schema> | undefined {
  const [before, after] = [aliasOf(pair.old), aliasOf(pair.new)];
  if (before && after)
    return inSameRule({ old: before, new: after }) ? { old: before, new: after } : undefined;
  const [oldInner, newInner] = [withoutNull(pair.old), withoutNull(pair.new)];
  return oldInner && newInner && { old: oldInner, new: newInner };
}

function withoutNull(schema: Schema): Schema | undefined {
  const branches = bareAnyOf(schema);
  const isNull = ({ values, all, choices, not }: Schema): boolean =>
    values?.size === 1 && values.has("null") && !not && all.length + choices.length === 0;
  const others = branches.filter((branch) => !isNull(branch));
  return branches.length === 2 && others.length === 1 ? others[0] : undefined;
}

/** The part of a schema that states its type or holds its choice, where a change of type is reported. */
function heartOf(schema: Schema, [first]: readonly Variant[]): Schema {
  if (!first) return schema;
  return (
    picksOf(first).at(-1)?.owner ?? first.parts.findLast(({ kinds, values }) => kinds ?? values) ?? schema
  );
}

function isUnrestricted(variants: readonly Variant[]): boolean {
  return variants.some(
    (variant) =>
      picksOf(variant).every(({ choice }) => choice.keyword === "anyOf") &&
      variant.parts.every((part) => part.choices.length === 0 && !hasKeywords({ ...part, notes: {} })),
  );
}

function compareWithAnything(
  comparison: Comparison,
  variants: Both<readonly Variant[]>,
  site: ChangeSite,
): void {
  const [narrows, widens] = [isUnrestricted(variants.old), isUnrestricted(variants.new)];
  if (narrows === widens) return;
  const restricted = narrows ? variants.new : variants.old;
  const kinds = KINDS.filter((kind) => restricted.some((variant) => variant.kinds.includes(kind)));
  const words = kinds.length === KINDS.length ? "restricted" : kindsInWords(kinds);
  const predicate = narrows
    ? `could be anything, and is now ${words}`
    : `was ${words}, and can now be anything`;
  const verdict = takesAnyText(comparison, restricted, 0)
    ? "safe"
    : verdictOf(comparison.flow, { narrows, widens });
  comparison.tell(verdict, site, predicate, ["type-changed", ...(narrows ? kinds : [])]);
}
