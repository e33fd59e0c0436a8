// Finds the parts that an edition's spec lacks because they are for other audiences or versions. A project's
// overlays are written for all editions, and must not bring those parts back.
import { memo } from "../../json/collections.js";
import {
  canonical,
  getOwn,
  isContainer,
  isObject,
  listAt,
  textAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import type { Path } from "../../json/pointer.js";
import { requiredBy } from "../../schema/parts.js";
import { parameterKey } from "../../spec/parameters.js";
import { holdsNames, placeAt, placeBelow, type Place } from "../../spec/places.js";
import { dereference } from "../../spec/resolve.js";

/**
 * A node in the tree of lost parts: one place in the spec that the edition lacks, or that has such a place
 * below it.
 */
interface Loss {
  isGone: boolean;
  readonly below: Map<string, Loss>;
  /**
   * On a component or a path: the names of its lost fields, enum values and parameters. They are matched by
   * name, since an overlay may restate them in another form.
   */
  names?: Set<string>;
}

/** The place in the spec that a part of an overlay is merged into, with what is lost there. */
interface Landing {
  readonly loss?: Loss;
  readonly names?: ReadonlySet<string>;
  readonly place: Place;
  readonly key: string;
}

const SECTIONS = ["paths", "webhooks", "x-webhooks", "components"];
const WHOLE_PARTS: readonly Place[] = ["operation", "requestBody", "response"];

/**
 * A key for a list's item that does not depend on its index: its value, a parameter's name and location, or
 * its source offset.
 */
function itemKey({ root, origins }: Spec, list: Json[], index: number): string {
  const item = list[index] ?? null;
  if (!isObject(item)) return canonical(item);
  const { name, in: location } = dereference(root, item, [])?.node ?? {};
  if (typeof name === "string" && typeof location === "string") return parameterKey(location, name);
  return String(origins.own(list, index)?.start ?? index);
}

function keyed(spec: Spec, node: Json | undefined): Map<string, Json> {
  if (!Array.isArray(node)) return new Map(isObject(node) ? Object.entries(node) : []);
  return new Map(node.map((item, index) => [itemKey(spec, node, index), item]));
}

/** A path with each list index replaced by the item's key, so that it is the same in every edition. */
export function stablePath(spec: Spec, path: Path): string[] {
  let node: Json | undefined = spec.root;
  return path.map((key) => {
    const step = Array.isArray(node) ? itemKey(spec, node, Number(key)) : String(key);
    node = getOwn(node, key);
    return step;
  });
}

/** Turns a `stablePath` back into a path with indexes. Undefined if this spec lacks the part. */
export function pathIn(spec: Spec, stable: readonly string[]): Path | undefined {
  let node: Json | undefined = spec.root;
  const path = stable.map((step) => {
    const key = Array.isArray(node) ? [...keyed(spec, node).keys()].indexOf(step) : step;
    node = getOwn(node, key);
    return key;
  });
  return node === undefined ? undefined : path;
}

/**
 * Whether `ours` has everything that `theirs` has. It is a quick test that spares most parts the full
 * comparison.
 */
function holdsAllOf(ours: Json | undefined, theirs: Json | undefined): boolean {
  if (!isContainer(theirs) || !isContainer(ours)) return ours === theirs;
  for (const key in theirs)
    if (!holdsAllOf((ours as JsonObject)[key], (theirs as JsonObject)[key])) return false;
  return true;
}

/** Every key and every scalar value within a part, as strings. */
function wordsIn(node: Json | undefined, words = new Set<string>()): Set<string> {
  if (!isContainer(node)) return words.add(String(node));
  for (const [key, child] of Object.entries(node)) wordsIn(child, words.add(key));
  return words;
}

/** The name of a member of this list or map, if it is a field, an enum value, a parameter or a header. */
function nameOf(
  { place, key: holder }: Pick<Landing, "place" | "key">,
  key: string,
  member: Json,
): string | undefined {
  if (place === "parameters") return textAt(member, "name") ?? key.replace(/^\w+ /, "");
  if (holder === "required" || holder === "enum") return isContainer(member) ? undefined : String(member);
  return (place === "schema[]" && holder === "properties") ||
    ["mapping", "header[]", "encoding[]"].includes(place)
    ? key
    : undefined;
}

export class LostParts {
  /** The parts of overlays that were skipped. Components that only these refer to are not needed either. */
  readonly passedOver: Json[] = [];
  readonly #root: Loss = { isGone: false, below: new Map() };
  readonly #names = new Set<string>();
  /** Each enum that has lost values. `kept` has a flag for each value of the whole enum. */
  readonly #enums: { readonly schema: JsonObject; readonly kept: readonly boolean[] }[] = [];

  /** Compares an edition's spec with the specs for every audience, all just as the compiler wrote them. */
  constructor(
    private readonly spec: Spec,
    references: readonly Spec[],
  ) {
    for (const reference of references)
      for (const key of SECTIONS)
        this.#compare(
          reference,
          [reference.root[key], spec.root[key]],
          { place: placeBelow("root", key), key },
          [key.replace(/^x-/, "")],
          [],
        );
  }

  /** Whether the part at a `stablePath`, or one around it, is lost. */
  has(stable: readonly string[]): boolean {
    return this.#landingOf(stable).loss?.isGone === true;
  }

  /**
   * Removes the lost parts from a patch that an overlay would merge at `path`. Undefined if nothing of the
   * patch is left.
   */
  without(patch: Json, path: Path): Json | undefined {
    const landing = this.#landingOf(stablePath(this.spec, path), placeAt(path));
    if (!landing.loss && !landing.names) return patch;
    return this.#prune(path.length > 0 ? this.spec.origins.copy(patch) : patch, landing);
  }

  /**
   * Records that a `copy` lacks what its source lacks, so that later overlays cannot bring that back under
   * the new name. Both arguments are `stablePath`s.
   */
  follow(source: readonly string[], copy: readonly string[]): void {
    const { loss, names } = this.#landingOf(source);
    if (loss ?? names) Object.assign(this.#lossAt(copy), loss, { names: names && new Set(names) });
  }

  /**
   * Removes from a component's content each field, enum value and parameter whose name is lost anywhere in
   * the spec.
   */
  withoutLostNames(content: Json, path: Path): Json | undefined {
    return this.#prune(content, { names: this.#names, place: placeAt(path), key: "" });
  }

  /**
   * Removes the items for lost enum values from extensions such as `x-enum-varnames`, which have one item for
   * each value.
   */
  alignEnumExtensions(): void {
    for (const { schema, kept } of this.#enums)
      for (const [key, list] of Object.entries(schema))
        if (
          /^x-.*enum/i.test(key) &&
          Array.isArray(list) &&
          list.length === kept.length &&
          list.length > listAt(schema, "enum").length
        )
          this.spec.origins.removeItems(list, new Set(kept.flatMap((isKept, at) => (isKept ? [] : at))));
  }

  #compare(
    reference: Spec,
    [theirs, ours]: readonly (Json | undefined)[],
    at: Pick<Landing, "place" | "key">,
    path: string[],
    lostNames: string[],
  ): void {
    if (!isContainer(theirs) || at.place === "data") return;
    const isScope = path.length === (path[0] === "components" ? 3 : 2);
    if (isScope && holdsAllOf(ours, theirs)) return;
    const names = isScope ? [] : lostNames;
    const own = keyed(this.spec, ours);
    for (const [key, child] of keyed(reference, theirs)) {
      const place = placeBelow(at.place, Array.isArray(theirs) ? 0 : key);
      const isNamed = Array.isArray(theirs) || holdsNames(at.place) || WHOLE_PARTS.includes(place);
      if (own.has(key) || !isNamed) {
        if (isContainer(child))
          this.#compare(reference, [child, own.get(key)], { place, key }, [...path, key], names);
        continue;
      }
      for (const step of [key, textAt(child, "$ref") ?? key]) this.#lossAt([...path, step]).isGone = true;
      names.push(...[nameOf(at, key, child) ?? []].flat());
    }
    if (
      at.place === "schema" &&
      isObject(ours) &&
      listAt(theirs, "enum").length > listAt(ours, "enum").length
    )
      this.#enums.push({
        schema: ours,
        kept: listAt(theirs, "enum").map((value) => listAt(ours, "enum").includes(value)),
      });
    if (!isScope || names.length === 0) return;
    const [present, scope] = [wordsIn(ours), this.#lossAt(path)];
    for (const name of names.filter((each) => !present.has(each))) {
      (scope.names ??= new Set()).add(name);
      this.#names.add(name);
    }
  }

  #lossAt(path: readonly string[]): Loss {
    return path.reduce(
      (loss, key) => memo(loss.below, key, () => ({ isGone: false, below: new Map() })),
      this.#root,
    );
  }

  #below({ loss, names, place }: Landing, key: string, isItem = false): Landing {
    const inner = loss?.isGone
      ? loss
      : loss?.below.get(place === "root" ? key.replace(/^x-(?=webhooks$)/, "") : key);
    return { loss: inner, names: inner?.names ?? names, place: placeBelow(place, isItem ? 0 : key), key };
  }

  #landingOf(stable: readonly string[], place: Place = "other"): Landing {
    const top: Landing = { loss: this.#root, place: "root", key: "" };
    return { ...stable.reduce((landing, key) => this.#below(landing, key), top), place };
  }

  #prune(patch: Json, landing: Landing): Json | undefined {
    const { loss, names, place, key: holder } = landing;
    if (!isContainer(patch) || place === "data" || (!loss && !names)) return patch;
    const isLost = (key: string, member: Json, below: Landing): boolean => {
      const isBranch = (holder === "oneOf" || holder === "anyOf") && isObject(member);
      const own = isBranch ? requiredBy(member) : [nameOf(landing, key, member) ?? []].flat();
      const isGone = below.loss?.isGone ?? loss?.below.get(textAt(member, "$ref") ?? "")?.isGone;
      return isGone === true || own.some((name) => names?.has(name));
    };
    const members = Object.entries(patch);
    const lost = members.filter(([index, member]) => {
      const key = Array.isArray(patch) ? itemKey(this.spec, patch, Number(index)) : index;
      const below = this.#below(landing, key, Array.isArray(patch));
      if (!isLost(key, member, below)) return this.#prune(member, below) === undefined;
      return this.passedOver.push(member);
    });
    if (Array.isArray(patch))
      this.spec.origins.removeItems(patch, new Set(lost.map(([index]) => Number(index))));
    else for (const [key] of lost) Reflect.deleteProperty(patch, key);
    return members.length > 0 && lost.length === members.length ? undefined : patch;
  }
}
