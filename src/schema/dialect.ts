import { canonical, isObject, type Json, type JsonObject } from "../json/json.js";
import type { OpenApiVersion } from "../spec/version.js";

/** The forms that OpenAPI 3.0 and 3.1 write differently. `translate.ts` converts between them. */
export interface Dialect {
  readonly openapi: string;
  /** Whether keywords beside a `$ref` count. */
  readonly allowsRefSiblings: boolean;
  nullSchema(): JsonObject;
  /** Lets a schema that has a `type` take `null` too. */
  allowNull(schema: JsonObject): void;
  example(value: Json): [keyword: string, value: Json];
}

const OPENAPI_30: Dialect = {
  openapi: "3.0.3",
  allowsRefSiblings: false,
  // In 3.0.3 `nullable` needs a `type` beside it, and an `enum` must list `null` too.
  nullSchema: () => ({ type: "object", nullable: true, enum: [null] }),
  allowNull(schema) {
    schema.nullable = true;
  },
  example: (value) => ["example", value],
};

const OPENAPI_31: Dialect = {
  openapi: "3.1.0",
  allowsRefSiblings: true,
  nullSchema: () => ({ type: "null" }),
  allowNull(schema) {
    schema.type = [schema.type ?? "object", "null"];
  },
  example: (value) => ["examples", [value]],
};

export const DIALECTS: Record<OpenApiVersion, Dialect> = { "3.0": OPENAPI_30, "3.1": OPENAPI_31 };

export function isNullSchema(schema: Json | undefined): boolean {
  if (!isObject(schema)) return false;
  return schema.type === "null" || (Array.isArray(schema.enum) && canonical(schema.enum) === "[null]");
}

/** The types that a schema names, without `null`, which only says whether it is nullable. */
export function namedTypes({ type }: JsonObject): string[] {
  const names = [type].flat().filter((name) => typeof name === "string");
  return [...new Set(names)].filter((name) => name !== "null");
}

export function namesNull({ type }: JsonObject): boolean {
  return Array.isArray(type) ? type.includes("null") || type.includes(null) : type === "null";
}
