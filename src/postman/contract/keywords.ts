// Translates single keywords to draft 7. Ajv turns a schema into code, so each argument's type is checked.
import { entriesAt, holdsBigInteger, type JsonObject } from "../../json/json.js";
import { declaredFields } from "../../schema/members.js";
import { branchesIn, partsOf, schemaAt, schemasIn } from "../../schema/parts.js";
import { isPattern } from "../../schema/patterns.js";
import { BOUND_KEYWORDS, boundOf, isNumeric, listedBy, typesOf } from "../../schema/values.js";
import type { Located } from "../../spec/resolve.js";
import { versionOf } from "../../spec/version.js";
import type { ExportContext } from "../context.js";

const JSON_TYPES = ["object", "array", "string", "number", "integer", "boolean", "null"];
const COUNTS = ["Length", "Items", "Properties"].flatMap((noun) => [`min${noun}`, `max${noun}`]);
const isFiniteNumber = (value: unknown): boolean => isNumeric(value) && Number.isFinite(Number(value));

export function reportUnchecked(context: ExportContext, { path }: Located, keyword: string): void {
  const message = `The contract test does not check \`${keyword}\` in full, because Postman's sandbox cannot.`;
  context.note([...path, keyword], message, "Check such responses with `ebnf-openapi validate`.");
}

/** Translates the keywords of a schema that hold no subschema, such as `type`, `enum` and the limits. */
export function valueKeywords(context: ExportContext, schema: Located): JsonObject {
  const { node } = schema;
  const result: JsonObject = {};
  const types = typesOf(node, versionOf(context.root));
  if (types?.length && types.every((type) => JSON_TYPES.includes(type))) result.type = [...new Set(types)];
  else if (types) reportUnchecked(context, schema, "type");
  if (node.const !== undefined) result.const = node.const;
  const values = listedBy({ enum: node.enum ?? null });
  if (values) Object.assign(result, values.length > 0 ? { enum: values } : { not: {} });
  for (const { side, limit, exclusive } of BOUND_KEYWORDS.flatMap(
    (keyword) => boundOf(node, keyword) ?? [],
  )) {
    const keyword = BOUND_KEYWORDS[(side === "lower" ? 0 : 2) + Number(exclusive)] ?? "";
    if (isFiniteNumber(limit)) result[keyword] = limit;
  }
  for (const keyword of [...COUNTS, "multipleOf"])
    if (isFiniteNumber(node[keyword])) result[keyword] = Number(node[keyword]);
  if (node.uniqueItems === true) result.uniqueItems = true;
  if (typeof node.format === "string" && /^[a-z][a-z\d-]*$/.test(node.format)) result.format = node.format;
  // A keyword with an integer past 2^53 is reported as unchecked. The sandbox reads every number as a float,
  // so it cannot tell such an integer from its neighbours.
  for (const keyword of ["enum", "const", "exclusiveMinimum", "exclusiveMaximum"])
    if (holdsBigInteger(node[keyword] ?? null)) reportUnchecked(context, schema, keyword);
  if (node.pattern !== undefined && isPattern(node.pattern)) result.pattern = node.pattern;
  else if (node.pattern !== undefined) reportUnchecked(context, schema, "pattern");
  if (Number(node.minContains) > 1) reportUnchecked(context, schema, "minContains");
  if (node.maxContains !== undefined) reportUnchecked(context, schema, "maxContains");
  return result;
}

/**
 * Approximates `unevaluatedProperties` and `unevaluatedItems`, which draft 7 lacks: a field or item counts as
 * evaluated if any branch has a schema for it, whether or not that branch holds.
 */
export function unevaluatedAsDraft7(
  context: ExportContext,
  schema: Located,
  translate: (schema: Located) => JsonObject,
): JsonObject[] {
  return (["unevaluatedProperties", "unevaluatedItems"] as const).flatMap((keyword): JsonObject[] => {
    if ((schema.node[keyword] ?? true) === true) return [];
    const parts = partsInPlace(context.root, schema);
    if (parts.length > partsOf(context.root, schema).length) reportUnchecked(context, schema, keyword);
    const has = (other: string): boolean =>
      parts.some(({ node }) => other in node && (other !== keyword || node !== schema.node));
    const rest = schema.node[keyword] !== false && translate(schemaAt(schema, keyword));
    const anything = (names: string[]): JsonObject => Object.fromEntries(names.map((name) => [name, {}]));
    if (keyword === "unevaluatedProperties") {
      if (has(keyword) || has("additionalProperties")) return [];
      const patterns = parts.flatMap(({ node }) =>
        entriesAt(node, "patternProperties").map(([pattern]) => pattern),
      );
      return [
        {
          properties: anything(declaredFields(parts)),
          patternProperties: anything(patterns),
          additionalProperties: rest,
        },
      ];
    }
    if (has("contains")) reportUnchecked(context, schema, keyword);
    if (has(keyword) || has("items") || has("contains")) return [];
    const length = Math.max(...parts.map((part) => schemasIn(part, "prefixItems").length));
    return [
      length > 0 ? { items: Array.from({ length }, () => ({})), additionalItems: rest } : { items: rest },
    ];
  });
}

/** Every schema that may apply to the same value, through `$ref`, `allOf`, choices and conditions. */
function partsInPlace(root: JsonObject, schema: Located): Located[] {
  const parts = new Map(partsOf(root, schema).map((part) => [part.node, part]));
  for (const part of parts.values()) {
    const inner = [
      ...branchesIn(part),
      ...["if", "then", "else"]
        .filter((key) => typeof part.node[key] === "object")
        .map((key) => schemaAt(part, key)),
      ...entriesAt(part.node, "dependentSchemas").map(([name]) => schemaAt(part, "dependentSchemas", name)),
    ];
    for (const each of inner.flatMap((one) => partsOf(root, one))) parts.set(each.node, each);
  }
  return [...parts.values()];
}
