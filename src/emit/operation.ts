import { sendsQuery, type Endpoint, type Written } from "../dictionary/model.js";
import { inCase } from "../dictionary/spelling.js";
import type { JsonObject } from "../json/json.js";
import { sampledContent } from "./content.js";
import { put, putWritten, tracedList, type Context } from "./context.js";
import { parameterObject, queryParameters } from "./parameters.js";
import { splitRequest } from "./request.js";
import { responsesObject } from "./responses.js";

export function tagsOfEndpoint({ tags, kind, route, span }: Endpoint): Written<string>[] {
  if (tags.length > 0) return [...new Map(tags.map((tag) => [tag.value, tag])).values()];
  const segment = route.split("/").find((part) => part !== "" && !part.includes("{"));
  return [{ value: kind === "webhook" ? "webhooks" : (segment ?? "default"), span }];
}

/** Before it is made unique. */
export function defaultOperationId({ rule, kind, method, route }: Endpoint): string {
  return rule ?? inCase(kind === "webhook" ? route : `${method} ${route}`, "camel");
}

export function operationObject(
  context: Context,
  endpoint: Endpoint,
  operationId: Written<string>,
): JsonObject {
  const operation: JsonObject = { tags: tracedList(context, tagsOfEndpoint(endpoint)) };
  putWritten(context, operation, "operationId", operationId);
  putWritten(context, operation, "summary", endpoint.summary);
  putWritten(context, operation, "description", endpoint.description);
  if (endpoint.deprecated) put(context, operation, "deprecated", true, endpoint.deprecated);

  const { pathFields, rest } = splitRequest(context, endpoint);
  const parameters = [
    ...pathFields.map((field) => parameterObject(context, field, "path", true)),
    ...(rest && sendsQuery(endpoint) ? queryParameters(context, endpoint, rest) : []),
  ];
  if (parameters.length > 0) operation.parameters = parameters;
  if (rest && !sendsQuery(endpoint)) {
    operation.requestBody = {
      required: true,
      content: sampledContent(context, rest, endpoint.rule ?? "", endpoint.kind === "webhook" ? "response" : "request"),
    };
  }
  operation.responses = responsesObject(context, endpoint);
  return operation;
}
