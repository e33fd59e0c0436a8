import { canonical, getOwn, isContainer, isObject, type Json, type JsonObject } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { annotationKeywords } from "../../schema/annotations.js";

/** What no payload is judged by, and a rename may change. */
/** What may spell out a rule's name. */
const COMMENTARY = new Set([...annotationKeywords("prose", "sample"), "x-enum-descriptions"]);
/** The keys whose own keys are names that a user chose. */
const HOLDS_NAMES = new Set(["properties", "schemas", "headers", "encoding", "mapping"]);
const COMPONENT = /^((?:#\/components\/schemas\/)?)([^/]+)/;

/** The names that a rename has changed, each from the old to the new. */
export interface NewNames {
  readonly components: ReadonlyMap<string, string>;
  readonly operationIds: ReadonlyMap<string, string>;
}

/** The spec without its commentary, and with the new names. */
export function essenceOf(root: JsonObject, names?: NewNames): Json {
  const component = (name: string): string => names?.components.get(name) ?? name;
  function essence(node: Json, key: string, areNames: boolean): Json {
    if (typeof node === "string") {
      if (key === "operationId") return names?.operationIds.get(node) ?? node;
      return key === "$ref"
        ? node.replace(COMPONENT, (_, prefix: string, name: string) => prefix + component(name))
        : node;
    }
    if (Array.isArray(node)) return node.map((item) => essence(item, "", false));
    if (!isObject(node)) return node;
    const entries = Object.entries(node)
      .filter(([inner]) => areNames || !COMMENTARY.has(inner))
      .map(([inner, child]): [string, Json] => [
        key === "schemas" && areNames ? component(inner) : inner,
        essence(child, key === "mapping" && areNames ? "$ref" : inner, !areNames && HOLDS_NAMES.has(inner)),
      ]);
    // OpenAPI 3.0 wraps a reference that has a description.
    const [[onlyKey, only] = [], second] = entries;
    return onlyKey === "allOf" && !second && Array.isArray(only) && only.length === 1
      ? (only[0] as Json)
      : Object.fromEntries(entries);
  }
  return essence(root, "", false);
}

export function firstDifferingPath(
  a: Json | undefined,
  b: Json | undefined,
  path: Path = [],
): Path | undefined {
  if (!isContainer(a) || !isContainer(b))
    return a !== undefined && b !== undefined && canonical(a) === canonical(b) ? undefined : path;
  for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
    const found = firstDifferingPath(getOwn(a, key), getOwn(b, key), [...path, key]);
    if (found) return found;
  }
  return undefined;
}
