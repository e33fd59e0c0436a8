// Writes requests and responses as the members of messages, such as `query limit: integer + body pet`.
import { STATUS_CODES } from "node:http";
import { MEDIA_TYPE } from "../../dictionary/lowering/places.js";
import { sendsQuery } from "../../dictionary/model.js";
import { appendTo } from "../../json/collections.js";
import {
  canonical,
  entriesAt,
  getOwn,
  isObject,
  textAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { referredName } from "../../spec/components.js";
import { formKindOf, JSON_TYPE } from "../../spec/media-types.js";
import type { Operation } from "../../spec/operations.js";
import { routeParameters } from "../../spec/routes.js";
import { withoutKeys } from "../schemas/merge.js";
import {
  describing,
  enclosed,
  extensionAnnotations,
  joinItems,
  jsonInComment,
  sampleAnnotations,
  tidyProse,
  type Term,
} from "./comments.js";
import { Draft, quotedText } from "./draft.js";
import { uncommented } from "./expression.js";
import { nameWithin } from "./names.js";
import { Parameters, type RequestMember } from "./parameters.js";
import { recordMembers } from "./records.js";
import { SharedComponents } from "./shared-components.js";
import { Terms } from "./terms.js";

const BARE_RECORD_KEYS = ["type", "properties", "required"];

/** The schema of a body or response that has only JSON content and no `@sample`s. */
function onlyJson(holder: JsonObject): Json | undefined {
  const [first, second] = entriesAt(holder, "content");
  return first?.[0] === JSON_TYPE && !second && sampleAnnotations(first[1]).length === 0
    ? getOwn(first[1], "schema")
    : undefined;
}

/** The last word of a media type: `application/problem+json` gives `json`. */
function formatOf(mediaType: string): string {
  return /[\w-]*$/.exec(mediaType.replace(/;.*/, ""))?.[0] ?? "";
}

/** The parts of a Response Object that a message can state, by which equal responses are found. */
function statedPart(response: JsonObject): JsonObject {
  const content = entriesAt(response, "content").map(([type, media]) => [
    type,
    getOwn(media, "schema") ?? null,
    getOwn(media, "itemSchema") ?? null,
    sampleAnnotations(media),
  ]);
  return { content, headers: response.headers ?? null, extensions: extensionAnnotations(response) };
}

/** Whether a response has keys that only an overlay can add, so that it must not share a component. */
export function saysMore(response: JsonObject): boolean {
  const hasOthers = (node: Json, known: readonly string[]): boolean =>
    isObject(node) && Object.keys(node).some((key) => !known.includes(key));
  return (
    hasOthers(response, ["description", "content", "headers"]) ||
    entriesAt(response, "content").some(([, media]) =>
      hasOthers(media, ["schema", ...(sampleAnnotations(media).length > 0 ? ["examples"] : [])]),
    )
  );
}

export class Messages {
  readonly #components: SharedComponents;
  readonly #parameters: Parameters;
  /**
   * The statuses under which each distinct response is used, keyed by an id of what a message can state of
   * it.
   */
  readonly #statuses = new Map<number, string[]>();

  constructor(
    private readonly draft: Draft,
    private readonly terms: Terms,
    operations: readonly Operation[],
  ) {
    this.#components = new SharedComponents(draft);
    this.#parameters = new Parameters(draft, terms, this.#components);
    for (const [status, response] of operations.flatMap(({ node }) => entriesAt(node, "responses")))
      if (isObject(response)) appendTo(this.#statuses, draft.census.idOf(statedPart(response)), status);
  }

  request(operation: Operation, owner: string): RequestMember[] {
    return [...this.#parameters.ofRequest(operation, owner), ...this.#requestBody(operation, owner)];
  }

  /** Writes what follows the status in `@response`: the rule, and the description if one is needed. */
  response(status: string, written: Json, owner: string): string[] {
    const response = this.#components.follow(written);
    const members = (rule: string): Term[] => [
      ...this.#parameters.ofResponse(response, rule),
      ...this.#bodies(response, rule, false),
    ];
    const component = this.#components.ruleFor(written, "response", members);
    if (component !== undefined) return [component];
    const description = tidyProse(textAt(response, "description") ?? "");
    const isUsual = description === "" || description === STATUS_CODES[status];
    const text =
      isUsual && !saysMore(response) ? [] : [jsonInComment(description || (STATUS_CODES[status] ?? status))];
    const [hasHeaders, hasContent] = ["headers", "content"].map((key) => entriesAt(response, key).length > 0);
    if (!hasHeaders && !hasContent) return text;
    const words = status.startsWith("2")
      ? [status, "response"]
      : [STATUS_CODES[status] ?? `${status} response`];
    const json = hasHeaders ? undefined : onlyJson(response);
    if (json !== undefined && !this.#isBinary(json))
      return [this.terms.named(json, { owner, words, depth: 0 }), ...text];
    const id = this.draft.census.idOf(statedPart(response));
    const write = (rule: string): Term => ({
      text: joinItems(members(rule), "+") || "body none",
      annotations: this.draft.allowed(extensionAnnotations(response), id),
    });
    const naming = { shared: this.#namesFor(response, this.#statuses.get(id) ?? []), owner, words };
    return [this.draft.namedRule(`response ${id}`, naming, write, "body none"), ...text];
  }

  /** Names for a repeated response's message: after its schema, or else after its status or media type. */
  #namesFor(response: JsonObject, statuses: readonly string[]): string[] {
    if (statuses.length < 2) return [];
    const [[mediaType = "", media] = []] = entriesAt(response, "content");
    const schema = getOwn(media, "schema");
    const [carried, item] = [schema, getOwn(schema, "items")].map((each) =>
      this.draft.names.ofSchemas.get(referredName(each) ?? ""),
    );
    const subject = carried ?? (item && nameWithin(item, "list"));
    const reason = new Set(statuses).size === 1 ? STATUS_CODES[statuses[0] ?? ""] : undefined;
    const kind = statuses.every((status) => /^[45d]/.test(status)) ? "error" : undefined;
    const format = formatOf(mediaType) || (media ? "any" : "empty");
    const traits = [reason, format, kind, entriesAt(response, "headers")[0]?.[0]].filter(
      (word) => word !== undefined,
    );
    if (subject === undefined) return traits.map((word) => `${word} response`);
    return [/response$/i.test(subject) ? "message" : "response", ...traits].map((word) =>
      nameWithin(subject, word),
    );
  }

  #requestBody({ node, route, method }: Operation, owner: string): Term[] {
    const body = this.#components.follow(node.requestBody);
    const members = (rule: string): Term[] => this.#bodies(body, rule, body.required !== true);
    const component = this.#components.ruleFor(node.requestBody, "requestBody", members);
    if (component !== undefined) return [uncommented(`...${component}`)];
    const { prose, annotations } = describing(body.description);
    const form = this.draft.forms.of(onlyJson(body));
    const isBareRecord =
      canonical(form.type ?? null) === '["object"]' &&
      isObject(form.properties) &&
      Object.keys(form).every((key) => BARE_RECORD_KEYS.includes(key)) &&
      !routeParameters(route).some((field) => getOwn(form.properties, field) !== undefined);
    const isDescribed = prose !== undefined || annotations.length > 0;
    if (isBareRecord && body.required === true && !isDescribed && !sendsQuery({ method }))
      return recordMembers(this.terms, form, { owner, words: [], depth: 0 });
    if (!isDescribed || entriesAt(body, "content").length < 2)
      return members(owner).map((member) => ({
        ...member,
        prose,
        annotations: [...member.annotations, ...annotations],
      }));
    // Several bodies get a message of their own, since a comment beside their choice would describe only one.
    const write = (rule: string): Term => ({
      text: joinItems(members(rule), "+") || "body none",
      prose,
      annotations,
    });
    return [
      uncommented(
        `...${this.draft.namedRule(`body ${owner}`, { shared: [], owner, words: ["request"] }, write, "body none")}`,
      ),
    ];
  }

  #isBinary(schema: Json): boolean {
    const form = this.draft.forms.of(schema);
    return ("$ref" in form ? this.draft.forms.resolved(referredName(form)) : form).format === "binary";
  }

  #bodies(holder: JsonObject, owner: string, isOptional: boolean): Term[] {
    const content = entriesAt(holder, "content");
    const seen = new Set<string>();
    const bodies = content.flatMap(([type, media]): Term[] => {
      const item = getOwn(media, "itemSchema");
      const schema = getOwn(media, "schema") ?? (item === undefined ? {} : { type: "array", items: item });
      const label = MEDIA_TYPE.test(type) ? quotedText(type) : undefined;
      const isNoForm =
        formKindOf(type) && this.draft.forms.typesOf(schema)?.some((each) => each !== "object");
      if (label === undefined || isNoForm || seen.size === seen.add(type.toLowerCase()).size) return [];
      const encoding = getOwn(media, "encoding");
      const setting = {
        owner,
        words: [formatOf(type), "body"],
        depth: 1,
        encoding: isObject(encoding) ? this.#asRead(encoding, type) : undefined,
      };
      const form = this.draft.forms.of(schema);
      const term =
        isObject(form.properties) && content.length > 1
          ? this.terms.named(schema, setting)
          : this.terms.bareTerm(schema, setting);
      const isPlain = type === JSON_TYPE && !this.#isBinary(schema) && !("enum" in form);
      return [
        {
          text: isPlain ? `body ${term}` : `body ${label}: ${term}`,
          annotations: this.draft.allowed(this.draft.samplesOf(media), media),
        },
      ];
    });
    const [first, second] = bodies;
    if (!first) return [];
    if (!second) return [{ ...first, text: isOptional ? enclosed("[", first.text, "]") : first.text }];
    const [open, close] = isOptional ? ["[", "]"] : ["(", ")"];
    return [uncommented(enclosed(open, joinItems(bodies, "|"), close))];
  }

  /** Keeps only `contentType` in a 3.0 multipart `encoding`, since a part's style is ignored there. */
  #asRead(encoding: JsonObject, mediaType: string): JsonObject {
    if (formKindOf(mediaType) !== "multipart" || !this.draft.forms.rules.isOpenApi30) return encoding;
    return Object.fromEntries(
      Object.entries(encoding).map(([name, part]) => [
        name,
        isObject(part) ? withoutKeys(part, (key) => key !== "contentType") : part,
      ]),
    );
  }
}
