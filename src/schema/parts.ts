import { isObject, type JsonObject } from "../json/json.js";
import { fromLocalRef, valueAt, type Path } from "../json/pointer.js";
import type { Located } from "../spec/operations.js";
import { versionOf } from "../spec/version.js";

/** The schema that `keys` lead to. `false` is read as `{not: {}}`, and whatever else is no object as `{}`. */
export function schemaAt(parent: Located, ...keys: Path): Located {
  const node = valueAt(parent.node, keys);
  const path = [...parent.path, ...keys];
  if (isObject(node)) return { node, path };
  return { node: node === false ? { not: {} } : {}, path };
}

/** The schemas listed under a keyword such as `oneOf`. */
export function schemasIn(parent: Located, keyword: string): Located[] {
  const list = parent.node[keyword];
  return Array.isArray(list) ? list.map((_, index) => schemaAt(parent, keyword, index)) : [];
}

/** What a schema's local `$ref` names, if that exists. */
export function referencedSchema(root: JsonObject, { node }: Located): Located | undefined {
  const target = typeof node.$ref === "string" ? fromLocalRef(node.$ref) : undefined;
  if (!target || valueAt(root, target) === undefined) return undefined;
  return schemaAt({ node: root, path: [] }, ...target);
}

/** 3.0 ignores whatever stands beside a `$ref`. */
export function hasOwnKeywords(root: JsonObject, { node }: Located): boolean {
  return typeof node.$ref !== "string" || versionOf(root) === "3.1";
}

/** Every schema whose own keywords a value must meet: this one, and those behind `$ref` and `allOf`. */
export function partsOf(root: JsonObject, schema: Located): Located[] {
  const parts: Located[] = [];
  const seen = new Set<JsonObject>();
  const pending = [schema];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(next.node)) continue;
    seen.add(next.node);
    if (hasOwnKeywords(root, next)) {
      parts.push(next);
      for (const entry of schemasIn(next, "allOf").reverse()) pending.push(entry);
    }
    const target = referencedSchema(root, next);
    if (target) pending.push(target);
  }
  return parts;
}

/** The field names under `required`. */
export function requiredBy(node: JsonObject): string[] {
  return Array.isArray(node.required) ? node.required.filter((name) => typeof name === "string") : [];
}

/** The field names under `properties`. */
export function declaredBy(node: JsonObject): string[] {
  return isObject(node.properties) ? Object.keys(node.properties) : [];
}

/** The name of the component schema that `path` is, or lies in. */
export function componentOf(path: Path): string | undefined {
  return path[0] === "components" && path[1] === "schemas" ? path[2]?.toString() : undefined;
}
