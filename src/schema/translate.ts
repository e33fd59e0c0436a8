import { canonical, listAt, type Json, type JsonObject } from "../json/json.js";
import type { Origin, Origins } from "../json/origins.js";
import type { OpenApiVersion } from "../spec/version.js";
import { DIALECTS, namedTypes, namesNull } from "./dialect.js";
import { isNumeric } from "./values.js";

const BOUND_PAIRS = [
  ["minimum", "exclusiveMinimum"],
  ["maximum", "exclusiveMaximum"],
] as const;

/**
 * A schema (`patch`) that is being rewritten, and the schema that it will be merged into (`target`). The
 * target matters because, for example, `nullable: true` alone needs its `type`.
 */
class Translation {
  constructor(
    readonly patch: JsonObject,
    readonly target: JsonObject,
    private readonly trace?: { readonly origins: Origins; readonly origin: Origin },
  ) {}

  /** Sets a keyword of the patch, with the source position of the keyword `from` that it was made of. */
  set(key: string, value: Json, from: string): void {
    this.trace?.origins.set(this.patch, key, this.trace.origins.own(this.patch, from) ?? this.trace.origin);
    this.patch[key] = value;
  }
}

/**
 * Rewrites the top level of `patch` for an OpenAPI version, and drops the keywords of `target` that it
 * undoes.
 *   3.0                                     3.1
 *   { type: string, nullable: true }        { type: [string, "null"] }
 *   { minimum: 0, exclusiveMinimum: true }  { exclusiveMinimum: 0 }
 */
export function translate(
  patch: JsonObject,
  target: JsonObject,
  { version, origins, origin }: { version: OpenApiVersion; origins: Origins; origin: Origin },
): void {
  const translation = new Translation(patch, target, { origins, origin });
  const steps = version === "3.1" ? [typeTo31, boundsTo31, valuesTo31] : [typeTo30, boundsTo30, valuesTo30];
  for (const step of steps) step(translation);
}

/** Respells a 3.0 schema's bounds as 3.1 does, and its `nullable` too where tools agree on its meaning. */
export function respellAs31(schema: JsonObject): void {
  const translation = new Translation(schema, {});
  const isPlainlyNullable =
    schema.nullable === true &&
    "type" in schema &&
    !["$ref", "allOf", "oneOf", "anyOf", "not"].some((key) => key in schema) &&
    (!("enum" in schema) || listAt(schema, "enum").includes(null));
  if (isPlainlyNullable) typeTo31(translation);
  boundsTo31(translation);
}

function typeTo31(translation: Translation): void {
  const { patch, target } = translation;
  if (Array.isArray(patch.type)) patch.type = patch.type.map((name) => name ?? "null");
  if (typeof patch.nullable !== "boolean") return;
  const types = namedTypes(patch.type ? patch : target);
  if (types.length > 0) {
    const all = patch.nullable ? [...types, "null"] : types;
    translation.set("type", all.length > 1 ? all : String(all[0]), patch.type ? "type" : "nullable");
  }
  delete patch.nullable;
}

function typeTo30(translation: Translation): void {
  const { patch, target } = translation;
  if (!Array.isArray(patch.type) && patch.type !== "null") {
    // 3.0 allows `nullable` only beside a `type`.
    if (!patch.type && !target.type) delete patch.nullable;
    return;
  }
  const [type, ...others] = namedTypes(patch);
  const nullable = namesNull(patch) || patch.nullable === true;
  if (others.length > 0) return typesToBranches(translation, nullable);
  if (type === undefined) {
    for (const [key, value] of Object.entries(DIALECTS["3.0"].nullSchema()))
      translation.set(key, value, "type");
    return;
  }
  patch.type = type;
  if (nullable) translation.set("nullable", true, "type");
  else delete target.nullable;
}

/**
 * Rewrites a list of types for 3.0, which has none.
 *   { type: [string, integer] }  becomes  { anyOf: [{ type: string }, { type: integer }] }
 */
function typesToBranches(translation: Translation, nullable: boolean): void {
  const { patch, target } = translation;
  const anyOf: Json[] = namedTypes(patch).map((type): Json =>
    type === "array" ? { type, items: {} } : { type },
  );
  if (nullable) anyOf.push(DIALECTS["3.0"].nullSchema());
  const taken = patch.anyOf ?? target.anyOf;
  if (!taken || canonical(taken) === canonical(anyOf)) translation.set("anyOf", anyOf, "type");
  else translation.set("allOf", [patch.allOf ?? [], { anyOf }].flat(), "type");
  for (const schema of [patch, target]) {
    delete schema.type;
    delete schema.nullable;
  }
}

function boundsTo31(translation: Translation): void {
  const { patch, target } = translation;
  for (const [plain, exclusive] of BOUND_PAIRS) {
    const flag = patch[exclusive];
    if (typeof flag !== "boolean") continue;
    const limit = [patch[plain], target[plain], target[exclusive]].find(isNumeric);
    const [kept, dropped] = flag ? [exclusive, plain] : [plain, exclusive];
    if (limit === undefined) Reflect.deleteProperty(patch, kept);
    else translation.set(kept, limit, plain in patch ? plain : exclusive);
    for (const schema of [patch, target]) Reflect.deleteProperty(schema, dropped);
  }
}

/**
 * Rewrites `exclusiveMinimum: 0` as `minimum: 0, exclusiveMinimum: true`, and the maximum likewise. 3.0
 * cannot hold a plain and an exclusive bound side by side, so the tighter one is kept.
 */
function boundsTo30(translation: Translation): void {
  const { patch, target } = translation;
  for (const [plain, exclusive] of BOUND_PAIRS) {
    if (typeof patch[exclusive] === "boolean") continue;
    const wasExclusive = target[exclusive] === true;
    const inclusive = patch[plain] ?? (wasExclusive ? undefined : target[plain]);
    const limit = patch[exclusive] ?? (wasExclusive ? target[plain] : undefined);
    if (!isNumeric(limit)) continue;
    if (isNumeric(inclusive) && (plain === "minimum" ? inclusive > limit : inclusive < limit)) {
      for (const schema of [patch, target]) Reflect.deleteProperty(schema, exclusive);
    } else if (exclusive in patch) {
      translation.set(plain, limit, exclusive);
      patch[exclusive] = true;
    }
  }
}

/** Drops the target's `enum` if it lacks the patch's `const`, so that the `const` wins as it does in 3.0. */
function valuesTo31({ patch, target }: Translation): void {
  if (patch.const === undefined || !Array.isArray(target.enum)) return;
  if (!target.enum.map(canonical).includes(canonical(patch.const)) && !patch.enum) delete target.enum;
}

/** Rewrites `const: a` as `enum: [a]`, and `examples: [x, y]` as `example: x` plus `x-examples`. */
function valuesTo30(translation: Translation): void {
  const { patch } = translation;
  if (patch.const !== undefined) {
    translation.set("enum", [patch.const], "const");
    delete patch.const;
  }
  if (Array.isArray(patch.examples)) {
    const [first, ...others] = patch.examples;
    if (others.length > 0 || "example" in patch) translation.set("x-examples", patch.examples, "examples");
    if (first !== undefined && !("example" in patch))
      translation.set("example", structuredClone(first), "examples");
    delete patch.examples;
  }
}
