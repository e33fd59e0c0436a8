// The members of requests and responses: parameters, headers and bodies.
import { STATUS_CODES } from "node:http";
import { sendsQuery } from "../../dictionary/model.js";
import {
  canonical,
  entriesAt,
  getOwn,
  isObject,
  listAt,
  textAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { isCommentary } from "../../schema/annotations.js";
import { referredName } from "../../spec/components.js";
import { JSON_TYPE } from "../../spec/media-types.js";
import type { Operation } from "../../spec/operations.js";
import { COMPONENT_SECTIONS, type Referable } from "../../spec/places.js";
import { dereference } from "../../spec/resolve.js";
import { routeParameters } from "../../spec/routes.js";
import { explodesUsually, styleIn, usualStyle } from "../../spec/styles.js";
import { withoutKeys } from "../schemas/merge.js";
import {
  commonAnnotations,
  enclosed,
  fitsOneLine,
  joinItems,
  jsonInComment,
  proseFor,
  tidyProse,
  type Term,
} from "./comments.js";
import { isPlainName, nameWithin, quotedText, type Draft } from "./draft.js";
import { uncommented } from "./expression.js";
import { fieldMember, isRecordForm, recordMembers } from "./records.js";
import type { Terms } from "./terms.js";

/** A described parameter that is written out this often gets a rule. */
const USES_FOR_A_RULE = 3;

/** Its name and description, with the simplest type, fit a line. A rule's name would tell the reader less. */
function isBrief(field: string, { schema, description }: JsonObject): boolean {
  const isPlain =
    isObject(schema) && Object.keys(schema).every((key) => ["type", "format", "$ref"].includes(key));
  return isPlain && fitsOneLine({ ...uncommented(`${field}: string`), prose: proseFor(description) });
}

export class Messages {
  /** How often each parameter, each named response, each set of headers, and each header among those sets is written. */
  readonly #uses = new Map<string, number>();

  constructor(
    private readonly draft: Draft,
    private readonly terms: Terms,
    operations: readonly Operation[],
  ) {
    const count = (value: Json): number => {
      const uses = this.#usesOf(value) + 1;
      this.#uses.set(canonical(value), uses);
      return uses;
    };
    for (const { node } of operations) {
      listAt(node, "parameters").forEach(count);
      for (const [, response] of entriesAt(node, "responses")) {
        if (textAt(response, "$ref") !== undefined) count(response);
        const headers = entriesAt(this.#follow(response), "headers");
        if (count(headers) === 1) headers.forEach(count);
      }
    }
  }

  request({ node, route, method }: Operation, name: string): Term[] {
    const inRoute = routeParameters(route);
    const parameters = listAt(node, "parameters").flatMap((written) => {
      const parameter = this.#follow(written);
      const [field, place] = [textAt(parameter, "name"), textAt(parameter, "in") ?? ""];
      const isInRoute = inRoute.includes(field ?? "");
      const isKnown = place === "path" ? isInRoute : ["query", "header", "cookie"].includes(place);
      if (field === undefined || !isKnown) return [];
      const isRepeated =
        "description" in parameter &&
        this.#usesOf(written) >= USES_FOR_A_RULE &&
        !(place === "path" && isBrief(field, parameter));
      const shared =
        this.#ruleOfComponent(written, "parameter") ?? (isRepeated ? `${field} parameter` : undefined);
      if (shared !== undefined)
        return this.#sharedMembers(written, shared, (rule) => this.#parameter(field, parameter, place, rule));
      const isImplied = place === "path" || (place === "query" && !isInRoute && sendsQuery({ method }));
      return this.#parameter(field, parameter, isImplied ? "" : place, nameWithin(name, field));
    });
    const body = this.#follow(node.requestBody);
    const shared = this.#ruleOfComponent(node.requestBody, "requestBody");
    if (shared !== undefined)
      return [
        ...parameters,
        ...this.#sharedMembers(node.requestBody ?? {}, shared, (rule) => this.#bodies(body, rule, "request")),
      ];
    const form = this.draft.forms.of(this.#onlyJson(body));
    const isBareRecord =
      isRecordForm(form) &&
      Object.keys(form).every((key) => ["type", "properties", "required"].includes(key)) &&
      !inRoute.some((field) => getOwn(form.properties, field) !== undefined);
    const isFields = isBareRecord && body.required === true && !body.description && !sendsQuery({ method });
    return [
      ...parameters,
      ...(isFields
        ? recordMembers(this.terms, form, { name, depth: 0 })
        : this.#bodies(body, name, "request")),
    ];
  }

  /** What follows the status in `@response`. */
  response(status: string, written: Json, wanted: string): string[] {
    const response = this.#follow(written);
    const description = tidyProse(textAt(response, "description") ?? "");
    const text =
      description === "" || description === STATUS_CODES[status] ? [] : [jsonInComment(description)];
    const shared = this.#ruleOfComponent(written, "response");
    const [hasHeaders, hasContent] = ["headers", "content"].map((key) => entriesAt(response, key).length > 0);
    if (!hasHeaders && !hasContent) return text;
    const json = this.#onlyJson(response);
    if (
      shared === undefined &&
      !hasHeaders &&
      json !== undefined &&
      this.draft.forms.of(json).format !== "binary"
    )
      return [this.terms.named(json, wanted), ...text];
    const prose = shared === undefined ? undefined : proseFor(description);
    const role = shared !== undefined && this.#usesOf(written) === 1 ? "sole response" : "response";
    const identity = shared ?? canonical(withoutKeys(response, isCommentary));
    const write = (name: string): Term => ({
      text: joinItems([...this.#headers(response, name), ...this.#bodies(response, name, role)], "+"),
      prose,
      annotations: [],
    });
    const carried = referredName(
      entriesAt(response, "content").map(([, media]) => getOwn(media, "schema"))[0],
    );
    const suffix = /response$/i.test(carried ?? "") ? "message" : "response";
    const name = shared ?? (carried === undefined ? wanted : nameWithin(carried, suffix));
    return [this.draft.sharedRule(`response ${identity}`, name, write, "body any"), ...(prose ? [] : text)];
  }

  #ruleOfComponent(node: Json | undefined, kind: Referable): string | undefined {
    const name = referredName(node, COMPONENT_SECTIONS[kind]);
    if (name === undefined) return undefined;
    return this.draft.ruleNames.has(name) || !isPlainName(name) ? nameWithin(name, kind) : name;
  }

  #usesOf(value: Json): number {
    return this.#uses.get(canonical(value)) ?? 0;
  }

  #follow(node: Json | undefined): JsonObject {
    return dereference(this.draft.forms.root, node, [])?.node ?? {};
  }

  #onlyJson(holder: JsonObject): Json | undefined {
    const [first, second] = entriesAt(holder, "content");
    return first?.[0] === JSON_TYPE && !second ? getOwn(first[1], "schema") : undefined;
  }

  #sharedMembers(identity: Json, wanted: string, members: (rule: string) => Term[]): Term[] {
    const write = (name: string): Term => ({ text: joinItems(members(name), "+"), annotations: [] });
    // Keys beside a `$ref` are the overlay's, and make no second rule.
    const key = `members ${wanted} ${textAt(identity, "$ref") ?? canonical(identity)}`;
    return [uncommented(`...${this.draft.sharedRule(key, wanted, write)}`)];
  }

  #headers(response: JsonObject, name: string): Term[] {
    const headers = entriesAt(response, "headers");
    const members = (outer: string): Term[] =>
      headers.flatMap(([field, written]) => {
        const write = (rule: string): Term[] => this.#parameter(field, this.#follow(written), "header", rule);
        if (this.#usesOf([field, written]) < 2) return write(nameWithin(outer, field));
        return this.#sharedMembers(
          [field, written],
          this.#ruleOfComponent(written, "header") ?? `${field} header`,
          write,
        );
      });
    const isShared = headers.length > 1 && this.#usesOf(headers) > 1;
    return isShared ? this.#sharedMembers(headers, "commonHeaders", members) : members(name);
  }

  #parameter(field: string, parameter: JsonObject, place: string, name: string): Term[] {
    const schema = parameter.schema ?? getOwn(entriesAt(parameter, "content")[0]?.[1], "schema");
    const term = this.terms.term(schema, { name, depth: 1 });
    // Beside a parameter, these would be the parameter's and not its schema's.
    const ofSchema = term.annotations.filter((line) => !/^@(?:x-|deprecated)/.test(line));
    const annotations = [...ofSchema, ...this.#style(parameter), ...commonAnnotations(parameter)];
    const item = { text: term.text, prose: proseFor(parameter.description), annotations };
    const isRequired = parameter.required === true || parameter.in === "path";
    return fieldMember(this.draft, field, item, { isRequired, place });
  }

  /** Without `@style`, the compiler chooses one of its own for anything but plain values and lists of them. */
  #style(parameter: JsonObject): string[] {
    if (!("schema" in parameter)) return [];
    const { forms } = this.draft;
    const usual = usualStyle(parameter.in);
    const { style, explode } = styleIn(parameter);
    const isFlat = (schema: Json | undefined, nested: readonly Json[]): boolean =>
      forms.typesOf(schema)?.every((type) => !nested.includes(type)) ?? false;
    const { items } = forms.of(parameter.schema);
    const isPlain =
      items === undefined ? isFlat(parameter.schema, ["object"]) : isFlat(items, ["object", "array"]);
    const hasUsualExplode = explode === explodesUsually(style);
    if (style === usual && hasUsualExplode && isPlain) return [];
    return [
      `@style ${style}${hasUsualExplode && style !== "deepObject" ? "" : ` explode=${String(explode)}`}`,
    ];
  }

  /** A record in a response gets a rule, so that a build does not copy it, unless that response is used once. */
  #bodies(holder: JsonObject, name: string, role: "request" | "response" | "sole response"): Term[] {
    const isRequest = role === "request";
    const content = entriesAt(holder, "content");
    const bodies = content.flatMap(([type, media]): string[] => {
      const item = getOwn(media, "itemSchema");
      const schema = getOwn(media, "schema") ?? (item === undefined ? {} : { type: "array", items: item });
      const form = this.draft.forms.of(schema);
      const wanted = nameWithin(name, "body");
      const isOwnRecord = isObject(form.properties) && (content.length > 1 || role === "response");
      const term = isOwnRecord
        ? this.terms.named(schema, wanted)
        : this.terms.bareTerm(schema, { name: wanted, depth: 1 });
      const target = "$ref" in form ? this.draft.forms.resolved(referredName(form)) : form;
      const label = quotedText(type);
      if (type === JSON_TYPE && target.format !== "binary" && !("enum" in form)) return [`body ${term}`];
      return label === undefined ? [] : [`body ${label}: ${term}`];
    });
    if (bodies.length === 0) return [];
    const choice = bodies.length > 1 ? joinItems(bodies.map(uncommented), "|") : bodies.join("");
    const isOptional = isRequest && holder.required !== true;
    const text = isOptional
      ? enclosed("[", choice, "]")
      : bodies.length > 1
        ? enclosed("(", choice, ")")
        : choice;
    return [
      {
        text,
        prose: isRequest && bodies.length === 1 ? proseFor(holder.description) : undefined,
        annotations: [],
      },
    ];
  }
}
