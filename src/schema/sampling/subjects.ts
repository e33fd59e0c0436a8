// Finds the names that a schema goes by, since only a name tells a city from any other string.
import { textAt, type JsonObject } from "../../json/json.js";
import { valueAt } from "../../json/pointer.js";
import type { Located } from "../../spec/resolve.js";

/** The name of the field, parameter or header that has this schema. */
export function fieldNameAt(root: JsonObject, { path }: Located): string | undefined {
  if (path.at(-2) === "properties") return String(path.at(-1));
  if (path.at(-1) !== "schema") return undefined;
  return path.at(-3) === "headers" ? String(path.at(-2)) : textAt(valueAt(root, path.slice(0, -1)), "name");
}

/** The names of those of the schemas that are components. */
export function componentNamesOf(parts: readonly Located[]): string[] {
  return parts.flatMap(({ path }) => (path.length === 3 && path[1] === "schemas" ? String(path[2]) : []));
}
