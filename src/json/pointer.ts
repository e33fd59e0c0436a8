import { remembering } from "./collections.js";
import { getOwn, isContainer, type Json } from "./json.js";
import type { Path } from "./pointer.js";

// These are defined in findings/, which needs them too and must not import from json/.
export { toPointer, type Path } from "../findings/path.js";

export function fromPointer(pointer: string): string[] {
  const keys = pointer.split("/").slice(1);
  return pointer.includes("~") ? keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~")) : keys;
}

/** The path that a local `$ref`, such as `#/components/schemas/Pet`, names. Undefined for any other. */
export const fromLocalRef = remembering((ref): readonly string[] | undefined => {
  if (ref !== "#" && !ref.startsWith("#/")) return undefined;
  try {
    return fromPointer(ref.includes("%") ? decodeURIComponent(ref) : ref);
  } catch {
    // A `$ref` that cannot be decoded is read as written, since people leave a lone `%` unescaped.
    return fromPointer(ref);
  }
});

export function valueAt(root: Json | undefined, path: Path): Json | undefined {
  let node = root;
  for (const key of path) node = getOwn(node, key);
  return node;
}

/** The path of the first part in which two values differ, in the order of the first one's keys. */
export function firstDifferingPath(
  a: Json | undefined,
  b: Json | undefined,
  path: Path = [],
): Path | undefined {
  if (!isContainer(a) || !isContainer(b)) return a === b ? undefined : path;
  for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
    const found = firstDifferingPath(getOwn(a, key), getOwn(b, key), [...path, key]);
    if (found) return found;
  }
  return undefined;
}
