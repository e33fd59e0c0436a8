import { canonical } from "../../json/json.js";
import { shownValue } from "../../json/wording.js";
import { mapBoth, verdictOf, type Both } from "../change.js";
import { richConditionals } from "../schemas/conditions.js";
import { KINDS } from "../schemas/limits.js";
import {
  aliasOf,
  bareAnyOf,
  hasKeywords,
  noting,
  type Schema,
  type SchemaChoice,
} from "../schemas/schema.js";
import { expand, picksOf, type Variant } from "../schemas/variants.js";
import { compareBranches } from "./branches.js";
import type { Comparison, Site } from "./comparison.js";
import { inSameRule, kindsInWords, siteAt } from "./sites.js";
import { compareValues } from "./values.js";

/** Tells how two schemas differ in themselves, and names the inner pairs that must be compared in turn. */
export function compareSchemas(comparison: Comparison, pair: Both<Schema>): void {
  const inner = unwrap(pair);
  if (inner) return comparison.follow(inner, pair.new.path);
  compareNotes(comparison, pair);
  const [before, after] = variantsToCompare(comparison, pair);
  if (!before || !after) {
    return comparison.tell("unjudged", siteAt(pair.new), "has changed, and has too many branches to compare");
  }
  const variants = { old: before, new: after };
  const hearts = { old: heartOf(pair.old, before), new: heartOf(pair.new, after) };
  const site = siteAt(inSameRule(hearts) ? hearts.new : pair.new);
  if (isUnrestricted(before) || isUnrestricted(after)) return compareWithAnything(comparison, variants, site);
  for (const kind of compareValues(comparison, pair, variants, site)) {
    compareBranches(comparison, variants, kind, site);
  }
}

/** The variants of both, with each conditional taken apart that the other side does not have too. */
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

/** What both only stand for, or both only add `null` to: a change there is told there, for all its uses. */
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

/** The part that says what type a schema has. */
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

function compareWithAnything(comparison: Comparison, variants: Both<readonly Variant[]>, site: Site): void {
  const [narrows, widens] = [isUnrestricted(variants.old), isUnrestricted(variants.new)];
  if (narrows === widens) return;
  const restricted = narrows ? variants.new : variants.old;
  const kinds = KINDS.filter((kind) => restricted.some((variant) => variant.kinds.includes(kind)));
  const words = kinds.length === KINDS.length ? "restricted" : kindsInWords(kinds);
  const predicate = narrows
    ? `could be anything, and is now ${words}`
    : `was ${words}, and can now be anything`;
  comparison.tell(verdictOf(comparison.flow, { narrows, widens }), site, predicate);
}

function compareNotes(comparison: Comparison, pair: Both<Schema>): void {
  const deprecated = noting(pair.new, "deprecated");
  if (deprecated && !noting(pair.old, "deprecated")) {
    comparison.tell("safe", siteAt(deprecated, "deprecated"), "is now deprecated");
  }
  const [gone, given] = [noting(pair.old, "default"), noting(pair.new, "default")];
  const [before, after] = [gone?.notes.default, given?.notes.default];
  const site = given ? siteAt(given, "default") : siteAt(pair.new);
  if (before === undefined) {
    if (after !== undefined) comparison.tell("safe", site, `now has the default ${shownValue(after)}`);
  } else if (after === undefined) {
    comparison.tell("risky", site, `no longer has the default ${shownValue(before)}`);
  } else if (canonical(before) !== canonical(after)) {
    comparison.tell(
      "risky",
      site,
      `now has the default ${shownValue(after)}, in place of ${shownValue(before)}`,
    );
  }
}
