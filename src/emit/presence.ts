import type { Condition } from "../dictionary/model.js";
import type { JsonObject } from "../json/json.js";

/** The schema of an object that has at least one of these fields. */
export function hasAnyOf(fields: readonly string[]): JsonObject {
  const [only] = fields;
  if (only !== undefined && fields.length === 1) return { required: [only] };
  return { anyOf: fields.map((field) => ({ required: [field] })) };
}

/** The schema of a `@mutual_exclusion` or `@valid_combinations`. It uses `not`, as 3.0 has no `if`. */
export function conditionSchema(condition: Condition): JsonObject {
  if (condition.kind === "exclusion") {
    const { fields } = condition;
    const pairs = fields.flatMap((first, at) =>
      fields.slice(at + 1).map((second) => ({ required: [first, second] })),
    );
    return { not: pairs.length === 1 ? (pairs[0] as JsonObject) : { anyOf: pairs } };
  }
  const { when, is, then, allowed } = condition;
  const others: JsonObject = allowed.length > 0 ? { not: { enum: [...allowed] } } : {};
  return { not: { required: [when, then], properties: { [when]: { enum: [is] }, [then]: others } } };
}
