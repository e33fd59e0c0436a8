import type { Json } from "../../json/json.js";
import { isNumeric, typeOfValue } from "../../schema/values.js";
import type { Located } from "../../spec/resolve.js";
import type { Side } from "../side.js";
import type { Kind, Limit } from "./limits.js";

export interface SchemaChoice {
  readonly keyword: "oneOf" | "anyOf";
  readonly branches: readonly Schema[];
  /** The keyword that it stands for, such as `if`, unless it is written as a choice. */
  readonly conditional?: string;
  /** The field of its discriminator. */
  readonly tag?: string;
  /** If the branches inherit from the choice's owner: for each, the subtypes that it is one of. */
  readonly lineages?: readonly (readonly Schema[])[];
}

/** Gives the schema for a place, whose keywords may be filled in later. */
export type SchemaLookup = (at: Located) => Schema;

/** A keyword that `diff` does not reason about: it only tells whether it is still the same. */
export interface Opaque {
  readonly keyword: string;
  readonly data: string;
  readonly schemas: readonly Schema[];
}

/** One schema's own keywords, in a form that is the same for 3.0 and 3.1 and holds no rule's name. */
export interface Schema extends Located {
  readonly id: number;
  readonly side: Side;
  kinds?: readonly Kind[];
  /** From `enum` and `const`, by canonical text. With these, `kinds` is not set. */
  values?: ReadonlyMap<string, Json>;
  limits: readonly Limit[];
  required: readonly string[];
  fields: ReadonlyMap<string, Schema>;
  /** `additionalProperties`. */
  extra?: Schema;
  items?: Schema;
  /** What `$ref` names, and the entries of `allOf`. */
  all: readonly Schema[];
  choices: readonly SchemaChoice[];
  not?: Schema;
  opaque: readonly Opaque[];
  /** A parent with a discriminator, or one of its children. It is never just an alias, as it has a tag. */
  isInFamily?: true;
  /** Keywords that refuse no value, but matter to clients. */
  notes: {
    readOnly?: true;
    writeOnly?: true;
    deprecated?: true;
    default?: Json;
    /** From `x-extensible-enum`. Empty if that only marks the `enum` beside it as one that will grow. */
    knownValues?: Json[];
    /** A `nullable` that has no effect where it stands. */
    idleNullable?: true;
  };
}

export function kindOf(value: Json): Kind {
  const type = typeOfValue(value);
  return isNumeric(value) && type !== "integer" ? "fraction" : (type as Kind);
}

/** Whether it says anything of a value itself, beyond which fields are there and what they hold. */
export function restrictsValue(schema: Schema): boolean {
  const { kinds, values, limits, extra, items, opaque } = schema;
  return Boolean(kinds ?? values ?? extra ?? items) || limits.length + opaque.length > 0;
}

/** Whether it says anything, leaving `$ref`, `allOf` and choices aside. */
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

/** The one schema that this one only stands for, if it is such an alias. */
export function aliasOf(schema: Schema): Schema | undefined {
  const { all, choices } = schema;
  const isAlias = all.length === 1 && choices.length === 0 && !hasKeywords(schema) && !schema.isInFamily;
  return isAlias ? all[0] : undefined;
}

/** The schema that has this note: this one, or one that it is made of through `$ref` and `allOf`. */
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
