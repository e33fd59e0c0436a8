import { absentOr, all, any, not, one, type Formula } from "./formula.js";
import { isAnything, isNothing, restrictsValue, type SchemaChoice, type Schema } from "./schema.js";

/** What a schema's keyword says of an object's fields. */
export interface FieldCondition {
  readonly keyword: "not" | SchemaChoice["keyword"];
  readonly formula: Formula;
  /** Whether it passes values that are no object, for which `required` and `properties` always hold. */
  readonly passesOthers: boolean;
}

/** Whether a schema, written in place, speaks only of which fields are there and which literals they hold. */
function isCondition(schema: Schema): boolean {
  const inner = [...schema.all, ...schema.choices.flatMap(({ branches }) => branches), schema.not];
  return (
    (schema.node.$ref ?? schema.node.$dynamicRef) === undefined &&
    !restrictsValue(schema) &&
    [...schema.fields].every(([name, field]) => formulaOfField(name, field) !== undefined) &&
    inner.every((each) => !each || isCondition(each))
  );
}

export function isConditionChoice({ branches }: SchemaChoice): boolean {
  return branches.every(isCondition);
}

/** Whether the schema has a `not` that is a condition. It may speak of objects alone. */
export function deniesCondition({ not: denied }: Schema): boolean {
  if (!denied) return false;
  return isCondition(denied.kinds?.join() === "object" ? { ...denied, kinds: undefined } : denied);
}

export function conditionsOf(schema: Schema): FieldCondition[] {
  const conditions: FieldCondition[] = schema.choices.filter(isConditionChoice).map((choice) => ({
    keyword: choice.keyword,
    formula: formulaOfChoice(choice, true),
    passesOthers: formulaOfChoice(choice, false) === true,
  }));
  if (schema.not && deniesCondition(schema)) {
    const passesOthers = schema.not.kinds !== undefined || formulaOf(schema.not, false) === false;
    conditions.push({ keyword: "not", formula: not(formulaOf(schema.not, true)), passesOthers });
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

function formulaOf(condition: Schema, ofObjects: boolean): Formula {
  const presence = condition.required.map((field) => ({ field }));
  const contents = [...condition.fields].map(([name, field]) => formulaOfField(name, field) ?? true);
  return all([
    ...(ofObjects ? [...presence, ...contents] : []),
    ...condition.all.map((entry) => formulaOf(entry, ofObjects)),
    ...condition.choices.map((choice) => formulaOfChoice(choice, ofObjects)),
    !condition.not || not(formulaOf(condition.not, ofObjects)),
  ]);
}

function formulaOfChoice({ keyword, branches }: SchemaChoice, ofObjects: boolean): Formula {
  return (keyword === "oneOf" ? one : any)(branches.map((branch) => formulaOf(branch, ofObjects)));
}
