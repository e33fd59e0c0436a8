import { isContainer, type Json } from "../json/json.js";
import { possiblePartsOf } from "../schema/parts.js";
import { schemaIn, type Sampler } from "../schema/sampling/sampler.js";
import { membersOf, type Located } from "../spec/resolve.js";
import type { ExportContext } from "./context.js";
import { exampleValues } from "./examples.js";
import { jsonText } from "./text.js";
import { xmlText } from "./xml.js";

/** Best first: a request uses the first kind that its operation offers. */
const KINDS = ["json", "form", "multipart", "xml", "text", "file"] as const;

/** One entry of a `content` map. */
export interface Media extends Located {
  /** Never a range such as `image/*`. */
  readonly type: string;
  readonly kind: (typeof KINDS)[number];
}

export function isJsonType(type: string): boolean {
  return /^[^;]*[/+]json\s*(;|$)/i.test(type);
}

export function isBinary({ root }: ExportContext, schemas: readonly Located[]): boolean {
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
      const isFile = isBinary(context, [schemaIn(media)]);
      const type = concreteType(written, isFile);
      return { ...media, type, kind: kindOf(type, isFile, media) };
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
  if (/^application\/x-www-form-urlencoded/i.test(type)) return "form";
  if (/^multipart\//i.test(type)) return "multipart";
  if (isJsonType(type)) return "json";
  if (isFile) return "file";
  if (/^[^;]*[/+]xml\s*(;|$)/i.test(type)) return "xml";
  const isBytes = /^(image|audio|video)\/|^application\/(octet-stream|pdf|zip)/i.test(type);
  return isBytes && node.example === undefined && node.examples === undefined ? "file" : "text";
}

/** The value to show for a media type, if one that its schema accepts can be had. */
export function valueOfMedia(context: ExportContext, media: Media, sampler: Sampler): Json | undefined {
  const examples = exampleValues(context, media);
  // Outside JSON and forms, an example may be the body's very text, which the schema does not describe.
  const text = examples.find((example) => typeof example === "string");
  if (text !== undefined && media.kind !== "json") return text;
  const isFree = media.node.schema === undefined && examples.length === 0;
  if (isFree) return ["json", "form", "multipart"].includes(media.kind) ? {} : "";
  return sampler.valueFor(schemaIn(media), examples);
}

/** A value as the text of a body. */
export function textOfMedia(context: ExportContext, media: Media, value: Json): string {
  if (media.kind === "json") return jsonText(value);
  if (!isContainer(value)) return String(value ?? "");
  return media.kind === "xml" ? xmlText(context.root, schemaIn(media), value) : jsonText(value);
}
