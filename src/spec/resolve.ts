// Follows references within a document. References to other files are gone once it is loaded.
import {
  getOwn,
  isContainer,
  isObject,
  type Json,
  type JsonContainer,
  type JsonObject,
} from "../json/json.js";
import { fromLocalRef, valueAt, type Path } from "../json/pointer.js";
import { resolveIdentifier } from "./identifiers.js";

/** A part of a document, and where it stands. */
export interface Located {
  readonly node: JsonObject;
  readonly path: Path;
}

/**
 * Where a reference that stands at `from` leads, if that exists. Inside an `$id`, a pointer that names
 * nothing there is tried from the root, because many specs are written so.
 */
export function resolveRef(root: JsonContainer, ref: string, from: Path): Path | undefined {
  const path = resolveIdentifier(root, ref, from) ?? fromLocalRef(ref);
  return path && valueAt(root, path) !== undefined ? path : undefined;
}

/** The object that `node` is or, through `$ref`s, names. Undefined if they dangle or loop. */
export function dereference(root: JsonObject, node: Json | undefined, path: Path): Located | undefined {
  const seen = new Set<Json>();
  while (isObject(node) && !seen.has(node)) {
    if (typeof node.$ref !== "string") return { node, path };
    seen.add(node);
    const target = resolveRef(root, node.$ref, path);
    if (!target) return undefined;
    [node, path] = [valueAt(root, target), target];
  }
  return undefined;
}

/** The object under a key, through any `$ref`. */
export function memberOf(root: JsonObject, parent: Located, key: string | number): Located | undefined {
  return dereference(root, getOwn(parent.node, key), [...parent.path, key]);
}

/** The objects in the map or list under a key, each through any `$ref`. An empty key gives `{}`. */
export function membersOf(root: JsonObject, parent: Located | undefined, key: string): Map<string, Located> {
  const container = getOwn(parent?.node, key);
  if (!parent || !isContainer(container)) return new Map();
  return new Map(
    Object.entries(container).flatMap(([name, node]) => {
      const path = [...parent.path, key, Array.isArray(container) ? Number(name) : name];
      const member = dereference(root, isObject(node) ? node : {}, path);
      return member ? [[name, member]] : [];
    }),
  );
}
