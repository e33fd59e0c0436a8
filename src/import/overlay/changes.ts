import { memo } from "../../json/collections.js";
import { canonical, getOwn, isObject, listAt, setOwn, type Json, type JsonObject } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { isCommentary } from "../../schema/annotations.js";
import { holdsNames, placeAt } from "../../spec/places.js";

/** A correction to one map or list of the built spec, to make it match the imported spec. */
export interface Mend {
  readonly path: Path;
  /** The paths to remove, relative to `path`. They are removed before the update is applied. */
  readonly removals: readonly Path[];
  /** What is merged into the map or appended to the list. It only adds. */
  readonly update?: JsonObject | Json[];
  /** The keys that differ. */
  readonly keys: readonly string[];
  /** Whether a schema is written again in another form, rather than added to. */
  readonly isRestated?: boolean;
}

export function touchesContract({ keys, path }: Mend): boolean {
  if (placeAt(path).startsWith("example")) return false;
  const areNames = holdsNames(placeAt(path));
  return path[0] !== "info" && keys.some((key) => areNames || !isCommentary(key) || key === "x-webhooks");
}

/** Keywords whose lists have no order, so that missing items can simply be appended. */
const SETS = ["required", "enum"];

function differences(from: JsonObject, to: JsonObject, at: Path, removals: Path[]): JsonObject {
  const update: JsonObject = {};
  for (const key of Object.keys(from)) if (!Object.hasOwn(to, key)) removals.push([...at, key]);
  for (const [key, value] of Object.entries(to)) {
    const old = getOwn(from, key);
    if (old === value) continue;
    if (isObject(old) && isObject(value)) {
      const inner = differences(old, value, [...at, key], removals);
      if (Object.keys(inner).length > 0) setOwn(update, key, inner);
    } else if (old === undefined || canonical(old) !== canonical(value)) {
      if (old !== undefined) removals.push([...at, key]);
      setOwn(update, key, value);
    }
  }
  return update;
}

/**
 * The smallest corrections that turn the map `from` into `to`.
 *   { a: 1, b: 2 } to { a: 1, c: 3 }  gives  removals [[b]] and update { c: 3 }
 */
export function mendsBetween(from: JsonObject, to: JsonObject, path: Path, keys: readonly string[]): Mend[] {
  const grown = SETS.flatMap((key): Mend[] => {
    const [old, now] = [from, to].map((side) => new Set(listAt(side, key).map(canonical))) as [
      Set<string>,
      Set<string>,
    ];
    const isGrown = old.size > 0 && now.size > old.size && [...old].every((item) => now.has(item));
    return isGrown
      ? [
          {
            path: [...path, key],
            removals: [],
            keys: [key],
            update: listAt(to, key).filter((item) => !old.has(canonical(item))),
          },
        ]
      : [];
  });
  const removals: Path[] = [];
  const update = differences(
    from,
    withKeysOf(
      to,
      from,
      grown.flatMap((mend) => mend.keys),
    ),
    [],
    removals,
  );
  const hasUpdate = Object.keys(update).length > 0;
  return hasUpdate || removals.length > 0
    ? [{ path, removals, keys, ...(hasUpdate && { update }) }, ...grown]
    : grown;
}

/** A copy of `node` in which these keys are as in `source`, or absent. */
export function withKeysOf(node: JsonObject, source: JsonObject, keys: readonly string[]): JsonObject {
  const copy = { ...node };
  for (const key of keys) {
    const value = getOwn(source, key);
    if (value === undefined) Reflect.deleteProperty(copy, key);
    else setOwn(copy, key, value);
  }
  return copy;
}

/** Allows a correction to a component that the dictionary added only if all its uses want the same one. */
export class FirstUses {
  readonly #first = new Map<Json, { wanted: Json; isMended: boolean }>();

  allows(added: Json, wanted: Json, mends: readonly Mend[] | undefined): boolean {
    const first = memo(this.#first, added, () => ({ wanted, isMended: mends?.length !== 0 }));
    return (
      (!first.isMended && mends?.length === 0) ||
      first.wanted === wanted ||
      canonical(first.wanted) === canonical(wanted)
    );
  }
}
