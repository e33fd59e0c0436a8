import { Ajv2020 } from "ajv/dist/2020.js";
import { getOwn, isObject, type Json, type JsonObject } from "../json/json.js";
import type { Located } from "../spec/resolve.js";
import { declaredBy, schemaAt, schemasIn } from "./parts.js";
import { toRegExp } from "./values.js";

const ON_SAME_VALUE = ["not", "if", "then", "else"];
const ON_INNER_VALUES = [
  ...["items", "contains", "unevaluatedItems"],
  ...["additionalProperties", "propertyNames", "unevaluatedProperties"],
];

export function createAjv(): Ajv2020 {
  return new Ajv2020({
    strict: false,
    meta: false,
    validateSchema: false,
    logger: false,
    allErrors: true,
    messages: false,
    ownProperties: true,
    code: { optimize: false, regExp: Object.assign((text: string) => toRegExp(text), { code: "toRegExp" }) },
  });
}

/** How a subschema is handed to Ajv: one about the same value, or one about a field or item of it. */
export interface Links {
  readonly same: (schema: Located) => Json;
  readonly inner: (schema: Located) => Json;
}

/** The keywords of one schema that are left to Ajv: those that hand a value, or its parts, to other schemas. */
export function ajvKeywords(schema: Located, links: Links): JsonObject {
  const { node } = schema;
  const result: JsonObject = {};
  for (const keyword of ["minContains", "maxContains"]) {
    if (node[keyword] !== undefined) result[keyword] = Number(node[keyword]);
  }
  if (node.dependentRequired !== undefined) result.dependentRequired = node.dependentRequired;
  const linkFor = (keyword: string): Links["same"] =>
    [...ON_SAME_VALUE, "oneOf", "anyOf", "dependentSchemas"].includes(keyword) ? links.same : links.inner;
  for (const keyword of [...ON_SAME_VALUE, ...ON_INNER_VALUES]) {
    if (node[keyword] !== undefined) result[keyword] = linkFor(keyword)(schemaAt(schema, keyword));
  }
  for (const keyword of ["oneOf", "anyOf", "prefixItems"]) {
    if (Array.isArray(node[keyword])) result[keyword] = schemasIn(schema, keyword).map(linkFor(keyword));
  }
  for (const keyword of ["properties", "patternProperties", "dependentSchemas"]) {
    const map = node[keyword];
    if (!isObject(map)) continue;
    const entries = Object.keys(map).map((key) => [key, linkFor(keyword)(schemaAt(schema, keyword, key))]);
    result[keyword] = Object.fromEntries(entries) as JsonObject;
  }
  if (declaredBy(node).includes("__proto__")) {
    // Ajv passes over a property of this name, but not over a pattern for it.
    const patterns = isObject(result.patternProperties) ? result.patternProperties : {};
    result.patternProperties = { ...patterns, "^__proto__$": getOwn(result.properties, "__proto__") ?? true };
  }
  return result;
}
