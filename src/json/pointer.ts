import { getOwn, type Json } from "./json.js";
import type { Path } from "./pointer.js";

// Findings name parts by these too, and import nothing from here.
export { toPointer, type Path } from "../findings/path.js";

export function fromPointer(pointer: string): string[] {
  const keys = pointer.split("/").slice(1);
  return pointer.includes("~") ? keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~")) : keys;
}

/** The path of a `$ref` into its own document; nothing for any other `$ref`. */
export function fromLocalRef(ref: string): string[] | undefined {
  if (ref !== "#" && !ref.startsWith("#/")) return undefined;
  try {
    return fromPointer(ref.includes("%") ? decodeURIComponent(ref) : ref);
  } catch {
    // People leave a lone `%` unescaped.
    return fromPointer(ref);
  }
}

export function valueAt(root: Json | undefined, path: Path): Json | undefined {
  return path.reduce<Json | undefined>(getOwn, root);
}
