import { memo } from "../../json/collections.js";
import { areDistinct, isObject, type Json, type JsonObject } from "../../json/json.js";
import { isPattern } from "../../schema/patterns.js";
import { isRefObject, type ReferenceGraph } from "../references/graph.js";

/** The JSON Schema draft by which schemas are checked: 4 for OpenAPI 3.0, and 2020-12 for 3.1. */
export type SchemaDraft = "draft4" | "draft2020";

type Check = (value: Json, schema: JsonObject, dialect: SchemaDraft) => boolean;

const TYPES: readonly Json[] = ["string", "number", "integer", "boolean", "object", "array", "null"];

const isAnything = (): boolean => true;
const isText = (value: Json): boolean => typeof value === "string";
const isFlag = (value: Json): boolean => typeof value === "boolean";
const isCount = (value: Json): boolean => Number.isInteger(value) && Number(value) >= 0;
const isList = (value: Json): value is Json[] => Array.isArray(value) && value.length > 0;
const isSet = (value: Json): value is Json[] => isList(value) && areDistinct(value);
const isNameSet = (value: Json): boolean => isSet(value) && value.every(isText);

function isExclusive(bound: string): Check {
  return (value, schema, dialect) =>
    dialect === "draft4" ? isFlag(value) && bound in schema : Number.isFinite(value);
}

function each(keywords: string, check: Check): [string, Check][] {
  return keywords.split(" ").map((keyword) => [keyword, check]);
}

const WELL_FORMED = new Map<string, Check>([
  ...each("default example const discriminator xml externalDocs", isAnything),
  ...each("title description format", isText),
  ...each("contentEncoding contentMediaType", (value, _, draft) => draft === "draft2020" && isText(value)),
  ...each("readOnly writeOnly deprecated uniqueItems", isFlag),
  ...each("minLength maxLength minItems maxItems minProperties maxProperties", isCount),
  ...each("minimum maximum", Number.isFinite),
  ...each("properties items not", isObject),
  ...each("allOf anyOf oneOf", isList),
  ["type", (value) => TYPES.includes(value) || (isSet(value) && value.every((type) => TYPES.includes(type)))],
  [
    "nullable",
    (value, { type }, draft) =>
      draft === "draft4" && isFlag(value) && typeof type === "string" && type !== "null",
  ],
  ["enum", isSet],
  ["examples", Array.isArray],
  ["required", isNameSet],
  ["additionalProperties", (value) => isFlag(value) || isObject(value)],
  ["exclusiveMinimum", isExclusive("minimum")],
  ["exclusiveMaximum", isExclusive("maximum")],
  ["multipleOf", (value) => Number.isFinite(value) && Number(value) > 0],
  ["pattern", isPattern],
  ["if", (value, schema, draft) => draft === "draft2020" && isObject(value) && "then" in schema],
  ["then", (value, schema) => value === false && "if" in schema],
  [
    "dependentRequired",
    (value, _, draft) => draft === "draft2020" && isObject(value) && Object.values(value).every(isNameSet),
  ],
]);

function subschemasOf(schema: JsonObject): Json[] {
  const { properties, items, not, additionalProperties, allOf, anyOf, oneOf } = schema;
  const single = [items, not, schema.if, additionalProperties].filter(isObject);
  const lists = [allOf, anyOf, oneOf, isObject(properties) && Object.values(properties)];
  return (single as Json[]).concat(...lists.filter(Array.isArray));
}

/** Recognizes "plain" schemas: those that Ajv compiles without complaint, and reads as our checker does. */
export class PlainSchemas {
  readonly #known = new Set<Json>();
  readonly #alone = new Map<Json, boolean>();

  constructor(
    private readonly graph: ReferenceGraph,
    private readonly dialect: SchemaDraft,
  ) {}

  has(schema: Json): boolean {
    const reached = new Set([schema]);
    for (const node of reached) {
      if (this.#known.has(node)) continue;
      if (isRefObject(node)) reached.add(this.graph.targetOf(node)?.value ?? null);
      else if (isObject(node) && this.isWellFormed(node))
        for (const sub of subschemasOf(node)) reached.add(sub);
      else return false;
    }
    for (const node of reached) this.#known.add(node);
    return true;
  }

  /** Whether a schema has no `$ref` in it, and Ajv reads all of it as our checker does. */
  standsAlone(schema: Json): boolean {
    return memo(
      this.#alone,
      schema,
      () =>
        isObject(schema) &&
        this.isWellFormed(schema) &&
        subschemasOf(schema).every((sub) => this.standsAlone(sub)),
    );
  }

  /** Whether Ajv reads a schema's own keywords as our checker does, whatever its subschemas are. */
  isWellFormed(schema: JsonObject): boolean {
    return Object.keys(schema).every(
      (keyword) =>
        WELL_FORMED.get(keyword)?.(schema[keyword] ?? null, schema, this.dialect) ?? keyword.startsWith("x-"),
    );
  }
}
