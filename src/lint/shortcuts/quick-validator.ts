import { getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import { brokenValueKeywords } from "../../schema/keywords.js";
import { isRefObject, type ReferenceGraph } from "../references/graph.js";
import { PlainSchemas, type Draft } from "./plain-schema.js";

const MAX_DEPTH = 500;
/** Choices of choices can take exponential time. */
const MAX_STEPS = 2_000_000;
const UNSURE = new Error("Only Ajv can tell.");

/**
 * Gives Ajv's verdict without compiling anything. Spectral compiles each example's schema anew, which is
 * most of its time; most examples are valid and need no message.
 */
export class QuickValidator {
  readonly #plain: PlainSchemas;

  #steps = 0;

  constructor(
    private readonly graph: ReferenceGraph,
    dialect: Draft,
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
    while (isRefObject(node) && this.#steps++ < MAX_STEPS) node = this.graph.targetOf(node)?.value;
    if (!isObject(node) || this.#steps++ >= MAX_STEPS) throw UNSURE;
    return node;
  }

  #accepts(node: Json | undefined, value: Json, depth: number): boolean {
    if (depth > MAX_DEPTH) throw UNSURE;
    const schema = this.#resolve(node);
    // Ajv honours `nullable` in every draft.
    const broken = brokenValueKeywords(schema, value, "3.0");
    // Spectral has its own version of some formats, so a value that fails only one is left to it.
    if (broken.join() === "format") throw UNSURE;
    if (broken.length > 0) return false;
    const fitsItems = (item: Json): boolean => this.#accepts(schema.items, item, depth + 1);
    if (Array.isArray(value) && schema.items !== undefined && !value.every(fitsItems)) return false;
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

  #acceptsFields(schema: JsonObject, fields: JsonObject, depth: number): boolean {
    const { required, properties, additionalProperties: others } = schema;
    for (const name of (required ?? []) as string[]) {
      if (Object.hasOwn(fields, name)) continue;
      // Spectral lets a request lack a read-only field, and a response a write-only one.
      const { readOnly, writeOnly } = this.#resolve(getOwn(properties, name) ?? {});
      if (readOnly === true || writeOnly === true) throw UNSURE;
      return false;
    }
    return Object.keys(fields).every((name) => {
      const field = getOwn(properties, name) ?? others ?? true;
      return typeof field === "boolean" ? field : this.#accepts(field, fields[name] ?? null, depth);
    });
  }
}
