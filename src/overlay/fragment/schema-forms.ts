// Reads the forms in which a schema holds a reference or admits `null`, in either version.
import { isObject, type Json, type JsonObject } from "../../json/json.js";
import { valueAt, type Path } from "../../json/pointer.js";
import { isNullSchema } from "../../schema/dialect.js";
import { resolveRef } from "../../spec/resolve.js";

/** The keywords that apply other schemas to the same value. `nullable` has no effect on those schemas. */
export const COMPOSITION = ["$ref", "allOf", "anyOf", "oneOf", "not"];
/**
 * The most `$ref`s that are followed in a row. Real specs have fewer, and the limit keeps many patches on a
 * long chain fast.
 */
const LONGEST_CHAIN = 32;

/** The `X` of `anyOf: [X, null]`, if `X` has no keywords but `$ref`, `allOf`, `anyOf`, `oneOf` and `not`. */
export function nonNullBranch({ anyOf }: JsonObject): JsonObject | undefined {
  if (!Array.isArray(anyOf) || anyOf.length !== 2) return undefined;
  const [branch, other] = anyOf;
  if (!isObject(branch) || !isNullSchema(other)) return undefined;
  return Object.keys(branch).every((key) => COMPOSITION.includes(key)) ? branch : undefined;
}

/**
 * The `X` of `allOf: [X, { not }]`, where the `not` excludes other branches' values. Any other branch is
 * returned as it is.
 */
export function branchBehindGuard(branch: Json): Json {
  if (!isObject(branch) || !Array.isArray(branch.allOf)) return branch;
  const [inner, ...guards] = branch.allOf;
  const isGuarded = guards.length > 0 && guards.every((guard) => isObject(guard) && "not" in guard);
  return isGuarded && inner !== undefined ? inner : branch;
}

export function bareReference(schema: Json | undefined): string | undefined {
  const isBare = isObject(schema) && Object.keys(schema).length === 1;
  return isBare && typeof schema.$ref === "string" ? schema.$ref : undefined;
}

/**
 * The `$ref` that a schema stands for, also inside `allOf` or `anyOf: [X, null]`, and the keys that lead to
 * it. In an `allOf` of several schemas, the first counts only if its `$ref` is `known`.
 */
export function referenceOf(schema: JsonObject, known?: Json): { ref: string; keys: Path } | undefined {
  if (typeof schema.$ref === "string") return { ref: schema.$ref, keys: ["$ref"] };
  const [first, ...others] = Array.isArray(schema.allOf) ? schema.allOf : [];
  const ref = bareReference(first);
  if (ref !== undefined && (others.length === 0 || ref === known)) return { ref, keys: ["allOf", 0, "$ref"] };
  const branch = nonNullBranch(schema);
  const inner = branch && referenceOf(branch, known);
  return inner && { ref: inner.ref, keys: ["anyOf", 0, ...inner.keys] };
}

/** A schema, then the target of its `$ref`, then that one's target, and so on. */
export function schemasBehind(root: JsonObject, schema: Json | undefined): JsonObject[] {
  const chain: JsonObject[] = [];
  while (isObject(schema) && chain.length < LONGEST_CHAIN) {
    chain.push(schema);
    const ref = referenceOf(schema)?.ref;
    const path = ref === undefined ? undefined : resolveRef(root, ref, []);
    schema = path && valueAt(root, path);
  }
  return chain;
}
