import { memo } from "../../json/collections.js";
import type { JsonObject } from "../../json/json.js";
import { toPointer } from "../../json/pointer.js";
import { schemasOfItem } from "../../schema/members.js";
import { partsOf, schemaAt } from "../../schema/parts.js";
import { schemaIn } from "../../schema/sampling/sampler.js";
import { framingOf, isJsonType } from "../../spec/media-types.js";
import type { Operation } from "../../spec/operations.js";
import { membersOf } from "../../spec/resolve.js";
import { requestLine } from "../../spec/routes.js";
import { ExportContext } from "../context.js";
import { describesEvents, listsItems, takesOnly, type Media } from "../media.js";
import type { Response } from "../responses.js";
import { block, dataConstant } from "../scripts.js";
import { CHECK_RESPONSE, NAME_OPERATION } from "./check-script.js";
import { Draft7 } from "./draft-07.js";

/** Builds the tests of responses against the spec, as one collection script that holds each schema once. */
export class Contract {
  readonly #schemas: Draft7;
  /** For each operation, the index in `#responses` of what each status must be. */
  readonly #operations = new Map<string, JsonObject>();
  readonly #responses: JsonObject[] = [];
  readonly #indexByPointer = new Map<string, number>();

  constructor(private readonly context: ExportContext) {
    this.#schemas = new Draft7(context);
  }

  /** Adds an operation's responses, and returns the script by which its request names the operation. */
  add(operation: Operation, responses: readonly Response[]): string {
    const line = requestLine(operation);
    memo(this.#operations, line, () =>
      Object.fromEntries(responses.map((response) => [response.key.toUpperCase(), this.#indexOf(response)])),
    );
    return block(dataConstant("operation", line), NAME_OPERATION);
  }

  /** The collection's test script. Call it after every operation has been added. */
  script(): string {
    const contract = {
      operations: Object.fromEntries(this.#operations),
      responses: this.#responses,
      definitions: this.#schemas.definitions(),
      formats: this.#schemas.formats,
    };
    return block(dataConstant("contract", contract), CHECK_RESPONSE);
  }

  #indexOf(response: Response): number {
    return memo(this.#indexByPointer, toPointer(response.path), () => {
      const headers = [...membersOf(this.context.root, response, "headers")]
        .filter(([name, { node }]) => node.required === true && name.toLowerCase() !== "content-type")
        .map(([name]) => name);
      const content = response.media.map((media) => ({
        type: media.range.replace(/;.*/s, "").trim().toLowerCase(),
        ...bodyCheck(this.context, media, this.#schemas),
      }));
      return this.#responses.push({ headers, content }) - 1;
    });
  }
}

/**
 * How the test script reads a body, and the schema that it must meet. Without `read`, the test shows as
 * skipped.
 */
function bodyCheck(context: ExportContext, media: Media, schemas: Draft7): JsonObject {
  const { schema, itemSchema } = media.node;
  if (media.kind === "file" || (schema === undefined && itemSchema === undefined)) return {};
  const framing = framingOf(media.type);
  const isText = takesOnly(context, media, "string");
  if (framing === "events" && !isText) return eventsCheck(context, media, schemas);
  const whole = (): JsonObject => schemas.translate(schemaIn(media));
  if (framing && itemSchema !== undefined)
    return {
      read: framing,
      schema: { allOf: [whole()], items: schemas.translate(schemaAt(media, "itemSchema")) },
    };
  if (framing && listsItems(context, media)) return { read: framing, schema: whole() };
  if (framing && !isText) return { read: framing, schema: { items: whole() } };
  if (isJsonType(media.type)) return { read: "json", schema: whole() };
  return isText && media.kind === "text" ? { read: "text", schema: whole() } : { schema: {} };
}

function eventsCheck(context: ExportContext, media: Media, schemas: Draft7): JsonObject {
  const [whole, item] = [schemaIn(media), schemaAt(media, "itemSchema")];
  const isList = listsItems(context, media);
  if (describesEvents(context, media)) {
    const events = [schemas.translate(item, "event"), ...(isList ? [] : [schemas.translate(whole, "event")])];
    return {
      read: "events",
      schema: { allOf: [isList ? schemas.translate(whole, "events") : {}], items: { allOf: events } },
    };
  }
  // Events are checked only if the schema is a list. A schema of one event often leaves out others, such as a
  // final `[DONE]`.
  if (!isList) return { schema: {} };
  const items = [item, ...schemasOfItem(partsOf(context.root, whole), 0)];
  return {
    read: "events",
    schema: { items: { properties: { data: { allOf: items.map((each) => schemas.translateText(each)) } } } },
  };
}
