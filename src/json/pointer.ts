import { getOwn, type Json } from "./json.js";
import type { Path } from "./pointer.js";

// Findings name parts by these too, and import nothing from here.
export { toPointer, type Path } from "../findings/path.js";

export function fromPointer(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/** The path of a `$ref` into its own document; nothing for any other `$ref`. */
export function fromLocalRef(ref: string): string[] | undefined {
  if (ref !== "#" && !ref.startsWith("#/")) return undefined;
  try {
    return fromPointer(decodeURIComponent(ref));
  } catch {
    // People leave a lone `%` unescaped.
    return fromPointer(ref);
  }
}

export function valueAt(root: Json | undefined, path: Path): Json | undefined {
  return path.reduce<Json | undefined>(getOwn, root);
}
