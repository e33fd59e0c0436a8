import type { Path } from "../../json/pointer.js";
import { absentOr, all, any, not, one, type Formula } from "./formula.js";
import type { Kind } from "./limits.js";
import { isAnything, isNothing, restrictsValue, type SchemaChoice, type Schema } from "./schema.js";

/** What a schema's keyword says of an object's fields. */
export interface FieldCondition {
  /** Where it stands in the schema. */
  readonly keys: Path;
  /** Of values that are no object, it is just true or false: `required` and `properties` always hold for them. */
  readonly formula: Formula;
}

/**
 * Whether a schema, written in place, speaks only of which fields are there and which literals they hold.
 * Under `not` or `if` it may name a type too. A plain choice's branch that does is a record of its own.
 */
function isCondition(schema: Schema, mayHaveType: boolean): boolean {
  return (
    (schema.node.$ref ?? schema.node.$dynamicRef) === undefined &&
    !restrictsValue(mayHaveType ? { ...schema, kinds: undefined } : schema) &&
    [...schema.fields].every(([name, field]) => formulaOfField(name, field) !== undefined) &&
    schema.all.every((entry) => isCondition(entry, mayHaveType)) &&
    schema.choices.every((choice) => isConditionChoice(choice, mayHaveType)) &&
    (!schema.not || deniesCondition(schema))
  );
}

export function isConditionChoice(
  { branches, conditional, lineages }: SchemaChoice,
  mayHaveType = false,
): boolean {
  return (
    !lineages && branches.every((branch) => isCondition(branch, mayHaveType || conditional !== undefined))
  );
}

/** Whether the schema has a `not` that is a condition. */
export function deniesCondition({ not: denied }: Schema): boolean {
  return denied !== undefined && isCondition(denied, true);
}

/** The schema's conditionals that say more than a formula can, as a `then` that limits a field does. */
export function richConditionals({ choices }: Schema): SchemaChoice[] {
  return choices.filter((choice) => choice.conditional && !isConditionChoice(choice));
}

/** What the schema's own conditions say of values of this kind. */
export function conditionsOf(schema: Schema, kind: Kind): FieldCondition[] {
  const conditions: FieldCondition[] = schema.choices
    .filter((choice) => isConditionChoice(choice))
    .map((choice) => ({
      keys: (choice.conditional && choice.branches[0]?.path.slice(schema.path.length)) || [choice.keyword],
      formula: formulaOfChoice(choice, kind),
    }));
  if (schema.not && deniesCondition(schema)) {
    conditions.push({ keys: ["not"], formula: not(formulaOf(schema.not, kind)) });
  }
  return conditions;
}

/** Nothing unless the field's schema only lists values, or only lists those that it refuses. */
function formulaOfField(name: string, field: Schema): Formula | undefined {
  const listOf = (schema: Schema): Iterable<string> | undefined =>
    isAnything({ ...schema, values: undefined }) ? schema.values?.keys() : undefined;
  if (isAnything(field)) return true;
  const allowed = isNothing(field) ? [] : listOf(field);
  if (allowed) return absentOr(name, allowed);
  const refused = field.not && isAnything({ ...field, not: undefined }) ? listOf(field.not) : undefined;
  return refused && not({ field: name, values: new Set(refused) });
}

function formulaOf(condition: Schema, kind: Kind): Formula {
  const presence = condition.required.map((field) => ({ field }));
  const contents = [...condition.fields].map(([name, field]) => formulaOfField(name, field) ?? true);
  return all([
    condition.kinds?.includes(kind) ?? true,
    ...(kind === "object" ? [...presence, ...contents] : []),
    ...condition.all.map((entry) => formulaOf(entry, kind)),
    ...condition.choices.map((choice) => formulaOfChoice(choice, kind)),
    !condition.not || not(formulaOf(condition.not, kind)),
  ]);
}

function formulaOfChoice({ keyword, branches }: SchemaChoice, kind: Kind): Formula {
  return (keyword === "oneOf" ? one : any)(branches.map((branch) => formulaOf(branch, kind)));
}
