import { fullFormats } from "ajv-formats/dist/formats.js";
import { canonical, getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import { BOUND_KEYWORDS, boundOf, isWithin, typeOfValue } from "../../schema/values.js";
import { isReference, type ReferenceGraph } from "../references/graph.js";
import { areDistinct, PlainSchemas, type Dialect } from "./plain-schema.js";

const MAX_DEPTH = 500;
/** Choices of choices can take exponential time. */
const MAX_STEPS = 2_000_000;
const UNSURE = new Error("Only Ajv can tell.");

function isBetween(count: number, least: Json | undefined, most: Json | undefined): boolean {
  return count >= Number(least ?? 0) && count <= Number(most ?? Infinity);
}

function hasType({ type, nullable }: JsonObject, value: Json): boolean {
  if (type === undefined || (value === null && nullable === true)) return true;
  const actual = typeOfValue(value);
  const fits = (name: Json): boolean => name === actual || (name === "number" && actual === "integer");
  return Array.isArray(type) ? type.some(fits) : fits(type);
}

/** Spectral has its own version of these formats, so a value that fails one is left to it. */
function checkFormat(name: Json | undefined, value: string | number): void {
  if (typeof name !== "string" || !Object.hasOwn(fullFormats, name)) return;
  const format: unknown = fullFormats[name as keyof typeof fullFormats];
  const { type = "string", validate = format } = format as { type?: string; validate?: unknown };
  if (format === true || typeof value !== type) return;
  const holds = validate instanceof RegExp ? validate.test(String(value)) : (validate as Predicate)(value);
  if (!holds) throw UNSURE;
}
type Predicate = (value: unknown) => boolean;

function acceptsText(schema: JsonObject, value: string): boolean {
  const { minLength, maxLength, pattern } = schema;
  if ((minLength ?? maxLength) !== undefined && !isBetween([...value].length, minLength, maxLength))
    return false;
  if (typeof pattern === "string" && !new RegExp(pattern).test(value)) return false;
  checkFormat(schema.format, value);
  return true;
}

function acceptsNumber(schema: JsonObject, value: number): boolean {
  const times = value / Number(schema.multipleOf);
  if (!Number.isFinite(value) || Math.abs(times) >= 1e21) throw UNSURE;
  if (schema.multipleOf !== undefined && !Number.isInteger(times)) return false;
  checkFormat(schema.format, value);
  return BOUND_KEYWORDS.every((keyword) => {
    const bound = boundOf(schema, keyword);
    return !bound || isWithin(bound, value);
  });
}

/**
 * Gives Ajv's verdict, as Spectral sets Ajv up, without compiling anything. Spectral compiles each
 * example's schema anew, which is most of its time; most examples are valid and need no message.
 */
export class QuickValidator {
  readonly #plain: PlainSchemas;
  readonly #enums = new Map<Json[], Set<string>>();
  #steps = 0;

  constructor(
    private readonly graph: ReferenceGraph,
    dialect: Dialect,
  ) {
    this.#plain = new PlainSchemas(graph, dialect);
  }

  /** Nothing if it cannot tell. */
  accepts(schema: Json | undefined, value: Json | undefined): boolean | undefined {
    if (schema === undefined || value === undefined || !this.#plain.has(schema)) return undefined;
    this.#steps = 0;
    try {
      return this.#accepts(schema, value, 0);
    } catch (error) {
      if (error === UNSURE) return undefined;
      throw error;
    }
  }

  #resolve(node: Json | undefined): JsonObject {
    while (isReference(node) && this.#steps++ < MAX_STEPS) node = this.graph.targetOf(node)?.value;
    if (!isObject(node) || this.#steps++ >= MAX_STEPS) throw UNSURE;
    return node;
  }

  #accepts(node: Json | undefined, value: Json, depth: number): boolean {
    if (depth > MAX_DEPTH) throw UNSURE;
    const schema = this.#resolve(node);
    if (!hasType(schema, value) || !this.#isListed(schema, value)) return false;
    if (typeof value === "string" && !acceptsText(schema, value)) return false;
    if (typeof value === "number" && !acceptsNumber(schema, value)) return false;
    if (Array.isArray(value) && !this.#acceptsItems(schema, value, depth + 1)) return false;
    if (isObject(value) && !this.#acceptsFields(schema, value, depth + 1)) return false;
    const { allOf, anyOf, oneOf, not } = schema;
    const matches = (branch: Json): boolean => this.#accepts(branch, value, depth + 1);
    return (
      (!Array.isArray(allOf) || allOf.every(matches)) &&
      (!Array.isArray(anyOf) || anyOf.some(matches)) &&
      (!Array.isArray(oneOf) || oneOf.filter(matches).length === 1) &&
      (not === undefined || !matches(not))
    );
  }

  #isListed(schema: JsonObject, value: Json): boolean {
    if (schema.const !== undefined && canonical(schema.const) !== canonical(value)) return false;
    if (!Array.isArray(schema.enum)) return true;
    const listed = this.#enums.get(schema.enum) ?? new Set(schema.enum.map(canonical));
    this.#enums.set(schema.enum, listed);
    return listed.has(canonical(value));
  }

  #acceptsItems(schema: JsonObject, items: Json[], depth: number): boolean {
    return (
      isBetween(items.length, schema.minItems, schema.maxItems) &&
      (schema.uniqueItems !== true || areDistinct(items)) &&
      (schema.items === undefined || items.every((item) => this.#accepts(schema.items, item, depth)))
    );
  }

  #acceptsFields(schema: JsonObject, fields: JsonObject, depth: number): boolean {
    const { required, properties, additionalProperties: others } = schema;
    for (const name of (required ?? []) as string[]) {
      if (Object.hasOwn(fields, name)) continue;
      // Spectral lets a request lack a read-only field, and a response a write-only one.
      const { readOnly, writeOnly } = this.#resolve(getOwn(properties, name) ?? {});
      if (readOnly === true || writeOnly === true) throw UNSURE;
      return false;
    }
    const names = Object.keys(fields);
    if (!isBetween(names.length, schema.minProperties, schema.maxProperties)) return false;
    return names.every((name) => {
      const field = getOwn(properties, name) ?? others ?? true;
      return typeof field === "boolean" ? field : this.#accepts(field, fields[name] ?? null, depth);
    });
  }
}
