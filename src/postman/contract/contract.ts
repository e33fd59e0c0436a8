import type { JsonObject } from "../../json/json.js";
import { schemaAt } from "../../schema/parts.js";
import { schemaIn } from "../../schema/sampling/sampler.js";
import { framingOf, isJsonType } from "../../spec/media-types.js";
import { membersOf } from "../../spec/resolve.js";
import type { ExportContext } from "../context.js";
import { listsItems, takesOnly, type Media } from "../media.js";
import type { Response } from "../responses.js";
import { block, dataConstant } from "../scripts.js";
import { CHECK_RESPONSE } from "./check-script.js";
import { Draft7 } from "./draft-07.js";

/** The script that checks a response against what the spec declares for its status. */
export function contractTests(context: ExportContext, responses: readonly Response[]): string {
  const schemas = new Draft7(context);
  const declared = responses.map((response) => {
    const headers = [...membersOf(context.root, response, "headers")]
      .filter(([name, { node }]) => node.required === true && name.toLowerCase() !== "content-type")
      .map(([name]) => name);
    const content = response.media.map((media) => ({
      type: media.range.replace(/;.*/s, "").trim().toLowerCase(),
      ...bodyCheck(context, media, schemas),
    }));
    return [response.key.toUpperCase(), { headers, content }] as const;
  });
  const contract = {
    responses: Object.fromEntries(declared),
    definitions: schemas.definitions(),
    formats: schemas.formats,
  };
  return block(dataConstant("contract", contract), CHECK_RESPONSE);
}

/** How the script reads the body, and what that must meet. Without `read`, its test is shown as skipped. */
function bodyCheck(context: ExportContext, media: Media, schemas: Draft7): JsonObject {
  const { schema, itemSchema } = media.node;
  if (media.kind === "file" || (schema === undefined && itemSchema === undefined)) return {};
  const framing = framingOf(media.type);
  const whole = (): JsonObject => schemas.translate(schemaIn(media));
  if (framing && itemSchema !== undefined)
    return {
      read: framing,
      schema: { allOf: [whole()], items: schemas.translate(schemaAt(media, "itemSchema")) },
    };
  if (framing && listsItems(context, media)) return { read: framing, schema: whole() };
  const isText = takesOnly(context, media, "string");
  if (framing && framing !== "events" && !isText) return { read: framing, schema: { items: whole() } };
  if (isJsonType(media.type)) return { read: "json", schema: whole() };
  return isText && media.kind === "text" ? { read: "text", schema: whole() } : { schema: {} };
}
