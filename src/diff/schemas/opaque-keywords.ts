import { canonical } from "../../json/json.js";
import { annotationKeywords } from "../../schema/annotations.js";
import { schemaAt } from "../../schema/parts.js";
import { BOUND_KEYWORDS } from "../../schema/values.js";
import { KEYWORDS_WITH_SCHEMAS, placeBelow } from "../../spec/places.js";
import type { SchemaLookup, Opaque, Schema } from "./schema.js";

/** The schema keywords whose meaning `diff` interprets. */
const COMPARED = new Set([
  ...["$ref", "$dynamicRef", "allOf", "anyOf", "oneOf", "not", "discriminator"],
  ...["if", "then", "else", "dependentRequired", "dependentSchemas"],
  ...["type", "nullable", "enum", "const", ...annotationKeywords("default", "use")],
  ...["properties", "required", "additionalProperties", "minProperties", "maxProperties"],
  ...["items", "minItems", "maxItems", "uniqueItems"],
  ...["minLength", "maxLength", "pattern", "format", "contentEncoding", "contentMediaType"],
  ...[...BOUND_KEYWORDS, "multipleOf"],
]);
/** The schema keywords that `diff` ignores, since no client depends on them. */
const IGNORED = new Set([
  ...annotationKeywords("prose", "sample"),
  ...["$schema", "$vocabulary", "$id", "$anchor", "$dynamicAnchor", "$defs", "definitions"],
]);
/** The other keywords that hold several schemas, with draft 4's `dependencies`. */
const HOLDS_SCHEMAS = [...KEYWORDS_WITH_SCHEMAS, "dependencies"].filter(
  (key) => !COMPARED.has(key) && !IGNORED.has(key),
);

/**
 * The keywords of a schema that `diff` neither interprets nor ignores. It only checks that they are
 * unchanged.
 */
export function opaqueKeywords(schema: Schema, link: SchemaLookup): Opaque[] {
  const entries = Object.entries(schema.node).sort(([a], [b]) => (a < b ? -1 : 1));
  return entries.flatMap(([keyword, value]): Opaque | [] => {
    const child = (...keys: string[]): Schema => link(schemaAt(schema, keyword, ...keys));
    // A list under `items` holds schemas too, since it is an older draft's `prefixItems`.
    if (HOLDS_SCHEMAS.includes(keyword) || (keyword === "items" && Array.isArray(value))) {
      const members = Object.entries(value ?? {}).sort(([a], [b]) => (a < b ? -1 : 1));
      const data = canonical(members.map(([key, member]) => (Array.isArray(member) ? [key, member] : key)));
      return { keyword, data, schemas: members.map(([key]) => child(key)) };
    }
    if (COMPARED.has(keyword) || IGNORED.has(keyword) || /^x-/i.test(keyword)) return [];
    if (placeBelow("schema", keyword) !== "schema") return { keyword, data: canonical(value), schemas: [] };
    if (!keyword.startsWith("unevaluated")) return { keyword, data: "", schemas: [child()] };
    // What `unevaluated…` means depends on its siblings, so the whole schema is compared unless they are
    // simple.
    const isTied = keyword === "unevaluatedItems" || schema.choices.some(({ conditional }) => conditional);
    return { keyword, data: "", schemas: isTied ? [schema, child()] : [child()] };
  });
}
