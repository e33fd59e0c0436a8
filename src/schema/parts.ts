import { isObject, textAt, type JsonObject } from "../json/json.js";
import { valueAt, type Path } from "../json/pointer.js";
import { dynamicAnchorPaths } from "../spec/identifiers.js";
import { isJsonType } from "../spec/media-types.js";
import { resolveRef, type Located } from "../spec/resolve.js";
import { versionOf } from "../spec/version.js";
import { DIALECTS } from "./dialect.js";

/** The schema that `keys` lead to. `false` is read as `{not: {}}`, and whatever else is no object as `{}`. */
export function schemaAt(parent: Located, ...keys: Path): Located {
  const node = valueAt(parent.node, keys);
  const path = parent.path.concat(keys);
  if (isObject(node)) return { node, path };
  return { node: node === false ? { not: {} } : {}, path };
}

/** The schemas listed under a keyword such as `oneOf`. */
export function schemasIn(parent: Located, keyword: string): Located[] {
  const list = parent.node[keyword];
  return Array.isArray(list) ? list.map((_, index) => schemaAt(parent, keyword, index)) : [];
}

/** What a schema's `$ref` names, if that exists. */
export function referencedSchema(
  root: JsonObject,
  { node, path }: Located,
  keyword = "$ref",
): Located | undefined {
  const ref = node[keyword];
  const target = typeof ref === "string" ? resolveRef(root, ref, path) : undefined;
  return target && schemaAt({ node: root, path: [] }, ...target);
}

/** The schemas that a `$dynamicRef` may name. If there are several, it depends on the path of evaluation. */
export function dynamicTargets(root: JsonObject, schema: Located): Located[] {
  if (schema.node.$dynamicRef === undefined) return [];
  const target = referencedSchema(root, schema, "$dynamicRef");
  const anchor = textAt(target?.node, "$dynamicAnchor");
  if (!anchor || !String(schema.node.$dynamicRef).endsWith(`#${anchor}`)) return target ? [target] : [];
  return dynamicAnchorPaths(root, anchor).map((path) => schemaAt({ node: root, path: [] }, ...path));
}

/** Whether a schema's own keywords count. OpenAPI 3.0 ignores whatever stands beside a `$ref`. */
export function hasOwnKeywords(root: JsonObject, { node }: Located): boolean {
  return typeof node.$ref !== "string" || DIALECTS[versionOf(root)].allowsRefSiblings;
}

/** Every schema whose own keywords a value must meet: this one, and those behind `$ref` and `allOf`. */
export function partsOf(root: JsonObject, schema: Located): Located[] {
  const { $ref, $dynamicRef, allOf } = schema.node;
  if ($ref === undefined && $dynamicRef === undefined && allOf === undefined) return [schema];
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
    const dynamic = dynamicTargets(root, next);
    if (dynamic.length === 1) pending.push(...dynamic);
    if (target) pending.push(target);
  }
  return parts;
}

/** For a string that holds JSON, such as an event's `data`: the schema of that JSON. */
export function jsonContentOf(schema: Located): Located | undefined {
  const { contentMediaType, contentEncoding } = schema.node;
  const isJson = typeof contentMediaType === "string" && isJsonType(contentMediaType);
  return isJson && contentEncoding === undefined ? schemaAt(schema, "contentSchema") : undefined;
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

export function allPartsOf(root: JsonObject, schemas: readonly Located[]): Located[] {
  // One schema, the usual case, skips `flatMap`, which is several times slower.
  const [only] = schemas;
  return only && schemas.length === 1
    ? partsOf(root, only)
    : schemas.flatMap((schema) => partsOf(root, schema));
}

/**
 * The schemas that may describe a value: these, their `oneOf` and `anyOf` branches, and what `$ref` and
 * `allOf` add.
 */
export function possiblePartsOf(root: JsonObject, schemas: readonly Located[]): Located[] {
  const parts = allPartsOf(root, schemas);
  const branches = parts.flatMap(branchesIn);
  return [...parts, ...allPartsOf(root, branches)];
}

/** The branches of a schema's `oneOf` and `anyOf`. */
export function branchesIn(schema: Located): Located[] {
  return [...schemasIn(schema, "oneOf"), ...schemasIn(schema, "anyOf")];
}
