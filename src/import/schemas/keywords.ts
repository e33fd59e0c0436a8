// One spelling for each keyword that has several, in the style of OpenAPI 3.1.
import { canonical, isObject, listAt, type JsonObject } from "../../json/json.js";
import { isCommentary } from "../../schema/annotations.js";
import { respellAs31 } from "../../schema/translate.js";
import { coversType, typesOfValues, withoutKeys } from "./merge.js";

/** What each keyword means when it is absent. */
const IMPLIED = new Map(
  Object.entries({
    "[]": ["required"],
    "{}": ["properties", "items", "additionalProperties"],
    "0": ["minItems", "minLength", "minProperties"],
    false: ["uniqueItems", "readOnly", "writeOnly", "deprecated", "nullable"],
    '""': ["description", "title"],
  }).flatMap(([value, keys]) => keys.map((key) => [key, value])),
);

export interface SpellingRules {
  readonly isOpenApi30: boolean;
  /** `unevaluatedProperties` and `unevaluatedItems` tell a keyword that admits everything from an absent one. */
  readonly hasUnevaluated: boolean;
}

/** Beside values that all have it, `type` says nothing. */
export function withoutImpliedType(schema: JsonObject): JsonObject {
  const values = listAt(schema, "enum");
  const isImplied = typesOfValues(values).every((type) => coversType(listAt(schema, "type"), type));
  return values.length > 0 && isImplied ? withoutKeys(schema, (key) => key === "type") : schema;
}

export function respelt(written: JsonObject, { isOpenApi30, hasUnevaluated }: SpellingRules): JsonObject {
  const schema = withoutKeys(written, (key) => {
    const value = written[key] ?? null;
    if (key === "items" || key === "additionalProperties") {
      if (hasUnevaluated) return false;
      if (value === true) return true;
    }
    const isSmall = !isObject(value) || Object.keys(value).length === 0;
    return IMPLIED.has(key) && isSmall && IMPLIED.get(key) === canonical(value);
  });
  if (isOpenApi30 && "$ref" in schema) {
    // 3.0 ignores what stands beside a `$ref`, so a dictionary must not put it into force.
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
