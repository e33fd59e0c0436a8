// Each operation as an `Endpoint:` comment and its rule.
import { inCase } from "../../dictionary/spelling.js";
import { entriesAt, isObject, textAt, textsAt, type Json, type JsonObject } from "../../json/json.js";
import { operationsOf, type Operation } from "../../spec/operations.js";
import { OPERATION_KEYS, requestLine } from "../../spec/routes.js";
import { versionOf, webhooksKey } from "../../spec/version.js";
import { commentOf, commonAnnotations, joinItems, lineOfText, proseFor } from "./comments.js";
import { lastResortKey, nameWithin, ruleText, type Draft } from "./draft.js";
import { Messages } from "./messages.js";
import type { Terms } from "./terms.js";

function isWebhook({ path }: Operation): boolean {
  return path[0] !== "paths";
}

/** The one that an endpoint without `@tag` gets. */
function usualTag(operation: Operation): string {
  if (isWebhook(operation)) return "webhooks";
  return operation.route.split("/").find((part) => part !== "" && !part.includes("{")) ?? "default";
}

/** Those whose first line can be written. */
function writableOperations(root: JsonObject): Operation[] {
  const webhooks = operationsOf(root, webhooksKey(versionOf(root))).filter(({ method }) => method === "post");
  return [...operationsOf(root), ...webhooks].filter(
    ({ route, method, path }) =>
      OPERATION_KEYS.includes(method) && path.length === 3 && !/\s|\(\*|\*\)/.test(route),
  );
}

function securityLines({ security }: JsonObject, root: JsonObject): string[] {
  if (!Array.isArray(security)) return [];
  const defined = entriesAt(root.components, "securitySchemes").map(([name]) => name);
  const schemesOf = (requirement: Json): string[] => (isObject(requirement) ? Object.keys(requirement) : []);
  if (!security.flatMap(schemesOf).every((scheme) => defined.includes(scheme))) return [];
  const word = (scope: string): string => (/^[\w:./-]+$/.test(scope) ? scope : `"${scope}"`);
  return (security.length > 0 ? security : [{}]).map((requirement) => {
    const schemes = schemesOf(requirement).map((scheme) =>
      [scheme, ...textsAt(requirement, scheme).map(word)].join(" "),
    );
    return `@security ${schemes.join(" + ") || "none"}`;
  });
}

/** The lines up to the annotations: the summary, the route and the description. */
function openingLines(operation: Operation): string[] {
  const { node, route } = operation;
  const start = isWebhook(operation) ? `Webhook: ${route}` : `Endpoint: ${requestLine(operation)}`;
  // Below an `Endpoint:` line, any line that starts with `@` is an annotation.
  const [summary, description] = [node.summary, node.description]
    .map(proseFor)
    .map((text) => (/^\s*@/m.test(text ?? "") ? undefined : text));
  const hasSummary = summary !== undefined && !/\n|^use case/i.test(summary);
  if (hasSummary) return [summary, start, ...(description === undefined ? [] : [description])];
  return [start, ...(description === undefined ? [] : [`@description ${description}`])];
}

function endpointText(
  draft: Draft,
  messages: Messages,
  operation: Operation,
  name: string,
  isRefused: boolean,
): string {
  const { node } = operation;
  const id = textAt(node, "operationId");
  const members = isRefused ? [] : messages.request(operation, name);
  const tags = textsAt(node, "tags");
  const hasUsualTag = tags.length === 1 && tags[0] === usualTag(operation);
  const responses = entriesAt(node, "responses").filter(([status]) =>
    /^(?:[1-5](?:\d\d|XX)|default)$/.test(status),
  );
  const annotations = [
    ...(id !== undefined && (id !== name || members.length === 0) && !/\s|\(\*|\*\)/.test(id)
      ? [`@operationId ${id}`]
      : []),
    ...(hasUsualTag ? [] : tags.map((tag) => `@tag ${lineOfText(tag)}`)),
    ...securityLines(node, draft.forms.root),
    ...commonAnnotations(node),
    ...responses.map(([status, response]) => {
      const wanted = nameWithin(name, status.startsWith("2") ? "response" : `${status} response`);
      return ["@response", status, ...messages.response(status, response, wanted)].join(" ");
    }),
  ];
  const lines = [...openingLines(operation), ...draft.allowed(annotations)];
  if (members.length === 0) return commentOf([...lines, "@request none"]);
  return `${commentOf(lines)}\n${ruleText(name, joinItems(members, "+"))}`;
}

export function addEndpoints(draft: Draft, terms: Terms): void {
  const operations = writableOperations(draft.forms.root);
  const messages = new Messages(draft, terms, operations);
  // Named first, so that no other rule takes an operation's id.
  const names = operations.map((one) => {
    const id = textAt(one.node, "operationId") ?? inCase(requestLine(one), "camel");
    return draft.newName(draft.ruleNames.has(id) ? nameWithin(id, "endpoint") : id);
  });
  operations.forEach((operation, index) => {
    const name = names[index] ?? "";
    if (draft.lessons.refusedEntries.has(lastResortKey(name))) return;
    const tag = textsAt(operation.node, "tags")[0] ?? usualTag(operation);
    draft.add(name, (isRefused) => endpointText(draft, messages, operation, name, isRefused), tag);
  });
}
