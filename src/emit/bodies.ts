import { badAnnotation } from "../dictionary/annotations/refuse.js";
import type { ExamplePlace } from "../dictionary/examples/examples.js";
import { describes } from "../dictionary/meaning/describes.js";
import { isBinary, mediaTypeOf } from "../dictionary/media-types.js";
import type { Body, Field, Sample, Type, Written } from "../dictionary/model.js";
import type { JsonObject } from "../json/json.js";
import { uniqueNamer } from "../json/names.js";
import { overall } from "../schema/limits.js";
import { formKindOf, framingOf, isJsonType } from "../spec/media-types.js";
import { putExamples, sampledExamples, sampleFault, type BodyExample } from "./content.js";
import { addedComponent, put, putWritten, type Context } from "./context.js";
import { withEventsAsText } from "./events.js";
import { schemaOf } from "./schema.js";
import { nearestNote, putStyle } from "./styles.js";

/** Where in an operation a body is used. */
export interface BodyUse extends ExamplePlace {
  /** The name of the request's or the response's rule. */
  readonly name: string;
  readonly isResponse: boolean;
  /** Examples in place of those that the compiler makes. */
  readonly examples?: readonly BodyExample[];
  /** The `@sample`s of the endpoint or the message. Each goes to the bodies whose type accepts it. */
  readonly samples?: readonly Sample[];
}

function isFile({ dictionary: { types } }: Context, { value }: Field): boolean {
  const { base } = types.resolve(value);
  return isBinary(types, base.kind === "list" ? base.item : value);
}

function putEncoding(context: Context, media: JsonObject, { type }: Body, isMultipart: boolean): void {
  const encoding: JsonObject = {};
  for (const part of context.dictionary.types.fieldsIn(type)) {
    const own: JsonObject = {};
    // From 3.1 on, a file needs a `contentType`: `format` no longer implies one, and a string is
    // `text/plain`.
    if (isMultipart && context.version !== "3.0" && isFile(context, part))
      own.contentType = "application/octet-stream";
    putWritten(context, own, "contentType", nearestNote(context, part.value, "contentType"));
    if (!isMultipart) putStyle(context, own, part.value, "query");
    if (Object.keys(own).length > 0) put(context, encoding, part.name, own, part.span);
  }
  if (Object.keys(encoding).length > 0) media.encoding = encoding;
}

/**
 * A body's `schema` or, for a stream in 3.2, its `itemSchema`, with `schema` too if the list has limits or a
 * name.
 */
function schemasOf(context: Context, type: Type, mediaType: string, name: string): JsonObject {
  const { base, limits } = context.dictionary.types.resolve(type);
  if (!context.isOpenApi32 || !framingOf(mediaType) || base.kind !== "list")
    return { schema: schemaOf(context, type, name) };
  const { minItems = 0, maxItems = Infinity, uniqueItems } = overall(limits);
  const isNamed =
    type.kind === "reference" && context.dictionary.types.rules.get(type.rule)?.componentName !== undefined;
  const saysMore = minItems > 0 || maxItems < Infinity || uniqueItems === true || isNamed;
  if (!saysMore && type.kind === "reference") context.inlined.add(type.rule);
  return {
    ...(saysMore && { schema: schemaOf(context, type, name) }),
    itemSchema: schemaOf(context, base.item, name),
  };
}

/**
 * Whether a body gets generated examples. A made-up value says nothing true about a file or an unknown
 * format.
 */
function takesExamples(context: Context, { type }: Body, mediaType: string): boolean {
  if (isJsonType(mediaType) || context.dictionary.types.resolve(type).hint) return true;
  return (
    formKindOf(mediaType) !== undefined &&
    !context.dictionary.types.fieldsIn(type).some((part) => isFile(context, part))
  );
}

/** Whether a response's inline body becomes a component, so that generated clients have one class for it. */
function needsComponent({ type }: Body, { isResponse }: BodyUse): boolean {
  return isResponse && (type.kind === "choice" || (type.kind === "record" && type.members.length > 0));
}

/**
 * A body's `@sample`s, and its `@example` if the schema cannot hold that, as when it lacks a required
 * `readOnly` field.
 */
function samplesBeside({ dictionary: { types } }: Context, type: Type): Sample[] {
  const { hint, samples = [] } = type.notes ?? {};
  const isOneWay = hint?.kind === "example" && !describes(types, type, hint.value);
  return isOneWay ? [...samples, { ...hint, name: "default" }] : [...samples];
}

function mediaObject(
  context: Context,
  body: Body,
  mediaType: string,
  use: BodyUse,
  isDescribed: boolean,
): JsonObject {
  const type = isDescribed
    ? { ...body.type, notes: { ...body.type.notes, description: undefined } }
    : body.type;
  const name = type.kind === "reference" ? type.rule : use.name;
  const written = [
    ...(use.samples ?? []).filter((sample) => !sampleFault(context, sample, type, use.direction)),
    ...samplesBeside(context, type),
  ];
  const names = new Set<string>();
  for (const sample of written) {
    const isRepeat = names.size === names.add(sample.name).size;
    const fault = isRepeat
      ? badAnnotation(
          sample.span,
          `This body has a second sample called \`${sample.name}\`.`,
          "Give each its own name.",
        )
      : sampleFault(context, sample, type, use.direction);
    if (fault) context.findings.push(fault);
  }
  const stream = context.streams?.bodies.get(body.type);
  const media = needsComponent(body, use)
    ? { schema: addedComponent(context, body.type, `${name}Body`) }
    : stream
      ? schemasOf(withEventsAsText(context), { ...stream, notes: type.notes }, mediaType, name)
      : schemasOf(context, type, mediaType, name);
  const form = formKindOf(mediaType);
  if (form && !use.isResponse) putEncoding(context, media, body, form === "multipart");
  const further = takesExamples(context, body, mediaType)
    ? (use.examples ?? sampledExamples(context, type, name, use, written))
    : [];
  const unique = uniqueNamer(names);
  putExamples(context, media, type, name, [
    ...written,
    ...further.map((example) => ({ ...example, name: unique(example.name) })),
  ]);
  return media;
}

/** The comment beside a lone body, which describes the request body or the response, and not its schema. */
export function descriptionOf([only, other]: readonly Body[]): Written<string> | undefined {
  return other ? undefined : only?.type.notes?.description;
}

export function contentObject(context: Context, bodies: readonly Body[], use: BodyUse): JsonObject {
  const content: JsonObject = {};
  for (const sample of use.samples ?? []) {
    const faults = bodies.map(({ type }) => sampleFault(context, sample, type, use.direction));
    if (faults[0] && !faults.includes(undefined)) context.findings.push(faults[0]);
  }
  for (const body of bodies) {
    const mediaType = mediaTypeOf(context.dictionary.types, body);
    put(
      context,
      content,
      mediaType,
      mediaObject(context, body, mediaType, use, descriptionOf(bodies) !== undefined),
      body.span,
    );
  }
  return content;
}
