/** The keys that lead from a document's root to one of its parts. */
export type Path = readonly (string | number)[];

export function toPointer(path: Path): string {
  return path.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}
