import type { Source, Span } from "../../findings/source.js";
import type { Path } from "../../json/pointer.js";

export type RulesetNode = Record<string, unknown>;

/** One file of a ruleset, in the form that Spectral takes, except that its `extends` may still hold names. */
export interface WrittenRuleset {
  readonly source: Source;
  readonly definition: RulesetNode;
  readonly placeOf: (path: Path) => Span;
}

export function isRulesetNode(value: unknown): value is RulesetNode {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The ruleset and its overrides: each may have `extends`, `formats`, `aliases` and `rules`. */
export function sectionsOf(definition: RulesetNode): [RulesetNode, Path][] {
  const overrides: unknown[] = Array.isArray(definition.overrides) ? definition.overrides : [];
  return [
    [definition, []],
    ...overrides.flatMap((each, index): [RulesetNode, Path][] =>
      isRulesetNode(each) ? [[each, ["overrides", index]]] : [],
    ),
  ];
}

/** The entries of a map or list that are maps. Spectral's validation reports the others. */
export function mapsIn(value: unknown): [string, RulesetNode][] {
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return entries.filter((entry): entry is [string, RulesetNode] => isRulesetNode(entry[1]));
}
