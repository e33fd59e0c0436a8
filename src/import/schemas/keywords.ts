// Gives one spelling, in the style of OpenAPI 3.1, to each schema keyword that has several.
//   { type: string, nullable: true, minLength: 0 }  becomes  { type: [string, "null"] }  (from 3.0)
//   { type: string, const: a }                      becomes  { enum: [a] }
import { canonical, entriesAt, isObject, listAt, type JsonObject } from "../../json/json.js";
import { isCommentary } from "../../schema/annotations.js";
import { respellAs31 } from "../../schema/translate.js";
import { referredName, refTo } from "../../spec/components.js";
import { mappedRef } from "../../spec/references.js";
import { typesOfValues, withoutKeys } from "./merge.js";

/** The default of each keyword, as canonical JSON. A keyword with this value can be dropped. */
const IMPLIED = new Map(
  Object.entries({
    "[]": ["required"],
    "{}": ["properties", "items", "additionalProperties"],
    "0": ["minItems", "minLength", "minProperties"],
    false: ["uniqueItems", "readOnly", "writeOnly", "deprecated", "nullable"],
    '""': ["title", "format"],
  }).flatMap(([value, keys]) => keys.map((key) => [key, value])),
);

export interface SpellingRules {
  readonly isOpenApi30: boolean;
  /**
   * Whether the spec uses `unevaluatedProperties` or `unevaluatedItems`, for which `items: {}` differs from
   * none.
   */
  readonly hasUnevaluated: boolean;
}

/**
 * Drops a `type` that the `enum` implies. `number` stays beside whole numbers, or generators would make
 * integers.
 */
export function withoutImpliedType(schema: JsonObject): JsonObject {
  const types = typesOfValues(listAt(schema, "enum"));
  const isImplied = types.every(
    (type) => listAt(schema, "type").includes(type) || (type === "integer" && types.includes("number")),
  );
  return types.length > 0 && isImplied ? withoutKeys(schema, (key) => key === "type") : schema;
}

/**
 * Rewrites a discriminator's `mapping` to component names, and drops entries such as `Dog: Dog`, which are
 * implied.
 */
function withPlainMapping(discriminator: JsonObject): JsonObject {
  const pairs = entriesAt(discriminator, "mapping")
    .map(([tag, target]) => [tag, referredName({ $ref: mappedRef(String(target)) }) ?? target] as const)
    .filter(([tag, name]) => tag !== name);
  return {
    ...withoutKeys(discriminator, (key) => key === "mapping"),
    ...(pairs.length > 0 && { mapping: Object.fromEntries(pairs) }),
  };
}

export function respelt(written: JsonObject, { isOpenApi30, hasUnevaluated }: SpellingRules): JsonObject {
  const schema = withoutKeys(written, (key) => {
    const value = written[key] ?? null;
    if (key === "items" || key === "additionalProperties") {
      if (hasUnevaluated) return false;
      if (value === true) return true;
    }
    if (key === "description" && typeof value === "string") return value.trim() === "";
    const isSmall = !isObject(value) || Object.keys(value).length === 0;
    return IMPLIED.has(key) && isSmall && IMPLIED.get(key) === canonical(value);
  });
  const name = referredName(schema);
  if (name !== undefined) schema.$ref = refTo({ section: "schemas", name });
  if (isObject(schema.discriminator)) schema.discriminator = withPlainMapping(schema.discriminator);
  if (isOpenApi30 && "$ref" in schema) {
    // 3.0 ignores keywords beside a `$ref`, so they are set aside, or the dictionary would put them into
    // force.
    const besideRef = withoutKeys(schema, (key) => key === "$ref" || isCommentary(key));
    if (Object.keys(besideRef).length > 0)
      return { ...withoutKeys(schema, (key) => Object.hasOwn(besideRef, key)), besideRef };
  }
  if (typeof schema.type === "string") schema.type = [schema.type];
  if (schema.const !== undefined && !("enum" in schema)) {
    schema.enum = [schema.const];
    delete schema.const;
  }
  if (isOpenApi30) respellAs31(schema);
  if (canonical(schema.type ?? null) === '["null"]') schema.enum ??= [null];

  const [example, another] = listAt(schema, "examples");
  if (example !== undefined && another === undefined && !("example" in schema)) {
    schema.example = example;
    delete schema.examples;
  }
  return withoutImpliedType(schema);
}
