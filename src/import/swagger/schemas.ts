import { lineSpan } from "../../findings/source.js";
import { isObject, type Json, type JsonObject } from "../../json/json.js";
import { Origins } from "../../json/origins.js";
import type { Path } from "../../json/pointer.js";
import { isAnnotation } from "../../schema/annotations.js";
import { DIALECTS } from "../../schema/dialect.js";
import { translate } from "../../schema/translate.js";
import { partsAt } from "../../spec/places.js";
import type { Located } from "../../spec/resolve.js";
import { withoutKeys } from "../schemas/merge.js";
import { Conversion } from "./conversion.js";

/** The keys of a Swagger parameter or header that go into its `schema` in OpenAPI 3. */
const VALUE_KEYWORDS =
  "type format items default maximum exclusiveMaximum minimum exclusiveMinimum maxLength minLength pattern maxItems minItems uniqueItems enum multipleOf x-nullable".split(
    " ",
  );

/** Makes a 3.0 schema accept `null`, for Swagger's `x-nullable: true`. */
function allowNull(schema: JsonObject): void {
  if ("type" in schema && !("$ref" in schema)) {
    schema.nullable = true;
    if (Array.isArray(schema.enum) && !schema.enum.includes(null)) schema.enum.push(null);
    return;
  }
  const others = withoutKeys(schema, isAnnotation);
  if (Object.keys(others).length === 0) return;
  for (const key of Object.keys(others)) Reflect.deleteProperty(schema, key);
  schema.anyOf = [others.$ref === undefined ? others : { $ref: others.$ref }, DIALECTS["3.0"].nullSchema()];
}

/**
 * Converts a Swagger schema, with all its subschemas, to OpenAPI 3.0.
 *   { type: file }                      becomes  { type: string, format: binary }
 *   { type: string, x-nullable: true }  becomes  { type: string, nullable: true }
 */
export function convertSchema(conversion: Conversion, written: Json | undefined, at: Path): Json {
  if (!isObject(written)) return written ?? {};
  const schema = structuredClone(written);
  for (const { node, path } of partsAt(schema, "schema", "schema")) {
    Object.assign(node, conversion.keptOf(node));
    if (typeof node.$ref === "string") node.$ref = conversion.schemaRef(node.$ref);
    if (node.type === "file") Object.assign(node, { type: "string", format: "binary" });
    if (typeof node.discriminator === "string") node.discriminator = { propertyName: node.discriminator };
    if (Array.isArray(node.type) || node.type === "null") {
      const origins = new Origins(lineSpan({ path: "", text: "" }, 0));
      translate(node, {}, { version: "3.0", origins, origin: origins.root });
    }
    if (Array.isArray(node.items)) {
      conversion.remark(
        [...at, ...path, "items"],
        "OpenAPI 3.0 has no tuples, so each item may be any of these.",
        "If the order matters, say so in a comment.",
      );
      const items = node.items.map((item, index) =>
        convertSchema(conversion, item, [...at, ...path, "items", index]),
      );
      node.items = items.length > 1 ? { anyOf: items } : (items[0] ?? {});
    }
    const isNullable = node["x-nullable"];
    if (typeof isNullable === "boolean") delete node["x-nullable"];
    if (isNullable === true) allowNull(node);
  }
  return schema;
}

/** The schema of a parameter or a header, which Swagger writes among its other keys. */
export function schemaOfValues(conversion: Conversion, { node, path }: Located): Json {
  const schema = withoutKeys(node, (key) => !VALUE_KEYWORDS.includes(key));
  const withoutFormat = (items: JsonObject, at: Path): JsonObject => {
    const inner = withoutKeys(items, (key) => key === "collectionFormat");
    if (items.type === "array")
      conversion.remark(
        at,
        "OpenAPI 3 cannot say how a list within a list is written.",
        "Describe it in the parameter's comment.",
      );
    return isObject(inner.items) ? { ...inner, items: withoutFormat(inner.items, [...at, "items"]) } : inner;
  };
  if (isObject(schema.items)) schema.items = withoutFormat(schema.items, [...path, "items"]);
  return convertSchema(conversion, schema, path);
}
