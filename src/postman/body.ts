import { getOwn, isContainer, isObject, textAt, type Json, type JsonObject } from "../json/json.js";
import { schemasOfField, schemasOfItem } from "../schema/members.js";
import { possiblePartsOf } from "../schema/parts.js";
import { schemaIn } from "../schema/sampling/sampler.js";
import { isJsonType } from "../spec/media-types.js";
import type { Located } from "../spec/resolve.js";
import { versionOf } from "../spec/version.js";
import type { ExportContext } from "./context.js";
import { placeholder, placeholderIn, type RequestBody, type FormPart } from "./format.js";
import { holdsBytes, isXmlType, textOfMedia, type Media } from "./media.js";
import { styledFields } from "./styles.js";
import { inertJson, oneLineJson, percentEncode, plainText, UNSAFE } from "./text.js";
import { xmlText } from "./xml.js";

/**
 * The content that newman sends for a file until someone chooses one, since a required body may not be empty.
 */
const STAND_IN_FILE = Buffer.from("Choose a file.").toString("base64");
const FILE_PART = { type: "file", src: null, value: STAND_IN_FILE, fileName: "file" } as const;

function bodyOf(context: ExportContext, media: Media, value: Json): RequestBody {
  if (media.kind === "file") return { mode: "file", file: { src: null, content: STAND_IN_FILE } };
  if (media.kind === "form" && isObject(value)) return formBody(media, value);
  if (media.kind === "multipart" && isObject(value)) return multipartBody(context, media, value);
  const text = textOfMedia(context, media, value);
  if (media.kind === "json") return rawBody(inertJson(text), "json");
  context.checkPlaceholders(media.path, "this body", text);
  return rawBody(text, media.kind === "xml" ? "xml" : "text");
}

/**
 * A body with a Postman variable in place of each of these fields. In JSON, a number's variable has no
 * quotes.
 */
export function bodyWithVariables(
  context: ExportContext,
  media: Media,
  value: Json,
  variables: ReadonlyMap<string, string>,
): RequestBody {
  if (!isObject(value) || variables.size === 0) return bodyOf(context, media, value);
  // The body is written with markers, which then become the variables, since writing it escapes every `{{`.
  const markers = [...variables].map(([field, variable], index) => ({
    field,
    variable,
    marker: `__variable_${index}__`,
  }));
  const marked = { ...value, ...Object.fromEntries(markers.map(({ field, marker }) => [field, marker])) };
  const text = markers.reduce(
    (all, { field, variable, marker }) => {
      const isBare = media.kind === "json" && typeof getOwn(value, field) !== "string";
      return all.replace(isBare ? `\\"${marker}\\"` : marker, placeholder(variable));
    },
    JSON.stringify(bodyOf(context, media, marked)),
  );
  return JSON.parse(text) as RequestBody;
}

function rawBody(raw: string, language: string): RequestBody {
  return { mode: "raw", raw, options: { raw: { language } } };
}

function encodingOf(media: Media, name: string): JsonObject {
  const encoding = getOwn(media.node.encoding, name);
  return isObject(encoding) ? encoding : {};
}

function formBody(media: Media, value: JsonObject): RequestBody {
  const fields = Object.entries(value).flatMap(([name, field]) => {
    const encoding = encodingOf(media, name);
    const isStyled = encoding.style !== undefined || encoding.explode !== undefined;
    const isJson = !isStyled && (isObject(field) || isJsonType(textAt(encoding, "contentType") ?? ""));
    return styledFields(name, isJson ? oneLineJson(field) : field, encoding, (text) => text);
  });
  if (!fields.flat().some(placeholderIn)) {
    return { mode: "urlencoded", urlencoded: fields.map(([key, text]) => ({ key, value: text })) };
  }
  // A form with `{{…}}` in its text is encoded here and sent raw. As form fields, Postman would replace that
  // text as a variable before it encodes it.
  return rawBody(formText(fields), "text");
}

export function formText(fields: readonly (readonly string[])[]): string {
  return fields.map((field) => field.map((text) => percentEncode(text, UNSAFE.query)).join("=")).join("&");
}

/**
 * Whether a multipart field is raw bytes, which from 3.1 on have no `type` ("Considerations for File
 * Uploads").
 */
function isUntyped({ root }: ExportContext, schemas: readonly Located[]): boolean {
  const saysType = ({ node }: Located): boolean =>
    ["type", "enum", "const", "pattern", "format", "contentEncoding"].some((keyword) => keyword in node);
  const isDeclared = schemas.some(({ path }) => path.at(-1) !== "additionalProperties");
  return versionOf(root) === "3.1" && isDeclared && !possiblePartsOf(root, schemas).some(saysType);
}

function multipartBody(context: ExportContext, media: Media, value: JsonObject): RequestBody {
  if (!/^multipart\/form-data/i.test(media.type))
    context.note(
      media.path,
      `Postman sends the parts of ${media.type} as those of a form, each with a name.`,
    );
  const parts = possiblePartsOf(context.root, [schemaIn(media)]);
  const formdata = Object.entries(value).flatMap(([key, field]) => {
    const schemas = schemasOfField(parts, key);
    const itemSchemas = schemasOfItem(possiblePartsOf(context.root, schemas), 0);
    // For a list or a range of content types, the sender chooses: this takes the first, unless it has a `*`.
    const declared = textAt(encodingOf(media, key), "contentType")?.match(/^[^,*]+(?=,|$)/)?.[0];
    const own = Array.isArray(field) ? itemSchemas : schemas;
    const isText =
      declared !== undefined &&
      (/^text\/plain/i.test(declared) || isJsonType(declared) || isXmlType(declared));
    const isFile = holdsBytes(context, [...schemas, ...itemSchemas]);
    const mayBeFile = !isText && isUntyped(context, own);
    return (Array.isArray(field) ? field : [field]).map((item): FormPart => {
      if (isFile || (mayBeFile && typeof item === "string"))
        return { key, ...FILE_PART, contentType: declared ?? "application/octet-stream" };
      const contentType = declared ?? (isContainer(item) ? "application/json" : undefined);
      const schema = own[0] ?? { node: {}, path: media.path };
      const text = isXmlType(contentType ?? "")
        ? xmlText(context, schema, item, key)
        : isJsonType(contentType ?? "")
          ? oneLineJson(item)
          : plainText(item);
      context.checkPlaceholders(media.path, `the part "${key}"`, text);
      return { key, type: "text", value: text, ...(contentType && { contentType }) };
    });
  });
  return { mode: "formdata", formdata };
}
