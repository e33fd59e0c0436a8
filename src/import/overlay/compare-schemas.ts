// What a built schema lacks of the imported one, judged by their plain forms.
import { memo } from "../../json/collections.js";
import { canonical, getOwn, isContainer, isObject, type Json, type JsonObject } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { isCommentary } from "../../schema/annotations.js";
import { referredName } from "../../spec/components.js";
import { tidyProse } from "../draft/comments.js";
import { mergeSchemas, withoutKeys } from "../schemas/merge.js";
import { CHOICE_KEYWORDS, PlainForms } from "../schemas/plain-forms.js";
import { mendBetween, withKeysOf, type Mend } from "./changes.js";

/** The written keys that a key of a plain form may come from, besides itself. */
const SPELLINGS = new Map([
  ["type", ["nullable"]],
  ["nullable", ["type"]],
  ["enum", ["const", "type"]],
  ["example", ["examples"]],
  ["$ref", ["allOf"]],
  ["anyOf", ["oneOf"]],
  ["oneOf", ["anyOf"]],
]);

export function isSameValue(key: string, wanted: Json | undefined, built: Json | undefined): boolean {
  if (wanted === undefined || built === undefined) return wanted === built;
  if (["description", "summary"].includes(key) && typeof wanted === "string" && typeof built === "string")
    return tidyProse(wanted) === tidyProse(built);
  const asSet = (list: Json[]): string => [...new Set(list.map(canonical))].sort().join();
  if (["type", "required", "enum"].includes(key) && Array.isArray(wanted) && Array.isArray(built))
    return asSet(wanted) === asSet(built);
  return canonical(wanted) === canonical(built);
}

/** The schemas under a key of two forms, side by side, if both have the same ones. */
function pairsUnder(
  key: string,
  wanted: Json | undefined,
  built: Json | undefined,
): [Json, Json][] | undefined {
  if (!isContainer(wanted) || !isContainer(built) || Array.isArray(wanted) !== Array.isArray(built))
    return undefined;
  if (key === "items" || key === "additionalProperties")
    return isObject(wanted) ? [[wanted, built]] : undefined;
  if (![...CHOICE_KEYWORDS, "allOf", "properties"].includes(key)) return undefined;
  const pairs = Object.entries(wanted).flatMap(([name, schema]): [Json, Json][] => {
    const other = getOwn(built, name);
    return other === undefined ? [] : [[schema, other]];
  });
  return [wanted, built].every((side) => Object.keys(side).length === pairs.length) ? pairs : undefined;
}

/** A list of branches with no fields of their own takes fewer lines than two actions for each of several. */
function isShorterWhole(wanted: Json | undefined, inner: readonly (readonly Mend[])[]): boolean {
  return (
    Array.isArray(wanted) &&
    inner.filter((mends) => mends.some(({ isRestated }) => isRestated)).length > 1 &&
    wanted.every((branch) => getOwn(branch, "properties") === undefined)
  );
}

export class SchemaComparison {
  readonly #built: PlainForms;
  readonly #paths = new Map<Json, Path>();
  readonly #compared = new Map<Json, Map<Json, Mend[] | undefined>>();
  readonly #firstUses = new Map<Json, { wanted: Json; isMended: boolean }>();
  readonly #expanding = new Set<string>();

  constructor(
    private readonly wanted: PlainForms,
    builtRoot: JsonObject,
    schemas: readonly { node: JsonObject; path: Path }[],
  ) {
    this.#built = new PlainForms(builtRoot, wanted.rules);
    for (const { node, path } of schemas) this.#paths.set(node, path);
  }

  /** Nothing if they differ in a way that only the holder of `built` can mend. */
  mends(wanted: Json, built: Json): Mend[] | undefined {
    const known = memo(this.#compared, built, () => new Map<Json, Mend[] | undefined>());
    return memo(known, wanted, () => {
      // A pair that leads back to itself has nothing more to mend there.
      known.set(wanted, []);
      return this.#mendsOfNew(wanted, built);
    });
  }

  #mendsOfNew(wanted: Json, built: Json): Mend[] | undefined {
    const want = this.wanted.of(wanted);
    const have = this.#formBeside(want, built);
    const name = referredName(have);
    const added = this.wanted.component(name) === undefined ? this.#built.component(name) : undefined;
    if (added !== undefined && Object.keys(have).every((key) => key === "$ref" || key === "title")) {
      const mends = this.mends(wanted, added);
      if (this.#canStandFor(added, wanted, mends)) return mends;
    }
    const { keys, within } = this.#compare(want, have);
    if (keys.length === 0) return within;
    if (this.#isWrittenOut(want, have) || canonical(wanted) === canonical(built)) return [];
    const path = this.#paths.get(built);
    if (!path || !isObject(built) || !isObject(wanted)) return undefined;
    const written = keys.flatMap((key) => [key, ...(SPELLINGS.get(key) ?? [])]);
    const patched = withKeysOf(
      built,
      { ...withoutKeys(want, (key) => !isCommentary(key)), ...wanted },
      written,
    );
    const isIgnored = this.wanted.rules.isOpenApi30 && "$ref" in built && !("$ref" in wanted);
    const left = this.#compare(want, this.#formBeside(want, patched)).keys;
    if (left.length === 0 && !isIgnored) return [...within, mendBetween(built, patched, path, keys)];
    return [{ ...mendBetween(built, wanted, path, keys), isRestated: true }];
  }

  /** A rule that the draft added may have several uses, and a mend for one must not spoil another. */
  #canStandFor(added: Json, wanted: Json, mends: readonly Mend[] | undefined): boolean {
    const first = memo(this.#firstUses, added, () => ({ wanted, isMended: mends?.length !== 0 }));
    return (!first.isMended && mends?.length === 0) || canonical(first.wanted) === canonical(wanted);
  }

  /** An `allOf` stays in parts if the wanted one does: what keeps them apart may be yet to come from the overlay. */
  #formBeside(want: JsonObject, built: Json): JsonObject {
    const form = this.#built.of(built);
    if (!("allOf" in want) || "allOf" in form || !isObject(built) || built.allOf === undefined) return form;
    return { ...this.#built.of(withoutKeys(built, (key) => key === "allOf")), allOf: built.allOf };
  }

  /** The keys that differ, and the mends of the schemas under the others. */
  #compare(want: JsonObject, have: JsonObject): { keys: string[]; within: Mend[] } {
    const keys: string[] = [];
    let within: Mend[] = [];
    for (const key of Object.keys({ ...want, ...have })) {
      const [ours, theirs] = [getOwn(want, key), getOwn(have, key)];
      // The last step of a build gives each branch a title.
      if (key === "title" && ours === undefined) continue;
      const pairs = pairsUnder(key, ours, theirs);
      const inner = pairs?.map(([wanted, built]) => this.mends(wanted, built));
      if (inner?.every((mends) => mends !== undefined) && !isShorterWhole(ours, inner))
        within = within.concat(inner.flat());
      else if (!isSameValue(key, ours, theirs)) keys.push(key);
    }
    return { keys, within };
  }

  /** Whether the built schema is a copy of the component that the wanted one refers to. */
  #isWrittenOut(want: JsonObject, have: JsonObject): boolean {
    const name = referredName(want);
    if (name === undefined || "$ref" in have || this.#expanding.has(name)) return false;
    const own = withoutKeys(want, (key) => key === "$ref");
    const target = withoutKeys(
      this.wanted.of(this.wanted.component(name)),
      (key) => isCommentary(key) || (key in own && key === "default"),
    );
    const expanded = mergeSchemas(target, own);
    if (!expanded) return false;
    this.#expanding.add(name);
    const copy = withoutKeys(have, (key) => isCommentary(key) && !(key in own));
    const { keys, within } = this.#compare(expanded, copy);
    const isSame = (keys.length === 0 && within.length === 0) || this.#isWrittenOut(expanded, copy);
    this.#expanding.delete(name);
    return isSame;
  }
}
