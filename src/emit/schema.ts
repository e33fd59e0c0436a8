import type { Enum, ListType, Scalar, Type } from "../dictionary/model.js";
import { textOf } from "../findings/source.js";
import type { JsonObject } from "../json/json.js";
import { typeOfValue } from "../schema/values.js";
import { JSON_TYPE } from "../spec/media-types.js";
import { choiceSchema } from "./choice.js";
import { put, schemaPointer, tracedList, type Context } from "./context.js";
import { extensible, withNotes } from "./keywords.js";
import { dropType, withoutLooseNull } from "./loose.js";
import { recordSchema } from "./record.js";

function scalarSchema(context: Context, { type, format, content }: Scalar, name: string): JsonObject {
  if (content) return { type, contentMediaType: JSON_TYPE, contentSchema: schemaOf(context, content, name) };
  if (type === "any") return {};
  if (type === "null") return context.dialect.nullSchema();
  // `additionalProperties` is written, or some generators would read a free-form object as an empty one.
  if (type === "object") return { type, additionalProperties: true };
  return format === undefined ? { type } : { type, format };
}

function enumSchema(context: Context, { values }: Enum): JsonObject {
  const kinds = new Set(values.flatMap(({ value }) => (value === null ? [] : typeOfValue(value))));
  // With `language: 2`, a value written as `1.0` gives the enum the type `number`, though it equals `1`.
  const hasPoint =
    context.dictionary.language > 1 &&
    kinds.has("integer") &&
    values.some(({ span }) => /^-?\d+\./.test(textOf(span)));
  if (hasPoint) kinds.add("number");
  if (kinds.has("number")) kinds.delete("integer");
  const [type] = kinds;
  const schema: JsonObject = type !== undefined && kinds.size === 1 ? { type } : {};
  if (schema.type && values.some(({ value }) => value === null)) context.dialect.allowNull(schema);
  schema.enum = tracedList(context, values);
  if (values.some(({ description }) => description !== undefined)) {
    const descriptions = values.map(({ description, span }) => description ?? { value: "", span });
    schema["x-enum-descriptions"] = tracedList(context, descriptions);
  }
  return schema;
}

function listSchema(context: Context, { item, min, max }: ListType, name: string): JsonObject {
  const schema: JsonObject = { type: "array", items: schemaOf(context, item, name) };
  if (min > 0) schema.minItems = min;
  if (max < Infinity) schema.maxItems = max;
  return schema;
}

function bareSchema(context: Context, type: Type, name: string): JsonObject {
  switch (type.kind) {
    case "scalar":
      return scalarSchema(context, type, name);
    case "enum":
      return enumSchema(context, type);
    case "reference":
      return { $ref: schemaPointer(context, type.rule) };
    case "list":
      return listSchema(context, type, name);
    case "record":
      return recordSchema(context, type);
    case "choice":
      return choiceSchema(context, type, name);
  }
}

/** Writes a type as a schema. `name` is that of the rule or field that holds the type. */
export function schemaOf(context: Context, type: Type, name: string): JsonObject {
  const { loose } = type.notes ?? {};
  const filled = withoutLooseNull(context, type);
  let schema =
    filled && filled.notes !== type.notes
      ? schemaOf(context, filled, name)
      : bareSchema(context, filled ?? type, name);
  if (filled && !loose?.ref) schema = extensible(context, schema, type.span);
  if (filled) put(context, schema, "nullable", true, loose?.null ?? type.span);
  if (loose?.type) dropType(schema);
  return withNotes(context, context.origins.mark(schema, type.span), type, name);
}
