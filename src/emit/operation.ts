import { badAnnotation } from "../dictionary/annotations/refuse.js";
import { describeEndpoint } from "../dictionary/checks/endpoints.js";
import { jsonBody } from "../dictionary/media-types.js";
import { sendsQuery, type Endpoint, type Message, type Written } from "../dictionary/model.js";
import { inCase } from "../dictionary/spelling.js";
import type { JsonObject } from "../json/json.js";
import { contentObject, descriptionOf } from "./bodies.js";
import { put, putExtensions, putWritten, tracedList, type Context } from "./context.js";
import { parameterObject, parametersIn, type Parameter } from "./parameters.js";
import { splitRequest, type RequestParts } from "./request.js";
import { responsesObject } from "./responses.js";
import { putSecurity } from "./security.js";

export function tagsOfEndpoint({ tags, kind, route, span }: Endpoint): Written<string>[] {
  if (tags.length > 0) return [...new Map(tags.map((tag) => [tag.value, tag])).values()];
  const segment = route.split("/").find((part) => part !== "" && !part.includes("{"));
  return [{ value: kind === "webhook" ? "webhooks" : (segment ?? "default"), span }];
}

/** Before it is made unique. */
export function defaultOperationId({ rule, kind, method, route }: Endpoint): string {
  return rule ?? inCase(kind === "webhook" ? route : `${method} ${route}`, "camel");
}

function parametersOf(
  context: Context,
  endpoint: Endpoint,
  { pathFields, rest }: RequestParts,
  message?: Message,
): Parameter[] {
  const holder = describeEndpoint(endpoint);
  return [
    ...pathFields.map((field): Parameter => ({ field, place: "path", required: true })),
    ...(rest && sendsQuery(endpoint) ? parametersIn(context, "query", rest, holder) : []),
    ...[...(message?.parameters ?? [])].flatMap(([place, record]) =>
      place === "path" ? [] : parametersIn(context, place, record, holder),
    ),
  ];
}

function requestBodyObject(
  context: Context,
  endpoint: Endpoint,
  { rest }: RequestParts,
  message?: Message,
): JsonObject | undefined {
  const ofFields = rest && !sendsQuery(endpoint);
  const bodies = ofFields ? [jsonBody(rest)] : (message?.bodies ?? []);
  if (bodies.length === 0) return undefined;
  const requestBody: JsonObject = {};
  putWritten(context, requestBody, "description", descriptionOf(message?.bodies ?? []));
  if (ofFields || message?.requiresBody) requestBody.required = true;
  requestBody.content = contentObject(context, bodies, {
    name: endpoint.rule ?? "",
    isResponse: false,
    direction: endpoint.kind === "webhook" ? "response" : "request",
  });
  return requestBody;
}

export function operationObject(
  context: Context,
  endpoint: Endpoint,
  operationId: Written<string>,
): JsonObject {
  if (endpoint.method === "query" && !context.isOpenApi32) {
    const remedy = 'Set `openapi: "3.2"` in the config, or use POST.';
    context.findings.push(badAnnotation(endpoint.span, "The method QUERY needs OpenAPI 3.2.", remedy));
  }
  const message = context.dictionary.messages.get(endpoint.rule ?? "");
  const operation: JsonObject = { tags: tracedList(context, tagsOfEndpoint(endpoint)) };
  putWritten(context, operation, "operationId", operationId);
  putWritten(context, operation, "summary", endpoint.summary);
  putWritten(context, operation, "description", endpoint.description ?? message?.notes.description);
  if (endpoint.deprecated) put(context, operation, "deprecated", true, endpoint.deprecated);
  putSecurity(context, operation, endpoint);

  const request = splitRequest(context, endpoint);
  const parameters = parametersOf(context, endpoint, request, message);
  if (parameters.length > 0) operation.parameters = parameters.map((one) => parameterObject(context, one));
  const requestBody = requestBodyObject(context, endpoint, request, message);
  if (requestBody) operation.requestBody = requestBody;
  operation.responses = responsesObject(context, endpoint);
  putExtensions(context, operation, { ...message?.notes.extensions, ...endpoint.extensions });
  return operation;
}
