import type { Json, JsonObject } from "../json/json.js";
import type { OpenApiVersion } from "../spec/version.js";

/** All that OpenAPI 3.0 and 3.1 write differently. */
export interface Dialect {
  readonly openapi: string;
  /** Whether keywords beside a `$ref` count. */
  readonly allowsRefSiblings: boolean;
  nullSchema(): JsonObject;
  /** Lets a schema that has a `type` take `null` too. */
  allowNull(schema: JsonObject): void;
  example(value: Json): [keyword: string, value: Json];
  /** Rewrites `exclusiveMinimum` and `exclusiveMaximum`, given as numbers; returns the keywords that it moved. */
  spellExclusiveBounds(schema: JsonObject): [from: string, to: string][];
}

const BOUNDS = [
  ["exclusiveMinimum", "minimum", 1],
  ["exclusiveMaximum", "maximum", -1],
] as const;

const OPENAPI_30: Dialect = {
  openapi: "3.0.3",
  allowsRefSiblings: false,
  // In 3.0.3 `nullable` needs a `type` beside it, and an `enum` must list `null` too.
  nullSchema: () => ({ type: "object", nullable: true, enum: [null] }),
  allowNull(schema) {
    schema.nullable = true;
  },
  example: (value) => ["example", value],
  spellExclusiveBounds: (schema) =>
    BOUNDS.flatMap(([exclusive, inclusive, sign]): [string, string][] => {
      const [open, closed] = [schema[exclusive], schema[inclusive]];
      if (open === undefined) return [];
      if (closed !== undefined && sign * Number(closed) > sign * Number(open)) {
        Reflect.deleteProperty(schema, exclusive);
        return [];
      }
      Object.assign(schema, { [inclusive]: open, [exclusive]: true });
      return [[exclusive, inclusive]];
    }),
};

const OPENAPI_31: Dialect = {
  openapi: "3.1.0",
  allowsRefSiblings: true,
  nullSchema: () => ({ type: "null" }),
  allowNull(schema) {
    schema.type = [schema.type ?? "object", "null"];
  },
  example: (value) => ["examples", [value]],
  spellExclusiveBounds: () => [],
};

export const DIALECTS: Record<OpenApiVersion, Dialect> = { "3.0": OPENAPI_30, "3.1": OPENAPI_31 };
