import { entriesAt, listAt } from "../json/fields.js";
import { isObject, type Json, type JsonObject } from "../json/json.js";
import type { Located } from "../spec/operations.js";
import { declaredBy, schemaAt, schemasIn } from "./parts.js";
import { allPartsOf } from "./sampling/branches.js";
import { toRegExp } from "./values.js";

export type Direction = "request" | "response";

/** The schemas that the field of this name must meet. */
export function schemasOfField(parts: readonly Located[], name: string): Located[] {
  return parts.flatMap((part) => {
    const schemas = entriesAt(part.node, "patternProperties")
      .filter(([pattern]) => toRegExp(pattern).test(name))
      .map(([pattern]) => schemaAt(part, "patternProperties", pattern));
    const { properties, additionalProperties } = part.node;
    if (isObject(properties) && Object.hasOwn(properties, name))
      schemas.push(schemaAt(part, "properties", name));
    const isAdditional = schemas.length === 0 && additionalProperties !== undefined;
    return isAdditional ? [schemaAt(part, "additionalProperties")] : schemas;
  });
}

/** The schemas that the item at this index must meet. */
export function schemasOfItem(parts: readonly Located[], index: number): Located[] {
  return parts.flatMap((part) => {
    if (index < listAt(part.node, "prefixItems").length) return [schemaAt(part, "prefixItems", index)];
    return part.node.items === undefined ? [] : [schemaAt(part, "items")];
  });
}

export function declaredFields(parts: readonly Located[]): string[] {
  return [...new Set(parts.flatMap(({ node }) => declaredBy(node)))];
}

/** A request holds no `readOnly` field, and a response no `writeOnly` one. */
export function isHidden(root: JsonObject, schemas: readonly Located[], direction: Direction): boolean {
  const flag = direction === "request" ? "readOnly" : "writeOnly";
  return allPartsOf(root, schemas).some(({ node }) => node[flag] === true);
}

/** The parts, and those of their choices' branches: all that may describe a value. */
export function possiblePartsOf(root: JsonObject, schemas: readonly Located[]): Located[] {
  const parts = allPartsOf(root, schemas);
  const branches = parts.flatMap((part) => [...schemasIn(part, "oneOf"), ...schemasIn(part, "anyOf")]);
  return [...parts, ...allPartsOf(root, branches)];
}

/** One example often serves both directions. This is the part of it that travels in one. */
export function withoutHidden(
  root: JsonObject,
  schemas: readonly Located[],
  value: Json,
  direction: Direction,
): Json {
  if (schemas.length === 0) return value;
  if (Array.isArray(value)) {
    const parts = allPartsOf(root, schemas);
    return value.map((item, index) => withoutHidden(root, schemasOfItem(parts, index), item, direction));
  }
  if (!isObject(value)) return value;
  const parts = allPartsOf(root, schemas);
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, field]) => {
      const inner = schemasOfField(parts, name);
      return isHidden(root, inner, direction) ? [] : [[name, withoutHidden(root, inner, field, direction)]];
    }),
  );
}
