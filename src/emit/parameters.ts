import { declarationsByName, fieldsOf, mayBeEmpty, requiredNames } from "../dictionary/fields.js";
import { isNull } from "../dictionary/meaning/types.js";
import type { Field, Member, ParameterPlace, RecordType, Type } from "../dictionary/model.js";
import { finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import { capitalised } from "../findings/wording.js";
import type { JsonObject } from "../json/json.js";
import { put, putExtensions, putWritten, type Context } from "./context.js";
import { schemaOf } from "./schema.js";
import { putStyle } from "./styles.js";

/** How a value goes into a URL: plainly, as `name[field]=`, or as JSON text where no style can hold it. */
function encodingOf({ dictionary: { types } }: Context, type: Type): "plain" | "deepObject" | "json" {
  const basesOf = (inner: Type): Type[] =>
    types.leavesOf(inner).flatMap((leaf) => (isNull(leaf) ? [] : leaf.base));
  const isFlat = (base: Type): boolean =>
    base.kind === "enum" || (base.kind === "scalar" && base.type !== "object");
  const isFlatOrList = (base: Type): boolean =>
    isFlat(base) || (base.kind === "list" && basesOf(base.item).every(isFlat));
  const isFlatObject = (base: Type): boolean =>
    base.kind === "record"
      ? [...fieldsOf(base.members).map(({ value }) => value), base.rest ?? []]
          .flat()
          .every((value) => basesOf(value).every(isFlat))
      : base.kind === "scalar" && base.type === "object";
  if (basesOf(type).every(isFlatOrList)) return "plain";
  return basesOf(type).every(isFlatObject) ? "deepObject" : "json";
}

/** A field as a parameter or as a response's header. */
export interface Parameter {
  readonly field: Field;
  readonly place: ParameterPlace;
  readonly required: boolean;
}

export function parameterObject(context: Context, parameter: Parameter): JsonObject {
  return headerObject(context, parameter, { name: parameter.field.name, in: parameter.place });
}

/** A Header Object is a Parameter Object without the `name` and `in` of `start`. */
export function headerObject(
  context: Context,
  { field, place, required }: Parameter,
  start: JsonObject = {},
): JsonObject {
  const { name, value, span } = field;
  const { description, deprecated, extensions, ...notes } = value.notes ?? {};
  const parameter = context.origins.mark(start, span);
  const ofRule = value.kind === "reference" ? context.dictionary.types.typeOf(value.rule).notes : undefined;
  putWritten(context, parameter, "description", description ?? ofRule?.description);
  if (required) parameter.required = true;
  if (deprecated) put(context, parameter, "deprecated", true, deprecated);
  const schema = schemaOf(context, { ...value, notes }, name);
  const encoding = putStyle(context, parameter, value, place) ? "plain" : encodingOf(context, value);
  if (encoding === "deepObject" && place === "query")
    Object.assign(parameter, { style: encoding, explode: true });
  Object.assign(
    parameter,
    encoding === "json" ? { content: { "application/json": { schema } } } : { schema },
  );
  putExtensions(context, parameter, extensions);
  return parameter;
}

/** The first choice or all-or-none group. */
function firstDependency(members: readonly Member[]): Span | undefined {
  for (const member of members) {
    if (member.kind === "inline-choice") return member.span;
    if (member.kind === "field") continue;
    const isGroup = member.members.length > 1 && !mayBeEmpty(member.members);
    const inner = isGroup ? member.span : firstDependency(member.members);
    if (inner) return inner;
  }
  return undefined;
}

/** A field that branches declare with different types takes any of them. */
function joinFields([first, ...others]: readonly [Field, ...Field[]]): Field {
  const branches = [first, ...others].map(({ value }) => value);
  return others.length > 0 ? { ...first, value: { kind: "choice", branches, span: first.span } } : first;
}

/** The fields of a record, or of a choice of records, each as a parameter. */
export function parametersIn(
  context: Context,
  place: ParameterPlace,
  rest: Type,
  holder: string,
): Parameter[] {
  const records = (rest.kind === "choice" ? rest.branches : [rest]) as readonly RecordType[];
  const members: readonly Member[] =
    rest.kind === "record" ? rest.members : [{ kind: "inline-choice", branches: records, span: rest.span }];
  const lost = firstDependency(members) ?? records.flatMap(({ conditions }) => conditions)[0]?.span;
  if (lost) {
    const message = `${capitalised(place)} parameters cannot depend on each other, so ${holder} does not enforce this.`;
    context.findings.push(finding("query-constraint", lost, message));
  }
  for (const { rest: map } of records) {
    const message = `Each parameter has a name, so ${holder} cannot take a map as its query.`;
    const remedy =
      "Make the map one parameter: `filter: map<x>`. With `@style form`, its keys are the names.";
    if (map) context.findings.push(finding("bad-generic", map.span, message, { remedy }));
  }
  const required = new Set(requiredNames(members));
  return Array.from(declarationsByName(members), ([name, fields]) => ({
    field: joinFields(fields),
    place,
    required: required.has(name),
  }));
}
