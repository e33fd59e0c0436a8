import { joined } from "../../findings/wording.js";
import { canonical, type Json } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { shownValue } from "../../json/wording.js";
import { verdictOf, type Both } from "../change.js";
import { KINDS, type Kind } from "../schemas/limits.js";
import { kindOf, noting, type Schema } from "../schemas/schema.js";
import type { Variant } from "../schemas/variants.js";
import type { Comparison, ChangeSite } from "./comparison.js";
import { inSameRule, kindsInWords, siteAt } from "./sites.js";
import { takesAnyText, takesValue } from "./text.js";

/** All values of the types that have so few that each can be tried. */
const ALL_VALUES: Partial<Record<Kind, Json[]>> = { null: [null], boolean: [true, false] };

interface Listed {
  readonly value: Json;
  readonly part: Schema | undefined;
}

/** What a schema accepts: the values that can be listed, and the kinds with endlessly many values. */
interface Range {
  readonly listed: readonly Listed[];
  readonly endless: readonly Kind[];
  readonly kinds: readonly Kind[];
}

function rangeOf({ shapes }: Comparison, schema: Schema, variants: readonly Variant[]): Range {
  const named = new Map<string, Listed>();
  const endless = new Set<Kind>();
  for (const { values, kinds, parts } of variants) {
    const part = parts.findLast((each) => each.values);
    for (const value of values?.values() ?? kinds.flatMap((kind) => ALL_VALUES[kind] ?? [])) {
      named.set(canonical(value), { value, part });
    }
    if (!values) for (const kind of kinds) if (!ALL_VALUES[kind]) endless.add(kind);
  }
  const listed = [...named.values()].filter(({ value }) => shapes.accepts(schema, value));
  const kinds = KINDS.filter(
    (kind) => endless.has(kind) || listed.some(({ value }) => kindOf(value) === kind),
  );
  return { listed, endless: [...endless], kinds };
}

/** Reports changed types and enums. Returns the kinds of which both schemas accept endlessly many values. */
export function compareValues(
  comparison: Comparison,
  pair: Both<Schema>,
  variants: Both<readonly Variant[]>,
  site: ChangeSite,
): Kind[] {
  const { flow } = comparison;
  const before = rangeOf(comparison, pair.old, variants.old);
  const after = rangeOf(comparison, pair.new, variants.new);
  // In a parameter, a type is not lost if another type still accepts the text of each of its values.
  const loses = (range: Range, other: keyof Both<Schema>, kind: Kind): boolean =>
    range.endless.includes(kind)
      ? kind === "array" || kind === "object" || !takesAnyText(comparison, variants[other], 1)
      : range.listed.some(
          ({ value }) => kindOf(value) === kind && !takesValue(comparison, pair[other], value),
        );
  const told = compareTypes(comparison, { old: before.kinds, new: after.kinds }, site, {
    old: (kind) => loses(before, "new", kind),
    new: (kind) => loses(after, "old", kind),
  });
  const texts = (values: readonly Listed[]): string[] => values.map(({ value }) => canonical(value)).sort();
  const words = (values: readonly Listed[]): string =>
    joined(
      values.map(({ value }) => shownValue(value)),
      "or",
    );
  const onlyIn = (range: Range, other: Schema): Listed[] =>
    range.listed.filter(
      ({ value }) => !told.includes(kindOf(value)) && !takesValue(comparison, other, value),
    );
  const isEndlessOnlyIn = (range: Range, other: Range): boolean =>
    range.endless.some((kind) => !told.includes(kind) && !other.endless.includes(kind));
  // New values break no old client if `x-extensible-enum` told it that the enum would grow.
  const widens = !noting(pair.old, "knownValues");
  const [narrowing, widening] = [verdictOf(flow, { narrows: true }), verdictOf(flow, { widens })];

  if (isEndlessOnlyIn(before, after))
    comparison.tell(narrowing, site, `is now limited to ${words(after.listed)}`, [
      "enum-added",
      ...texts(after.listed),
    ]);
  if (isEndlessOnlyIn(after, before))
    comparison.tell(widening, site, `is no longer limited to ${words(before.listed)}`, ["enum-removed"]);
  const [removed, added] = [onlyIn(before, pair.new), onlyIn(after, pair.old)];
  if (removed[0]) {
    const { part } = removed[0];
    const heir =
      part && after.listed.find((each) => each.part && inSameRule({ old: part, new: each.part }))?.part;
    const was = part && { path: pathOf(part, removed[0].value), owner: part.path };
    comparison.tell(
      narrowing,
      { ...(heir ? siteAt(heir, "enum") : site), was },
      `no longer allows ${words(removed)}`,
      ["enum-value-removed", ...texts(removed)],
    );
  }
  if (added[0]) {
    const { part, value } = added[0];
    const isEdited =
      part && before.listed.some((each) => each.part && inSameRule({ old: each.part, new: part }));
    const at = isEdited ? { subject: part, path: pathOf(part, value) } : site;
    comparison.tell(widening, at, `now allows ${words(added)}`, ["enum-value-added", ...texts(added)]);
  }
  return before.endless.filter((kind) => after.endless.includes(kind));
}

function pathOf({ node, path }: Schema, value: Json): Path {
  return Array.isArray(node.enum) ? [...path, "enum", node.enum.indexOf(value)] : [...path, "const"];
}

/** Reports a change of `type`, and returns the kinds of value that were added or removed. */
function compareTypes(
  comparison: Comparison,
  { old: before, new: after }: Both<readonly Kind[]>,
  site: ChangeSite,
  isRefusedByOther: Both<(kind: Kind) => boolean>,
): Kind[] {
  const [was, now] = [kindsInWords(before), kindsInWords(after)];
  if (was === now) return [];
  const lost = before.filter((kind) => !after.includes(kind));
  const gained = after.filter((kind) => !before.includes(kind));
  const changed = [...lost, ...gained];
  const ofNull = lost.length > 0 ? "can no longer be null" : "can now be null";
  const verdict = verdictOf(comparison.flow, {
    narrows: lost.some(isRefusedByOther.old),
    widens: gained.some(isRefusedByOther.new),
  });
  if (changed.join() === "null")
    comparison.tell(verdict, site, ofNull, [lost.length > 0 ? "null-removed" : "null-added"]);
  else comparison.tell(verdict, site, `was ${was}, and is now ${now}`, ["type-changed", ...after]);
  return changed;
}
