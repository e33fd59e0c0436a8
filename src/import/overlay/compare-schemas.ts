// Finds the corrections that make a built schema match the imported one, comparing their normalized forms.
import { memo } from "../../json/collections.js";
import { canonical, getOwn, isContainer, isObject, type Json, type JsonObject } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { isCommentary } from "../../schema/annotations.js";
import { referredName } from "../../spec/components.js";
import { tidyProse } from "../draft/comments.js";
import { withoutKeys } from "../schemas/merge.js";
import { CHOICE_KEYWORDS, PlainForms } from "../schemas/plain-forms.js";
import { FirstUses, mendsBetween, withKeysOf, type Mend } from "./changes.js";

/** For a key of a normalized schema, the other keywords that it may have been written as. */
const SPELLINGS = new Map([
  ["type", ["nullable"]],
  ["nullable", ["type"]],
  ["enum", ["const", "type"]],
  ["example", ["examples"]],
  ["$ref", ["allOf"]],
  ["parents", ["allOf"]],
  ["anyOf", ["oneOf"]],
  ["oneOf", ["anyOf"]],
]);

export function isSameValue(key: string, wanted: Json | undefined, built: Json | undefined): boolean {
  if (wanted === undefined || built === undefined) return wanted === built;
  if (["description", "summary"].includes(key) && typeof wanted === "string" && typeof built === "string")
    return tidyProse(wanted) === tidyProse(built);
  const asSet = (list: Json[]): string => [...new Set(list.map(canonical))].sort().join();
  // A build appends the tags that operations use and the spec does not declare, so further tags are ignored.
  if (key === "tags" && Array.isArray(wanted) && Array.isArray(built) && wanted.every(isObject))
    return canonical(wanted) === canonical(built.slice(0, wanted.length));
  if (["type", "required", "enum"].includes(key) && Array.isArray(wanted) && Array.isArray(built))
    return asSet(wanted) === asSet(built);
  return canonical(wanted) === canonical(built);
}

/** Pairs the subschemas under one keyword of two schemas, if both have the same names or positions there. */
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

/** Turns a normalized schema back: `parents` becomes `allOf`, and `type: [x]` becomes `type: x`. */
function spelt({ parents, besideRef, type, ...others }: JsonObject): JsonObject {
  return {
    ...others,
    ...(besideRef as JsonObject | undefined),
    ...(Array.isArray(parents) && { allOf: parents.map(($ref) => ({ $ref })) }),
    ...(Array.isArray(type) && { type: type.length === 1 ? (type[0] as Json) : type }),
  };
}

export class SchemaComparison {
  readonly #built: PlainForms;
  readonly #paths = new Map<Json, Path>();
  readonly #compared = new Map<Json, Map<Json, Mend[] | undefined>>();
  readonly #firstUses = new FirstUses();

  constructor(
    private readonly wanted: PlainForms,
    builtRoot: JsonObject,
    schemas: readonly { node: JsonObject; path: Path }[],
  ) {
    this.#built = new PlainForms(builtRoot, wanted.rules);
    for (const { node, path } of schemas) this.#paths.set(node, path);
  }

  /** The corrections that make `built` match `wanted`. Undefined if its parent must replace `built`. */
  mends(wanted: Json, built: Json): Mend[] | undefined {
    const known = memo(this.#compared, built, () => new Map<Json, Mend[] | undefined>());
    return memo(known, wanted, () => {
      // The answer is preset to "no corrections", so that a recursive schema that comes back here ends the
      // search.
      known.set(wanted, []);
      return this.#mendsOfNew(wanted, built);
    });
  }

  #mendsOfNew(wanted: Json, built: Json): Mend[] | undefined {
    const want = this.wanted.of(wanted);
    const have = this.#built.of(built);
    const name = referredName(have);
    const added = this.wanted.component(name) === undefined ? this.#built.component(name) : undefined;
    if (added !== undefined && Object.keys(have).length === 1) {
      const mends = this.mends(wanted, added);
      if (this.#firstUses.allows(added, wanted, mends)) return mends;
    }
    const { keys, within } = this.#compare(want, have);
    if (keys.length === 0) return within;
    const path = this.#paths.get(built);
    if (!path || !isObject(built) || !isObject(wanted)) return undefined;
    const beside = keys.includes("besideRef")
      ? Object.keys({ ...(want.besideRef as object), ...(have.besideRef as object) })
      : [];
    const written = [...keys.flatMap((key) => [key, ...(SPELLINGS.get(key) ?? [])]), ...beside];
    const isIgnored = this.wanted.rules.isOpenApi30 && "$ref" in built && !("$ref" in wanted);
    // 3.0 ignores keywords beside a `$ref`, so the `$ref` moves into an `allOf` before any are added.
    const isBranch = ["oneOf", "anyOf"].includes(String(path.at(-2)));
    const base =
      isIgnored && !(isBranch && keys.every(isCommentary))
        ? { ...withoutKeys(built, (key) => key === "$ref"), allOf: [{ $ref: built.$ref ?? null }] }
        : built;
    const plainKeys = [...keys.map((key) => (key === "parents" ? "allOf" : key)), ...beside];
    const patches = [
      withKeysOf(base, wanted, written),
      withKeysOf(base, withKeysOf(spelt(want), wanted, ["discriminator"]), plainKeys),
    ];
    const patched = patches.find((patch) => this.#fits(wanted, want, patch));
    if (patched) {
      // OpenAPI 3.0 requires `items` beside `type: array`, though an empty one says nothing.
      if (patched.type === "array" && wanted.items !== undefined) patched.items ??= wanted.items;
      return [...within, ...mendsBetween(built, patched, path, keys)];
    }
    return mendsBetween(built, wanted, path, keys).map((mend) => ({ ...mend, isRestated: true }));
  }

  /**
   * Whether the patched schema matches the wanted one. A `type` that is written as wanted always counts,
   * since whether it is implied depends on other schemas, which may be corrected in this round too.
   */
  #fits(wanted: JsonObject, want: JsonObject, patch: JsonObject): boolean {
    if (this.wanted.rules.isOpenApi30 && Array.isArray(patch.type) && !Array.isArray(wanted.type))
      return false;
    const form = this.#built.of(patch);
    const hasWantedType =
      "type" in wanted && ["type", "nullable"].every((key) => isSameValue(key, wanted[key], patch[key]));
    const isOnlyImplied = hasWantedType && "type" in want !== "type" in form;
    return this.#compare(want, form).keys.every((key) => key === "type" && isOnlyImplied);
  }

  /** The keys in which two normalized schemas differ, and the corrections under their other keys. */
  #compare(want: JsonObject, have: JsonObject): { keys: string[]; within: Mend[] } {
    const keys: string[] = [];
    let within: Mend[] = [];
    for (const key of Object.keys({ ...want, ...have })) {
      const [ours, theirs] = [getOwn(want, key), getOwn(have, key)];

      const pairs = pairsUnder(key, ours, theirs);
      const inner = pairs?.map(([wanted, built]) => this.mends(wanted, built));
      if (inner?.every((mends) => mends !== undefined)) within = within.concat(inner.flat());
      else if (!isSameValue(key, ours, theirs)) keys.push(key);
    }
    return { keys, within };
  }
}
