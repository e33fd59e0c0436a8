// Reads OpenAPI's Link Objects, which say what values of a response other operations take.
import { appendTo } from "../../json/collections.js";
import { entriesAt, isContainer, isObject, textAt, type Json } from "../../json/json.js";
import { fromPointer, valueAt } from "../../json/pointer.js";
import type { Operation } from "../../spec/operations.js";
import { parametersOf } from "../../spec/parameters.js";
import { membersOf, resolveRef } from "../../spec/resolve.js";
import type { ExportContext } from "../context.js";
import { responsesOf } from "../responses.js";
import { pathSource, type RequestInput, type Offer, type ValueSource } from "./handover.js";

export type Link = Offer & { readonly input: RequestInput };

/** The values that Link Objects hand on among these operations, keyed by the operation that takes them. */
export function linksAmong(context: ExportContext, operations: readonly Operation[]): Map<Operation, Link[]> {
  const { root } = context;
  const byId = new Map(operations.map((operation) => [operation.node.operationId, operation]));
  const byNode = new Map<Json | undefined, Operation>(
    operations.map((operation) => [operation.node, operation]),
  );
  const links = new Map<Operation, Link[]>();
  for (const from of operations) {
    const successes = responsesOf(context, from).filter(({ code }) => code < 400);
    for (const { node, path } of successes.flatMap((response) => [
      ...membersOf(root, response, "links").values(),
    ])) {
      const target = resolveRef(root, textAt(node, "operationRef") ?? "#", path);
      const to = node.operationId ? byId.get(node.operationId) : byNode.get(target && valueAt(root, target));
      if (!to) continue;
      const unfollowed = (...keys: string[]): void => {
        const message =
          "A run does not hand this value on, because its place or its expression is not supported.";
        context.note(
          [...path, ...keys],
          message,
          "Give a parameter or a field one expression, such as `$response.body#/id`.",
        );
      };
      const follow = (input: RequestInput | undefined, expression: Json, ...keys: string[]): void => {
        const source = sourceOf(from, expression);
        if (input && source) appendTo(links, to, { from, source, input });
        else unfollowed(...keys);
      };
      const parameters = parametersOf(root, to).filter(({ location }) => location !== "cookie");
      for (const [key, expression] of entriesAt(node, "parameters")) {
        const found = parameters.find(({ name, location }) => key === name || key === `${location}.${name}`);
        follow(found && { in: found.location, name: found.name }, expression, "parameters", key);
      }
      for (const [name, expression] of entriesAt(node, "requestBody"))
        follow({ in: "body", name }, expression, "requestBody", name);
      if (node.requestBody !== undefined && !isObject(node.requestBody)) unfollowed("requestBody");
    }
  }
  return links;
}

function sourceOf(from: Operation, expression: Json): ValueSource | undefined {
  if (isContainer(expression) || expression === null) return undefined;
  const text = String(expression).replace(/^\{(\$[^{}]*)\}$/, "$1");
  if (!/^\$|\{\$/.test(text)) return { in: "constant", value: text };
  const [, side, pointer] = /^\$(request|response)\.body(?:#(.*))?$/s.exec(text) ?? [];
  if (side) return { in: side === "request" ? "request body" : "body", path: fromPointer(pointer ?? "") };
  const [, place, name = ""] =
    /^\$(response\.header|request\.(?:header|query|path))\.(.+)$/s.exec(text) ?? [];
  if (place === "request.path") return pathSource(from, name);
  if (place === "request.query") return { in: "request query", name };
  return place === undefined
    ? undefined
    : { in: place === "request.header" ? "request header" : "header", name };
}
