import { isObject, listAt } from "../json/json.js";
import type { Located } from "../spec/resolve.js";
import { declaredBy, schemaAt } from "./parts.js";
import { toRegExp } from "./patterns.js";

/** The schemas that the field of this name must meet. */
export function schemasOfField(parts: readonly Located[], name: string): Located[] {
  const schemas: Located[] = [];
  for (const part of parts) {
    const { properties, patternProperties, additionalProperties } = part.node;
    const before = schemas.length;
    if (isObject(patternProperties))
      for (const pattern of Object.keys(patternProperties))
        if (toRegExp(pattern).test(name)) schemas.push(schemaAt(part, "patternProperties", pattern));
    if (isObject(properties) && Object.hasOwn(properties, name))
      schemas.push(schemaAt(part, "properties", name));
    if (schemas.length === before && additionalProperties !== undefined)
      schemas.push(schemaAt(part, "additionalProperties"));
  }
  return schemas;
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
