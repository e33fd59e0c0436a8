// Writes each operation as an `Endpoint:` comment and its rule.
import { isStatus } from "../../dictionary/annotations/endpoint.js";
import { inCase } from "../../dictionary/spelling.js";
import { groupBy, memo } from "../../json/collections.js";
import { entriesAt, isObject, listAt, textAt, textsAt, type Json, type JsonObject } from "../../json/json.js";
import { callbacksOf, operationsOf, type Operation } from "../../spec/operations.js";
import { OPERATION_KEYS, requestLine, routeShape } from "../../spec/routes.js";
import { versionOf, webhooksKey } from "../../spec/version.js";
import {
  commentOf,
  commonAnnotations,
  joinItems,
  jsonInComment,
  lineOfText,
  linkAnnotation,
  proseAnnotation,
  proseFor,
  withoutMarks,
} from "./comments.js";
import { findDefaults, ownLines, type Setting, type Settled } from "./defaults.js";
import { Draft, ruleText, type Entry } from "./draft.js";
import { Messages, saysMore } from "./messages.js";
import type { RequestMember } from "./parameters.js";
import { Terms } from "./terms.js";

function isWebhook({ path, callback }: Operation): boolean {
  return path[0] !== "paths" || callback !== undefined;
}

/** The tag that the compiler gives an endpoint without `@tag`. */
function usualTag(operation: Operation): string {
  if (isWebhook(operation)) return "webhooks";
  return operation.route.split("/").find((part) => part !== "" && !part.includes("{")) ?? "default";
}

function isOneWord(text: string): boolean {
  return !/[\s\p{C}]|\(\*|\*\)/u.test(text);
}

/** The callbacks that `@callback` can state: one POST to one address. */
function writableCallbacks(root: JsonObject, operation: Operation): Operation[] {
  const byName = groupBy(callbacksOf(root, operation), ({ callback }) => callback);
  return [...byName.values()].flatMap(([only, other]) =>
    !other && only.method === "post" && isOneWord(only.callback ?? "") ? only : [],
  );
}

/**
 * The operations that an `Endpoint:` or `Webhook:` line can state. Callbacks are written as webhooks, and of
 * two with one name only the first is.
 */
function writableOperations(root: JsonObject): Operation[] {
  const endpoints = operationsOf(root).filter(
    ({ method, path }) => OPERATION_KEYS.includes(method) && path.length === 3,
  );
  const webhooks = operationsOf(root, webhooksKey(versionOf(root))).filter(
    ({ method, route }) => method === "post" && isOneWord(route),
  );
  const named = groupBy(
    [...webhooks, ...endpoints.flatMap((one) => writableCallbacks(root, one))],
    (one) => one.callback ?? one.route,
  );
  return [...endpoints, ...Array.from(named.values(), ([first]) => first)];
}

function securityLines({ security }: JsonObject, root: JsonObject): string[] {
  if (!Array.isArray(security)) return [];
  const defined = entriesAt(root.components, "securitySchemes").map(([name]) => name);
  const schemesOf = (requirement: Json): string[] => (isObject(requirement) ? Object.keys(requirement) : []);
  if (!security.flatMap(schemesOf).every((scheme) => defined.includes(scheme))) return [];
  const word = (text: string): string => (/^[\w:./-]+$/.test(text) ? text : jsonInComment(text));
  return (security.length > 0 ? security : [{}]).map((requirement) => {
    const schemes = schemesOf(requirement).map((scheme) =>
      [scheme, ...textsAt(requirement, scheme)].map(word).join(" "),
    );
    return `@security ${schemes.join(" + ") || "none"}`;
  });
}

/** The start of an endpoint's comment: its summary, `Endpoint:` or `Webhook:` line, and description. */
function openingLines(operation: Operation, isTwin: boolean): string[] {
  const { node, route, method, callback } = operation;
  const path = isOneWord(route) && !/[?#]/.test(route) && !isTwin ? route : jsonInComment(route);
  const start = isWebhook(operation)
    ? `Webhook: ${callback ?? route}`
    : `Endpoint: ${method.toUpperCase()} ${path}`;
  const [summary, description] = [node.summary, node.description].map(proseFor);
  if (summary === undefined || /\n|^use case/i.test(summary))
    return [
      start,
      ...proseAnnotation("summary", node.summary),
      ...proseAnnotation("description", node.description),
    ];
  return [
    summary,
    start,
    ...(description === undefined ? proseAnnotation("description", node.description) : [description]),
  ];
}

interface DraftedEndpoint extends Settled {
  readonly entry: Entry;
  readonly members: readonly RequestMember[];
  /** The endpoint's annotations that cannot be moved into a `@defaults`. */
  readonly lines: readonly string[];
}

class Endpoints {
  readonly #messages: Messages;

  constructor(
    private readonly draft: Draft,
    terms: Terms,
    private readonly operations: readonly Operation[],
  ) {
    this.#messages = new Messages(draft, terms, operations);
  }

  drafted(operation: Operation, entry: Entry): DraftedEndpoint {
    const { draft } = this;
    const { node } = operation;
    const members = draft.refusalsOf(entry.key) > 0 ? [] : this.#messages.request(operation, entry.key);
    const settings = this.#settingsOf(operation);
    const lines = draft.allowed(this.#callbackLines(operation), node);
    for (const [status, response] of entriesAt(node, "responses").filter(([key]) => isStatus(key))) {
      const line = draft.allowed(
        [["@response", status, ...this.#messages.response(status, response, entry.key)].join(" ")],
        response,
      );
      if (status.startsWith("2")) lines.push(...line);
      else if (line.length > 0)
        settings.set(status, {
          lines: line,
          value: isObject(response) && !("$ref" in response) && saysMore(response) ? entry.key : line.join(),
        });
    }
    for (const { shared } of members)
      if (shared !== undefined) settings.set(shared, { lines: [], value: shared });
    return { operation, entry, members, lines, settings, inherited: new Map() };
  }

  #settingsOf(operation: Operation): Map<string, Setting> {
    const { node } = operation;
    const tags = textsAt(node, "tags");
    const servers = listAt(node, "servers").map(
      (server) => linkAnnotation("server", server)[0] ?? `@server ${jsonInComment(server)}`,
    );
    const groups = [
      // An untagged operation gets `@tag none`, since a tag from its path would rename a generated client's
      // class.
      tags.length > 0
        ? tags.map((tag) => `@tag ${tag === "none" ? '"none"' : lineOfText(tag)}`)
        : ["@tag none"],
      securityLines(node, this.draft.forms.root),
      servers,
      ...[...linkAnnotation("externalDocs", node.externalDocs), ...commonAnnotations(node)].map((line) => [
        line,
      ]),
    ];
    return new Map(
      groups.flatMap((written, at) => {
        const lines = this.draft.allowed(written, null);
        const isImplied =
          at === 0 &&
          (operation.callback === undefined ? tags.join() === usualTag(operation) : tags.length === 0);
        const [key = ""] = (written[0] ?? "").split(" ");
        return lines.length > 0 && lines.length === written.length
          ? [[key, { lines, value: lines.join(), isImplied }]]
          : [];
      }),
    );
  }

  #callbackLines(operation: Operation): string[] {
    const { census, forms } = this.draft;
    const isDrafted = ({ callback, node }: Operation): boolean =>
      this.operations.some((one) => one.callback === callback && census.idOf(one.node) === census.idOf(node));
    const own = isWebhook(operation) ? [] : writableCallbacks(forms.root, operation).filter(isDrafted);
    return own.map(({ callback, route }) => `@callback ${callback} ${jsonInComment(route)}`);
  }
}

/** Writes an endpoint's comment and rule. `isTwin` is set if an earlier path has the same shape. */
function endpointText(draft: Draft, endpoint: DraftedEndpoint, isTwin: boolean): string {
  const { operation, entry, inherited } = endpoint;
  const members = endpoint.members.filter(({ shared }) => shared === undefined || !inherited.has(shared));
  const statuses = entriesAt(operation.node, "responses")
    .map(([status]) => status)
    .filter(isStatus);
  const hasNoSuccess = statuses.length > 0 && !statuses.some((status) => status.startsWith("2"));
  // `@operationId` is always written, so that overlays still find the operation after its route changes.
  const id = textAt(operation.node, "operationId") ?? entry.key;
  const idLine = `@operationId ${isOneWord(id) ? id : jsonInComment(id)}`;
  const own = ownLines(endpoint, hasNoSuccess ? ["200"] : []);
  const isLast = (line: string): boolean => /^@(response|without)/.test(withoutMarks(line));
  const lines = [
    ...openingLines(operation, isTwin),
    ...draft.allowed(id === entry.key && members.length > 0 ? [] : [idLine], entry.key),
    ...own.filter((line) => !isLast(line)),
    ...endpoint.lines,
    ...own.filter(isLast),
  ];
  if (members.length === 0) return commentOf([...lines, "@request none"]);
  return `${commentOf(lines)}\n${ruleText(entry.key, joinItems(members, "+"))}`;
}

export function addEndpoints(draft: Draft, terms: Terms): void {
  const operations = writableOperations(draft.forms.root);
  const writer = new Endpoints(draft, terms, operations);
  // Endpoints are named first, so that no other rule takes an operation's id.
  const names = operations.map((one) =>
    draft.names.exact(
      textAt(one.node, "operationId") ?? one.callback ?? inCase(requestLine(one), "camel"),
      "endpoint",
    ),
  );
  const drafted: DraftedEndpoint[] = [];
  operations.forEach((operation, at) => {
    const name = names[at] ?? "";
    if (draft.refusalsOf(name) > 1) return;
    draft.add(name, (entry) => (drafted.push(writer.drafted(operation, entry)), "")).operations = [operation];
  });
  const [webhooks, endpoints] = [true, false].map((wanted) =>
    drafted.filter(({ operation }) => isWebhook(operation) === wanted),
  );
  const hasCallbacks = operations.some(({ callback }) => callback !== undefined);
  const blocks = findDefaults(endpoints ?? [], hasCallbacks ? [] : (webhooks ?? []));
  const firstRoutes = new Map<string, string>();
  for (const endpoint of drafted) {
    const { route, method } = endpoint.operation;
    endpoint.entry.text = endpointText(
      draft,
      endpoint,
      memo(firstRoutes, `${method} ${routeShape(route)}`, () => route) !== route,
    );
  }
  // Each `@defaults` block is inserted above the first endpoint that it applies to.
  for (const { lines, operations: reached } of blocks) {
    const at = draft.entries.findIndex(
      (entry) => !entry.key.startsWith("@") && reached.includes(entry.operations?.[0] as Operation),
    );
    draft.entries.splice(at, 0, {
      key: lines[0] ?? "",
      uses: new Set(),
      text: commentOf(lines),
      operations: reached,
    });
  }
}
