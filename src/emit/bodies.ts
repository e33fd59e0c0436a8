import { isBinary, mediaTypeOf } from "../dictionary/media-types.js";
import type { Body, Field, Type, Written } from "../dictionary/model.js";
import type { JsonObject } from "../json/json.js";
import type { Direction } from "../schema/direction.js";
import { overall } from "../schema/limits.js";
import { formKindOf, framingOf, isJsonType } from "../spec/media-types.js";
import { putExamples, sampledExamples, type BodyExample } from "./content.js";
import { addedComponent, put, type Context } from "./context.js";
import { withDataAsText } from "./events.js";
import { schemaOf } from "./schema.js";
import { putStyle } from "./styles.js";

/** Where a body stands. */
export interface BodyUse {
  /** The rule of the request or the response. */
  readonly name: string;
  readonly isResponse: boolean;
  /** A webhook's request comes from the server, and so goes the way of a response. */
  readonly direction: Direction;
  /** Examples in place of those that the compiler makes. */
  readonly examples?: readonly BodyExample[];
}

function isFile({ dictionary: { types } }: Context, { value }: Field): boolean {
  const { base } = types.resolve(value);
  return isBinary(types, base.kind === "list" ? base.item : value);
}

function putEncoding(context: Context, media: JsonObject, { type }: Body, isMultipart: boolean): void {
  const encoding: JsonObject = {};
  for (const part of context.dictionary.types.fieldsIn(type)) {
    const own: JsonObject = {};
    // From 3.1 on, `format` no longer decides a part's type, and a string is `text/plain`.
    if (isMultipart && context.version !== "3.0" && isFile(context, part))
      own.contentType = "application/octet-stream";
    if (!isMultipart) putStyle(context, own, part.value, "query");
    if (Object.keys(own).length > 0) put(context, encoding, part.name, own, part.span);
  }
  if (Object.keys(encoding).length > 0) media.encoding = encoding;
}

/** In 3.2 a stream has `itemSchema`. The list's own schema stays beside it only if it says more. */
function schemasOf(context: Context, written: Type, mediaType: string, name: string): JsonObject {
  const type =
    context.isOpenApi32 && framingOf(mediaType) === "events" ? withDataAsText(context, written) : written;
  const { base, limits } = context.dictionary.types.resolve(type);
  if (!context.isOpenApi32 || !framingOf(mediaType) || base.kind !== "list")
    return { schema: schemaOf(context, type, name) };
  const { minItems = 0, maxItems = Infinity, uniqueItems } = overall(limits);
  const saysMore = minItems > 0 || maxItems < Infinity || uniqueItems === true;
  if (!saysMore && type.kind === "reference") context.inlined.add(type.rule);
  return {
    ...(saysMore && { schema: schemaOf(context, type, name) }),
    itemSchema: schemaOf(context, base.item, name),
  };
}

/** A made-up value says nothing true about a file, or about text in a format that the schema does not know. */
function takesExamples(context: Context, { type }: Body, mediaType: string): boolean {
  if (isJsonType(mediaType) || context.dictionary.types.resolve(type).hint) return true;
  return (
    formKindOf(mediaType) !== undefined &&
    !context.dictionary.types.fieldsIn(type).some((part) => isFile(context, part))
  );
}

/** Many operations may answer with one message, and generated clients should have one class for its body. */
function needsComponent({ type }: Body, { isResponse }: BodyUse): boolean {
  return isResponse && (type.kind === "choice" || (type.kind === "record" && type.members.length > 0));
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
  const media = needsComponent(body, use)
    ? { schema: addedComponent(context, body.type, `${name}Body`) }
    : schemasOf(context, type, mediaType, name);
  const form = formKindOf(mediaType);
  if (form && !use.isResponse) putEncoding(context, media, body, form === "multipart");
  if (takesExamples(context, body, mediaType))
    putExamples(
      context,
      media,
      type,
      name,
      use.examples ?? sampledExamples(context, type, name, use.direction),
    );
  return media;
}

/** The comment beside a lone body, which describes the request body or the response, and not its schema. */
export function descriptionOf([only, other]: readonly Body[]): Written<string> | undefined {
  return other ? undefined : only?.type.notes?.description;
}

export function contentObject(context: Context, bodies: readonly Body[], use: BodyUse): JsonObject {
  const content: JsonObject = {};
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
