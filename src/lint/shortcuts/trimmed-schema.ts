// Ajv compiles the whole schema of a wrong example, and the fault lies in one corner of it. So the parts that
// the example passes or never reaches are emptied first, which changes none of Ajv's errors.
//
//   { properties: { id: { type: integer }, owner: {…}, tags: {…} } }, for the example { id: "7", owner: {…} }
//   becomes { properties: { id: { type: integer }, owner: {} } }
import { entriesAt, getOwn, isObject, setOwn, type Json, type JsonObject } from "../../json/json.js";
import { HIDDEN_BY } from "../../schema/direction.js";
import type { PlainSchemas } from "./plain-schema.js";

export class SchemaTrimmer {
  constructor(
    private readonly plain: PlainSchemas,
    private readonly accepts: (schema: JsonObject, value: Json) => boolean | undefined,
  ) {}

  /** Trims a schema to a smaller one that gives `values` the same errors. Its `$ref`s must be inlined. */
  trim(schema: JsonObject, values: readonly Json[]): JsonObject {
    // Ajv refuses a `nullable` that has no `type`, whatever the subschemas beside it are.
    const others = { ...schema };
    delete others.nullable;
    if (!this.plain.isWellFormed(others)) return schema;
    const trimmed = { ...schema };
    const records = values.filter(isObject);
    if (isObject(schema.properties)) trimmed.properties = this.#properties(schema, records);
    if (isObject(schema.items)) trimmed.items = this.#part(schema.items, values.filter(Array.isArray).flat());
    if (isObject(schema.additionalProperties)) {
      const others = records.flatMap((record) =>
        Object.entries(record).filter(([name]) => getOwn(schema.properties, name) === undefined),
      );
      trimmed.additionalProperties = this.#part(
        schema.additionalProperties,
        others.map(([, value]) => value),
      );
    }
    for (const keyword of ["allOf", "oneOf"]) {
      const branches = schema[keyword];
      if (Array.isArray(branches)) trimmed[keyword] = branches.map((branch) => this.#part(branch, values));
    }
    // No branch of an `anyOf` is emptied, or Ajv would not compile the others, and would miss a malformed
    // one.
    if (Array.isArray(schema.anyOf))
      trimmed.anyOf = schema.anyOf.map((branch) => (isObject(branch) ? this.trim(branch, values) : branch));
    return trimmed;
  }

  #properties(schema: JsonObject, records: readonly JsonObject[]): JsonObject {
    const properties: JsonObject = {};
    for (const [name, property] of entriesAt(schema, "properties")) {
      // Inherited keys such as `constructor` are read as fields too, because Ajv reads them so.
      const values = records.map((record) => record[name]).filter((value) => value !== undefined);
      const part = this.#part(property, values);
      const isNeeded = values.length > 0 || !isObject(part) || Object.keys(part).length > 0;
      if (isNeeded) setOwn(properties, name, part);
    }
    return properties;
  }

  #part(schema: Json, values: readonly Json[]): Json {
    if (!isObject(schema)) return schema;
    const isPassed = this.plain.standsAlone(schema) && values.every((value) => this.accepts(schema, value));
    if (!isPassed) return this.trim(schema, values);
    // `readOnly` and `writeOnly` stay, since Spectral reads them to see which required fields may be missing.
    const flags = Object.values(HIDDEN_BY).filter((flag) => schema[flag] === true);
    return Object.fromEntries(flags.map((flag) => [flag, true]));
  }
}
