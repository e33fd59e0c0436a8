import { isContainer, isObject, type Json } from "../json/json.js";
import { writeDocument } from "../json/write.js";
import { namedTypes } from "../schema/dialect.js";
import { declaredFields, schemasOfItem } from "../schema/members.js";
import { partsOf, possiblePartsOf, requiredBy, schemaAt } from "../schema/parts.js";
import { schemaIn, type Sampler } from "../schema/sampling/sampler.js";
import { isNumeric } from "../schema/values.js";
import { formKindOf, framingOf, isJsonType } from "../spec/media-types.js";
import type { Operation } from "../spec/operations.js";
import { memberOf, membersOf, type Located } from "../spec/resolve.js";
import type { ExportContext } from "./context.js";
import { exampleValues } from "./examples.js";
import { EVENT_FIELDS, streamText } from "./streams.js";
import { jsonText } from "./text.js";
import { xmlText } from "./xml.js";

/** The kinds of body, best first. A request uses the first kind that its operation offers. */
const KINDS = ["json", "form", "multipart", "xml", "text", "file"] as const;

/** One entry of a `content` map. */
export interface Media extends Located {
  /** A concrete media type, never a range such as `image/*`. */
  readonly type: string;
  /** The media type or range as the spec writes it. */
  readonly range: string;
  readonly kind: (typeof KINDS)[number];
}

export function isXmlType(type: string): boolean {
  return /^[^;]*[/+]xml\s*(;|$)/i.test(type);
}

export function takesOnly({ root }: ExportContext, media: Media, type: string): boolean {
  return partsOf(root, schemaIn(media)).some(({ node }) => namedTypes(node).join() === type);
}

/** Whether the value of a stream is the list of its items, and not just one of them. */
export function listsItems(context: ExportContext, media: Media): boolean {
  return media.node.itemSchema !== undefined || takesOnly(context, media, "array");
}

/** Whether the items of an event stream are whole events, as OpenAPI 3.2 has it, and not just their data. */
export function describesEvents({ root }: ExportContext, media: Media): boolean {
  const whole = schemaIn(media);
  const parts = possiblePartsOf(root, [
    schemaAt(media, "itemSchema"),
    whole,
    ...schemasOfItem(partsOf(root, whole), 0),
  ]);
  const fields = [...declaredFields(parts), ...parts.flatMap(({ node }) => requiredBy(node))];
  return (
    fields.some((name) => name === "data" || name === "event") &&
    fields.every((name) => EVENT_FIELDS.includes(name))
  );
}

export function holdsBytes({ root }: ExportContext, schemas: readonly Located[]): boolean {
  return possiblePartsOf(root, schemas).some(
    ({ node }) =>
      node.format === "binary" ||
      (typeof node.contentMediaType === "string" &&
        !node.contentEncoding &&
        !/^text\/|json|xml/.test(node.contentMediaType)),
  );
}

/** The media types of a request body or response, best first. */
export function mediaOf(context: ExportContext, holder: Located | undefined): Media[] {
  return [...membersOf(context.root, holder, "content")]
    .map(([written, media]) => {
      const isFile = holdsBytes(context, [schemaIn(media)]);
      const type = concreteType(written, isFile);
      return { ...media, type, range: written, kind: kindOf(type, isFile, media) };
    })
    .sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
}

function concreteType(type: string, isFile: boolean): string {
  if (/^(\*|application)\/\*/.test(type)) return isFile ? "application/octet-stream" : "application/json";
  const usual = { text: "plain", multipart: "form-data", image: "png", audio: "mpeg", video: "mp4" };
  const match = Object.entries(usual).find(([family]) => type.startsWith(`${family}/*`));
  return match ? match.join("/") : type;
}

function kindOf(type: string, isFile: boolean, { node }: Located): Media["kind"] {
  if (formKindOf(type) === "urlencoded") return "form";
  if (/^multipart\//i.test(type)) return "multipart";
  if (isJsonType(type)) return "json";
  if (isFile) return "file";
  if (isXmlType(type)) return "xml";
  const isBytes = /^(image|audio|video)\/|^application\/(octet-stream|pdf|zip)/i.test(type);
  return isBytes && node.example === undefined && node.examples === undefined ? "file" : "text";
}

/**
 * An example value for a media type: a written one, or one made from its schema. Undefined if none can be
 * made.
 */
export function valueOfMedia(
  context: ExportContext,
  media: Media,
  sampler: Sampler,
  examples: readonly Json[] = exampleValues(context, media),
): Json | undefined {
  // Unless the media type is JSON, a string example is taken as the body's own text, which the schema need
  // not describe.
  const text = examples.find((example) => typeof example === "string");
  if (text !== undefined && media.kind !== "json") return text;
  if (media.node.itemSchema !== undefined) {
    const item = sampler.valueFor(schemaAt(media, "itemSchema"), examples);
    return examples.find(Array.isArray) ?? (item === undefined ? undefined : [item]);
  }
  const isFree = media.node.schema === undefined && examples.length === 0;
  if (isFree) return ["json", "form", "multipart"].includes(media.kind) ? {} : "";
  return sampler.valueFor(schemaIn(media), examples);
}

/** A request's example without its `readOnly` fields, or undefined if the schema refuses it. */
export function sendableExample(context: ExportContext, media: Media, example: Json): Json | undefined {
  const isText = typeof example === "string" && media.kind !== "json";
  return isText || media.kind === "file"
    ? example
    : context.requests.firstAccepted(schemaIn(media), [example]);
}

/** The fields at the top of a body that hold a text or a number. */
export function scalarFields(value: Json | undefined): string[] {
  return Object.entries(isObject(value) ? value : {})
    .filter(([, field]) => typeof field === "string" || isNumeric(field))
    .map(([name]) => name);
}

/**
 * The top-level string and number fields of a request's usual body and, with `withExamples`, of its named
 * examples.
 */
export function sentFields(context: ExportContext, operation: Operation, withExamples = false): string[] {
  const [media] = mediaOf(context, memberOf(context.root, operation, "requestBody"));
  if (!media || !["json", "form", "multipart"].includes(media.kind)) return [];
  const others = withExamples
    ? exampleValues(context, media).map((value) => sendableExample(context, media, value))
    : [];
  return [...new Set([valueOfMedia(context, media, context.requests), ...others].flatMap(scalarFields))];
}

function streamItems(context: ExportContext, media: Media, value: Json): Json[] {
  const items = Array.isArray(value) ? value : [value];
  if (framingOf(media.type) !== "events" || describesEvents(context, media)) return items;
  // If the schema declares no fields, an item counts as an event if it has `data` and only an event's fields.
  const isEvent = (item: Json): boolean =>
    isObject(item) && "data" in item && Object.keys(item).every((name) => EVENT_FIELDS.includes(name));
  return items.map((item) => (isEvent(item) ? item : { data: item }));
}

/** A value as the text of a body. */
export function textOfMedia(context: ExportContext, media: Media, value: Json): string {
  if (media.kind === "json") return jsonText(value);
  if (media.kind === "xml") return xmlText(context, schemaIn(media), value);
  const framing = framingOf(media.type);
  if (framing && typeof value !== "string") return streamText(framing, streamItems(context, media, value));
  if (!isContainer(value)) return String(value ?? "");
  if (/^[^;]*[/+](x-)?yaml/i.test(media.type)) return writeDocument(value, "yaml");
  context.note(
    media.path,
    `This body is written as JSON, because it cannot be written as ${media.type}.`,
    "Give it an example that is the body's text.",
  );
  return jsonText(value);
}
