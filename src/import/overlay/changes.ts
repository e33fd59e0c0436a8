import { canonical, getOwn, isObject, setOwn, type Json, type JsonObject } from "../../json/json.js";
import { valueAt, type Path } from "../../json/pointer.js";
import { isCommentary } from "../../schema/annotations.js";

/** What must be done to one map or list of the built spec, for it to say what the imported one does. */
export interface Mend {
  readonly path: Path;
  /** Paths from there, which go first. */
  readonly removals: readonly Path[];
  /** Merged into a map, or appended to a list. */
  readonly update?: JsonObject | Json[];
  /** The keys that differ. */
  readonly keys: readonly string[];
  /** Whether a schema is written again in another form, rather than added to. */
  readonly isRestated?: boolean;
}

export function touchesContract({ keys, path }: Mend): boolean {
  return !keys.every(isCommentary) && path[0] !== "info";
}

/** The two keywords, if the mend puts the very branches that `root` has under one of them under the other. */
export function movedBranches(
  { path, removals, update }: Mend,
  root: JsonObject,
): { from: string; to: string } | undefined {
  const [from, to] = getOwn(update, "oneOf") === undefined ? ["oneOf", "anyOf"] : ["anyOf", "oneOf"];
  const branches = getOwn(update, to);
  const isMoved =
    Array.isArray(branches) &&
    removals.some(([key]) => key === from) &&
    canonical(branches) === canonical(valueAt(root, [...path, from]) ?? null);
  return isMoved ? { from, to } : undefined;
}

/** The keys that a rule's members and branches are built into. */
const MEMBER_KEYS: readonly unknown[] = [
  "properties",
  "required",
  "enum",
  "const",
  "items",
  "oneOf",
  "anyOf",
  "allOf",
  "$ref",
];

/** Whether members or branches are thrown away for the overlay's own, so that an edit to them has no effect. */
export function replacesMembers(mend: Mend, root: JsonObject): boolean {
  if (mend.update === undefined || !touchesContract(mend)) return false;
  const moved = movedBranches(mend, root)?.from;
  const isMember = (keys: Path): boolean => typeof keys[0] === "number" || MEMBER_KEYS.includes(keys.at(-1));
  return mend.removals.some((keys) => keys[0] !== moved && isMember(keys));
}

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
      // An update appends to a list, and cannot change a value's kind.
      if (typeof old === "object" || (old !== undefined && typeof value === "object"))
        removals.push([...at, key]);
      setOwn(update, key, value);
    }
  }
  return update;
}

/** The least that turns one map into the other. */
export function mendBetween(from: JsonObject, to: JsonObject, path: Path, keys: readonly string[]): Mend {
  const removals: Path[] = [];
  const update = differences(from, to, [], removals);
  return { path, removals, keys, ...(Object.keys(update).length > 0 && { update }) };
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
