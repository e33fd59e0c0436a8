import type { Json } from "../../json/json.js";
import { isNumeric, typeOfValue } from "../../schema/values.js";
import type { Located } from "../../spec/resolve.js";
import type { Side } from "../side.js";
import type { Kind, Limit } from "./limits.js";

export interface SchemaChoice {
  readonly keyword: "oneOf" | "anyOf";
  readonly branches: readonly Schema[];
  /** The keyword that was rewritten as this choice, such as `if`. Absent for a real `oneOf` or `anyOf`. */
  readonly conditional?: string;
  /** The `propertyName` of the choice's discriminator. */
  readonly tag?: string;
  /**
   * Set if the branches inherit from the schema that holds the choice. For each branch, it lists the branch
   * itself and the subtypes that it inherits from.
   */
  readonly lineages?: readonly (readonly Schema[])[];
}

/** Gives the `Schema` for a place in the spec. Its keywords may be filled in later. */
export type SchemaLookup = (at: Located) => Schema;

/** A keyword that `diff` does not interpret, and only checks for equality. */
export interface Opaque {
  readonly keyword: string;
  readonly data: string;
  readonly schemas: readonly Schema[];
}

/** A schema's own keywords, in one form for 3.0 and 3.1 that does not depend on component names. */
export interface Schema extends Located {
  readonly id: number;
  readonly side: Side;
  kinds?: readonly Kind[];
  /** The values of `enum` and `const`, keyed by their canonical JSON. If these are set, `kinds` is not. */
  values?: ReadonlyMap<string, Json>;
  limits: readonly Limit[];
  required: readonly string[];
  fields: ReadonlyMap<string, Schema>;
  /** The schema of `additionalProperties`. */
  extra?: Schema;
  items?: Schema;
  /** What `$ref` names, and the entries of `allOf`. */
  all: readonly Schema[];
  choices: readonly SchemaChoice[];
  not?: Schema;
  opaque: readonly Opaque[];
  /** Set on a parent with a discriminator and on its children. These have a tag, so none is an alias. */
  isInFamily?: true;
  /** Keywords that refuse no value, but matter to clients. */
  notes: {
    readOnly?: true;
    writeOnly?: true;
    deprecated?: true;
    default?: Json;
    /** The values of `x-extensible-enum`. Empty if that only says that the `enum` beside it will grow. */
    knownValues?: Json[];
    /** A `nullable` that has no effect where it stands. */
    idleNullable?: true;
  };
}

export function kindOf(value: Json): Kind {
  const type = typeOfValue(value);
  return isNumeric(value) && type !== "integer" ? "fraction" : (type as Kind);
}

/** Whether a schema limits a value in any way beyond `required`, `properties`, `not` and composition. */
export function restrictsValue(schema: Schema): boolean {
  const { kinds, values, limits, extra, items, opaque } = schema;
  return Boolean(kinds ?? values ?? extra ?? items) || limits.length + opaque.length > 0;
}

/** Whether a schema has any keyword that `diff` reads, other than `$ref`, `allOf` and choices. */
export function hasKeywords(schema: Schema): boolean {
  const { required, fields, not, notes } = schema;
  return (
    restrictsValue(schema) || Boolean(not) || required.length + fields.size + Object.keys(notes).length > 0
  );
}

export function isAnything(schema: Schema): boolean {
  return !hasKeywords(schema) && schema.all.length + schema.choices.length === 0;
}

export function isNothing({ not }: Schema): boolean {
  return not !== undefined && isAnything(not);
}

/** The target of a schema that is nothing but a `$ref` or an `allOf` of one. */
export function aliasOf(schema: Schema): Schema | undefined {
  const { all, choices } = schema;
  const isAlias = all.length === 1 && choices.length === 0 && !hasKeywords(schema) && !schema.isInFamily;
  return isAlias ? all[0] : undefined;
}

/** Finds the schema that states a note such as `deprecated`: this one, or one behind `$ref` or `allOf`. */
export function noting(schema: Schema, note: keyof Schema["notes"]): Schema | undefined {
  const parts = new Set([schema.side.resolve(schema)]);
  for (const part of parts) {
    if (part.notes[note] !== undefined) return part;
    for (const entry of part.all) parts.add(entry.side.resolve(entry));
  }
  return undefined;
}

/** The branches of a schema that is an `anyOf` and nothing else. */
export function bareAnyOf(schema: Schema): readonly Schema[] {
  const [choice, another] = schema.choices;
  const isBare = !another && !hasKeywords(schema) && schema.all.length === 0;
  return isBare && choice?.keyword === "anyOf" && !choice.conditional && !choice.lineages
    ? choice.branches
    : [];
}
