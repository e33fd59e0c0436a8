import type { Path } from "../../json/pointer.js";
import { absentOr, all, any, not, one, type Formula } from "./formula.js";
import type { Kind } from "./limits.js";
import { isAnything, isNothing, restrictsValue, type SchemaChoice, type Schema } from "./schema.js";

/** A condition that one keyword of a schema puts on an object's fields. */
export interface FieldCondition {
  /** The path of the keyword within the schema. */
  readonly keys: Path;
  /**
   * The condition as a formula. For a value that is no object it is a constant, since `required` and
   * `properties` ignore such values.
   */
  readonly formula: Formula;
}

/**
 * Whether an inline schema only says which fields are present and which literals they hold, so that a formula
 * can state it. With `mayHaveType`, as under `not` or `if`, it may state a `type` too.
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

/** Whether the schema has a `not` that is only about which fields are present and their literals. */
export function deniesCondition({ not: denied }: Schema): boolean {
  return denied !== undefined && isCondition(denied, true);
}

/** The conditionals that no formula on fields can state, such as a `then` with a field's `maxLength`. */
export function richConditionals({ choices }: Schema): SchemaChoice[] {
  return choices.filter((choice) => choice.conditional && !isConditionChoice(choice));
}

/** The formulas on fields that a schema's own choices and `not` state, for values of this kind. */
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

/** A field's schema as a formula, or undefined unless it only lists the values that it allows or refuses. */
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
