import type { Source, Span } from "../../findings/source.js";
import type { Path } from "../../json/pointer.js";

export type Definition = Record<string, unknown>;

/** One file of a ruleset, in the form that Spectral takes but for the names in its `extends`. */
export interface WrittenRuleset {
  readonly source: Source;
  readonly definition: Definition;
  readonly placeOf: (path: Path) => Span;
}

export function isDefinition(value: unknown): value is Definition {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The ruleset and its overrides: each may have `extends`, `formats`, `aliases` and `rules`. */
export function sectionsOf(definition: Definition): [Definition, Path][] {
  const overrides: unknown[] = Array.isArray(definition.overrides) ? definition.overrides : [];
  return [
    [definition, []],
    ...overrides.flatMap((each, index): [Definition, Path][] =>
      isDefinition(each) ? [[each, ["overrides", index]]] : [],
    ),
  ];
}

/** The entries of a map or list that are maps. Spectral's validation reports the others. */
export function mapsIn(value: unknown): [string, Definition][] {
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return entries.filter((entry): entry is [string, Definition] => isDefinition(entry[1]));
}
