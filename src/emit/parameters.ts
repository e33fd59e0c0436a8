import { declarationsByName, fieldsOf, mayBeEmpty, requiredNames } from "../dictionary/fields.js";
import { isNull } from "../dictionary/meaning/types.js";
import type {
  Field,
  Member,
  Message,
  Notes,
  ParameterPlace,
  RecordType,
  Sample,
  Type,
} from "../dictionary/model.js";
import { finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import { capitalised } from "../findings/wording.js";
import type { JsonObject } from "../json/json.js";
import type { Direction } from "../schema/direction.js";
import { JSON_TYPE } from "../spec/media-types.js";
import { putExamples, sampleFault } from "./content.js";
import { put, putExtensions, putWritten, type Context } from "./context.js";
import { schemaOf } from "./schema.js";
import type { SharedPart } from "./shared-parts.js";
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

/** A field that is sent as a parameter or as a response's header. */
export interface Parameter {
  readonly field: Field;
  readonly place: ParameterPlace;
  readonly required: boolean;
  /** The parameter's values in the endpoint's `@sample`s. */
  readonly samples?: readonly Sample[];
  /** The `@with` line that added the parameter. */
  readonly addedAt?: Span;
}

/**
 * The message that consists of this field alone, if there is one. It gives the parameter its name and
 * comment.
 */
function messageOfOnly({ dictionary: { messages } }: Context, { declaredIn }: Field): Message | undefined {
  const message = messages.get(declaredIn ?? "");
  const fields = [...(message?.parameters.values() ?? [])].flatMap(({ members }) => fieldsOf(members));
  return fields.length === 1 && !message?.fields && message?.bodies.length === 0 ? message : undefined;
}

/**
 * Describes a parameter or header as a part that operations may share. `holder` is the rule of the whole
 * request or response, whose name and comment are not the parameter's.
 */
export function parameterPart(
  context: Context,
  parameter: Parameter,
  direction: Direction,
  holder: string | undefined,
  isHeader = false,
): SharedPart {
  const { field, place, required, samples } = parameter;
  const { declaredIn = "", name, span } = field;
  const only = messageOfOnly(context, field);
  const message = declaredIn === holder && isHeader ? undefined : only;
  const takesComment =
    declaredIn !== holder && (context.dictionary.language > 1 || message?.componentName !== undefined);
  const isOwn = samples !== undefined || field.declaredIn === undefined;
  return {
    section: isHeader ? "headers" : "parameters",
    // A parameter with samples of its own, or that no rule declares, is never shared.
    id: isOwn ? context.shared.nextId() : `${declaredIn} ${place} ${name} ${span.source.path} ${span.start}`,
    form: required ? "" : "optional",
    name: message?.name ?? name,
    qualifier: message ? undefined : declaredIn,
    writtenName: isOwn ? undefined : message?.componentName,
    span,
    make: () => {
      const notes = takesComment ? message?.notes : { samples: message?.notes.samples };
      return headerObject(context, parameter, direction, isHeader ? {} : { name, in: place }, notes);
    },
  };
}

/** Writes a Header Object or, if `start` has `name` and `in`, a Parameter Object. */
function headerObject(
  context: Context,
  { field, place, required, samples: ofEndpoint = [] }: Parameter,
  direction: Direction,
  start: JsonObject,
  ofMessage: Notes = {},
): JsonObject {
  const { name, value, span } = field;
  const { description, deprecated, extensions, ...notes } = value.notes ?? {};
  const parameter = context.origins.mark(start, span);
  const ofRule = value.kind === "reference" ? context.dictionary.types.typeOf(value.rule).notes : undefined;
  putWritten(context, parameter, "description", description ?? ofMessage.description ?? ofRule?.description);
  if (required) parameter.required = true;
  if (deprecated) put(context, parameter, "deprecated", true, deprecated);
  const schema = schemaOf(context, { ...value, notes }, name);
  const hasStyle = putStyle(context, parameter, value, place);
  const stated = hasStyle ? undefined : notes.contentType;
  if (stated) context.unpublished.delete(stated.span);
  const encoding = hasStyle ? "plain" : stated ? "json" : encodingOf(context, value);
  if (encoding === "deepObject" && place === "query")
    Object.assign(parameter, { style: encoding, explode: true });
  const media = encoding === "json" ? { schema } : Object.assign(parameter, { schema });
  if (encoding === "json") parameter.content = { [stated?.value.split(",")[0] ?? JSON_TYPE]: media };
  const samples = [...ofEndpoint, ...(ofMessage.samples ?? []), ...(notes.samples ?? [])];
  context.findings.push(...samples.flatMap((sample) => sampleFault(context, sample, value, direction) ?? []));
  putExamples(context, media, value, "", samples);
  putExtensions(context, parameter, { ...ofMessage.extensions, ...extensions });
  return parameter;
}

/** The span of the first choice or all-or-none group among the members, which parameters cannot express. */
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

/** Joins the declarations of one field in several branches into a field that takes any of their types. */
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
