import { holdsChoice } from "../dictionary/fields.js";
import { fieldsOfLeaf } from "../dictionary/meaning/overlap.js";
import { tagsOf } from "../dictionary/meaning/tags.js";
import { isNull, type Leaf } from "../dictionary/meaning/types.js";
import type { ChoiceType, Mapping, Type, Written } from "../dictionary/model.js";
import { groupBy } from "../json/collections.js";
import type { JsonObject } from "../json/json.js";
import { addedComponent, listedAsWritten, put, schemaPointer, type Context } from "./context.js";
import { guardedChoice, type GuardedBranch } from "./guards.js";
import { putLimits } from "./keywords.js";
import { hasAnyOf } from "./presence.js";
import { schemaOf } from "./schema.js";

/**
 * The schema of a flattened choice's branch. One from an inner choice that holds a choice itself becomes a
 * component, since a copy of it could hold the outer choice again.
 */
function leafSchema(context: Context, choice: ChoiceType, type: Type, name: string): JsonObject {
  if (!holdsChoice(type) || choice.branches.includes(type)) return schemaOf(context, type, name);
  return addedComponent(context, type, `${name}Branch`);
}

function withGuard(context: Context, schema: JsonObject, leaf: Leaf, foreign: readonly string[]): JsonObject {
  const { type, base, outerLimits } = leaf;
  const additions = outerLimits.flatMap((limits) => {
    // A choice's `default`, `readOnly` and `writeOnly` are about the whole, and are not copied to a branch.
    const { minProperties, maxProperties } = limits;
    const bounds =
      base.kind === "record"
        ? { minProperties, maxProperties }
        : { ...limits, default: undefined, readOnly: undefined, writeOnly: undefined };
    const addition: JsonObject = {};
    putLimits(context, addition, bounds, () => type.span);
    return Object.keys(addition).length > 0 ? addition : [];
  });
  if (foreign.length > 0 && fieldsOfLeaf(leaf)?.closed === false) {
    // For `any`, the `not` is limited to objects: `required` passes every other value, which the `not` would
    // then refuse.
    const mayBeOther = base.kind === "scalar" && base.type === "any";
    const not = { ...(mayBeOther && { type: "object" }), ...hasAnyOf(foreign) };
    if ("$ref" in schema || type.kind === "reference") additions.push({ not });
    else schema.not = not;
  }
  return additions.length > 0 ? context.origins.mark({ allOf: [schema, ...additions] }, type.span) : schema;
}

function discriminatedSchema(
  context: Context,
  choice: ChoiceType,
  { value: field, span }: Written<string>,
): JsonObject {
  const { types } = context.dictionary;
  const leaves = types.leavesOf(choice);
  const mapping: JsonObject = {};
  const oneOf = leaves.flatMap((leaf) => {
    const rule = leaf.type.kind === "reference" ? leaf.type.rule : leaf.rule;
    if (isNull(leaf) || rule === undefined) return [];
    const pointer = schemaPointer(context, rule);
    for (const tag of tagsOf(types, leaf, field)) put(context, mapping, String(tag), pointer, leaf.type.span);
    // Tools match the mapping against bare references, so a branch has no keywords of its own.
    return context.origins.mark({ $ref: pointer }, leaf.type.span);
  });
  const schema = { oneOf, discriminator: context.origins.mark({ propertyName: field, mapping }, span) };
  return leaves.some(isNull) ? { anyOf: [schema, context.dialect.nullSchema()] } : schema;
}

function nullableSchema(context: Context, type: Type, name: string): JsonObject {
  const schema = schemaOf(context, type, name);
  if (type.kind === "scalar" && type.type === "any") return schema;
  // A schema with `allOf`, `enum` or no single `type` gets a `null` branch. Widening its `type` would not do:
  // `null` would still fail the `enum`, or the `not` and `oneOf` of a record's cross-field rules.
  if (typeof schema.type !== "string" || "allOf" in schema || "enum" in schema) {
    return { anyOf: [schema, context.dialect.nullSchema()] };
  }
  context.dialect.allowNull(schema);
  return schema;
}

/** Records that the rules in these branches are written out in place, since nothing may refer to them now. */
function markOpened(context: Context, { branches }: ChoiceType): void {
  for (const branch of branches) if (branch.kind === "reference") context.inlined.add(branch.rule);
}

export function putMapping(context: Context, schema: JsonObject, { field, tags, span }: Mapping): void {
  const mapping: JsonObject = {};
  for (const { tag, rule } of tags) put(context, mapping, tag, schemaPointer(context, rule), span);
  put(context, schema, "discriminator", { propertyName: field, mapping }, span);
}

/**
 * Writes a choice that has `any_of`, `one_of` or a `@discriminator` mapping, branch for branch. Tools match a
 * mapping against bare `$ref`s, so a `null` branch goes into an outer `anyOf`.
 */
function writtenChoice(
  context: Context,
  { branches, mapping, span }: ChoiceType,
  keyword: string,
  name: string,
): JsonObject {
  const entries = branches.flatMap((branch) => {
    if (!mapping) return schemaOf(context, branch, name);
    return branch.kind === "reference" ? schemaOf(context, { ...branch, notes: undefined }, name) : [];
  });
  const schema = listedAsWritten(context, keyword, entries, span);
  if (mapping) putMapping(context, schema, mapping);
  return entries.length < branches.length ? { anyOf: [schema, context.dialect.nullSchema()] } : schema;
}

/**
 * The branches of a flattened choice. An inner `any_of` or `one_of` stays one branch, unless references would
 * loop.
 */
function guardedLeaves(
  { dictionary: { choices } }: Context,
  choice: ChoiceType,
  leaves: readonly Leaf[],
): Leaf[] {
  if (choices.closesLoop(choice)) return [...leaves];
  return Array.from(groupBy(leaves, (leaf) => leaf.whole ?? leaf).values(), ([first]): Leaf => {
    // An inner choice may take values of any type, so it refuses other branches' fields in the way `any`
    // does.
    const base = { kind: "scalar", type: "any", span: first.type.span } as const;
    return first.whole ? { ...first, ...first.whole, base } : first;
  });
}

export function choiceSchema(context: Context, choice: ChoiceType, name: string): JsonObject {
  const { types, choices } = context.dictionary;
  const [first, second, third] = choice.branches;
  if (choice.discriminator) {
    markOpened(context, choice);
    return discriminatedSchema(context, choice, choice.discriminator);
  }
  if (choice.keyword && !choices.closesLoop(choice))
    return writtenChoice(context, choice, choice.keyword, name);
  const isNullable = first && second && !third && isNull(types.resolve(second));
  if (isNullable && !choices.closesLoop(choice)) return nullableSchema(context, first, name);
  const { exclusive, guarded } = choices.planOf(choice);
  if (!guarded) {
    return {
      [exclusive ? "oneOf" : "anyOf"]: choice.branches.map((branch) => schemaOf(context, branch, name)),
    };
  }
  markOpened(context, choice);
  const declaredBy = types.declaredAmong(guarded);
  const branches = guardedLeaves(context, choice, guarded).map((leaf): GuardedBranch => ({
    declared: declaredBy(leaf),
    schema: (foreign) => withGuard(context, leafSchema(context, choice, leaf.type, name), leaf, foreign),
  }));
  return guardedChoice(branches, exclusive);
}
