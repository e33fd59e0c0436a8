import { declarationsByName, fieldNames, fieldsOf, holdsChoice, mayBeEmpty } from "../dictionary/fields.js";
import type {
  Condition,
  Field,
  InlineChoice,
  Member,
  OptionalGroup,
  RecordType,
} from "../dictionary/model.js";
import { canonical, getOwn, type JsonObject } from "../json/json.js";
import { putMapping } from "./choice.js";
import { listedAsWritten, put, putWritten, tracedList, type Context } from "./context.js";
import { ruleOfCondition, ruleOfMember } from "./field-rules.js";
import { guardedChoice, type GuardedBranch } from "./guards.js";
import { conditionSchema, hasAnyOf } from "./presence.js";
import { schemaOf } from "./schema.js";

interface RecordContext {
  readonly context: Context;
  /** Fields that branches declare with different types, so that each branch must restate its own. */
  readonly disputed: ReadonlySet<string>;
}

/** What a record's members require of an object, beyond the types of its fields. */
interface Demands {
  readonly required: Field[];
  readonly restated: Field[];
  readonly allOf: JsonObject[];
}

/** The schema of a field. One that an `all_of` record has narrowed must meet its parents' types too. */
function fieldSchema(context: Context, { name, value, inherited }: Field): JsonObject {
  if (!inherited) return schemaOf(context, value, name);
  return { allOf: [...inherited, value].map((type) => schemaOf(context, type, name)) };
}

function demandsSchema({ context }: RecordContext, { required, restated, allOf }: Demands): JsonObject {
  const schema: JsonObject = {};
  if (required.length > 0) {
    schema.required = tracedList(
      context,
      required.map(({ name, span }) => ({ value: name, span })),
    );
  }
  if (restated.length > 0) {
    const properties: JsonObject = (schema.properties = {});
    for (const field of restated)
      put(context, properties, field.name, fieldSchema(context, field), field.span);
  }
  if (allOf.length > 0) schema.allOf = allOf;
  return schema;
}

function inlineChoiceSchema(record: RecordContext, choice: InlineChoice): JsonObject {
  const { context } = record;
  const { exclusive } = context.dictionary.choices.overlapOf(choice);
  const branches = choice.branches.map(({ members, description, span }): GuardedBranch => ({
    declared: fieldNames(members),
    schema(foreign) {
      const schema = context.origins.mark(demandsSchema(record, demandsOf(record, members)), span);
      if (foreign.length > 0) schema.not = hasAnyOf(foreign);
      putWritten(context, schema, "description", description);
      return schema;
    },
  }));
  // If each branch is one required field of its own, no `not` is written: `oneOf` alone refuses a value that
  // has two of the fields.
  const isPlain =
    fieldNames(choice).size === branches.length &&
    choice.branches.every(({ members }) => members.length === 1 && members[0]?.kind === "field");
  return isPlain ? { oneOf: branches.map(({ schema }) => schema([])) } : guardedChoice(branches, exclusive);
}

function ruleSchema(
  { context, disputed }: RecordContext,
  member: OptionalGroup | InlineChoice,
  schema: JsonObject,
): JsonObject {
  return context.fieldRules.mark(schema, member.span, ruleOfMember(member, disputed));
}

function addOptional(record: RecordContext, group: OptionalGroup, demands: Demands): void {
  const { members } = group;
  const [first] = members;
  if (first?.kind === "field" && members.length === 1) {
    if (record.disputed.has(first.name)) demands.restated.push(first);
  } else if (mayBeEmpty(members)) {
    demandsOf(record, members, demands);
  } else {
    const inner = demandsOf(record, members);
    const whole =
      inner.allOf.length === 1 && members.length === 1 ? inner.allOf[0] : demandsSchema(record, inner);
    const none = { not: hasAnyOf([...fieldNames(members)]) };
    demands.allOf.push(ruleSchema(record, group, { anyOf: [whole ?? {}, none] }));
  }
}

function demandsOf(
  record: RecordContext,
  members: readonly Member[],
  demands: Demands = { required: [], restated: [], allOf: [] },
): Demands {
  for (const member of members) {
    if (member.kind === "optional") {
      addOptional(record, member, demands);
    } else if (member.kind === "inline-choice") {
      demands.allOf.push(ruleSchema(record, member, inlineChoiceSchema(record, member)));
    } else {
      demands.required.push(member);
      if (record.disputed.has(member.name)) demands.restated.push(member);
    }
  }
  return demands;
}

function hoistedSchema(context: Context, fields: readonly [Field, ...Field[]]): JsonObject {
  const schema = (field: Field): JsonObject => fieldSchema(context, field);
  if (fields.length === 1) return schema(fields[0]);
  // A field that holds a choice gets `{}` here, since each branch restates its type. Writing that in both
  // places would double the output at each level.
  return fields.some(({ value }) => holdsChoice(value)) ? {} : { anyOf: fields.map(schema) };
}

/** The `properties` of a record: every field, whichever group or branch declares it. */
function hoistProperties(
  context: Context,
  members: readonly Member[],
): { properties: JsonObject; disputed: Set<string> } {
  const properties: JsonObject = {};
  const disputed = new Set<string>();
  for (const [name, fields] of declarationsByName(members)) {
    if (fields.length > 1) disputed.add(name);
    put(context, properties, name, hoistedSchema(context, fields), fields[0].span);
  }
  return { properties, disputed };
}

/**
 * Writes an `all_of` record as an `allOf` of its parents and of the fields and cross-field rules that it
 * adds.
 */
function childSchema(
  context: Context,
  child: RecordType,
  { parents, own }: NonNullable<RecordType["inheritance"]>,
): JsonObject {
  const bases = parents.map((parent) => context.dictionary.types.resolve(parent).base);
  const inherited = new Set(
    bases.flatMap((base) => (base.kind === "record" ? base.conditions.map(canonicalCondition) : [])),
  );
  const conditions = child.conditions.filter((condition) => !inherited.has(canonicalCondition(condition)));
  const entries = parents.map((parent) => schemaOf(context, parent, parent.rule));
  if (own.length + conditions.length > 0) {
    const added = plainRecordSchema(context, { ...child, members: own, conditions });
    // An inherited field of type `any` is left out of `properties`, where generators would give it a new
    // type. The child names it only to make it required.
    for (const { name, inherited: types } of fieldsOf(child.members))
      if (types && canonical(getOwn(added.properties, name) ?? null) === "{}")
        Reflect.deleteProperty(added.properties as JsonObject, name);
    entries.push(context.origins.mark(added, child.span));
  }
  return listedAsWritten(context, "allOf", entries, child.span);
}

function canonicalCondition(condition: Condition): string {
  return canonical(conditionSchema(condition));
}

export function recordSchema(context: Context, record: RecordType): JsonObject {
  const schema = record.inheritance
    ? childSchema(context, record, record.inheritance)
    : plainRecordSchema(context, record);
  if (record.mapping) putMapping(context, schema, record.mapping);
  return schema;
}

function plainRecordSchema(context: Context, { members, closed, rest, conditions }: RecordType): JsonObject {
  const { properties, disputed } = hoistProperties(context, members);
  const record = { context, disputed };
  const demands = demandsOf(record, members);
  for (const condition of conditions)
    demands.allOf.push(
      context.fieldRules.mark(conditionSchema(condition), condition.span, ruleOfCondition(condition)),
    );
  const { required, allOf } = demandsSchema(record, demands);
  return {
    type: "object",
    ...(required && { required }),
    ...((members.length > 0 || !rest) && { properties }),
    ...(rest && { additionalProperties: schemaOf(context, rest, "value") }),
    ...(closed && { additionalProperties: false }),
    ...(allOf && { allOf }),
  };
}
