import { entriesAt, isObject, listAt } from "../json/json.js";
import type { Located } from "../spec/resolve.js";
import { declaredBy, schemaAt } from "./parts.js";
import { toRegExp } from "./values.js";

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
