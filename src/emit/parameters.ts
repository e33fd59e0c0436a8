import { describeEndpoint } from "../dictionary/checks/endpoints.js";
import { declarationsByName, fieldsOf, mayBeEmpty, requiredNames } from "../dictionary/fields.js";
import { isNull } from "../dictionary/meaning/types.js";
import type { Endpoint, Field, Member, RecordType, Type } from "../dictionary/model.js";
import { finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import type { JsonObject } from "../json/json.js";
import { put, putWritten, type Context } from "./context.js";
import { schemaOf } from "./schema.js";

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
      ? fieldsOf(base.members).every(({ value }) => basesOf(value).every(isFlat))
      : base.kind === "scalar" && base.type === "object";
  if (basesOf(type).every(isFlatOrList)) return "plain";
  return basesOf(type).every(isFlatObject) ? "deepObject" : "json";
}

export function parameterObject(
  context: Context,
  field: Field,
  place: "path" | "query",
  required: boolean,
): JsonObject {
  const { name, value, span } = field;
  const { description, deprecated, ...others } = value.notes ?? {};
  const parameter: JsonObject = context.origins.mark({ name, in: place }, span);
  const ofRule = value.kind === "reference" ? context.dictionary.types.typeOf(value.rule).notes : undefined;
  putWritten(context, parameter, "description", description ?? ofRule?.description);
  if (required) parameter.required = true;
  if (deprecated) put(context, parameter, "deprecated", true, deprecated);
  const schema = schemaOf(context, { ...value, notes: (others.limits ?? others.hint) && others }, name);
  const encoding = encodingOf(context, value);
  if (encoding === "deepObject" && place === "query")
    Object.assign(parameter, { style: encoding, explode: true });
  return Object.assign(
    parameter,
    encoding === "json" ? { content: { "application/json": { schema } } } : { schema },
  );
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

export function queryParameters(context: Context, endpoint: Endpoint, rest: Type): JsonObject[] {
  const records = (rest.kind === "choice" ? rest.branches : [rest]) as readonly RecordType[];
  const members: readonly Member[] =
    rest.kind === "record" ? rest.members : [{ kind: "inline-choice", branches: records, span: rest.span }];
  const lost = firstDependency(members) ?? records.flatMap(({ conditions }) => conditions)[0]?.span;
  if (lost) {
    const message = `Query parameters cannot depend on each other, so ${describeEndpoint(endpoint)} does not enforce this.`;
    context.findings.push(finding("query-constraint", lost, message));
  }
  const required = new Set(requiredNames(members));
  return Array.from(declarationsByName(members), ([name, fields]) =>
    parameterObject(context, joinFields(fields), "query", required.has(name)),
  );
}
