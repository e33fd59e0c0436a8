import { STATUS_CODES } from "node:http";
import { ERROR_RULE, type ErrorResponse } from "../dictionary/examples/errors.js";
import { responseBodies } from "../dictionary/media-types.js";
import type { DeclaredResponse, Endpoint } from "../dictionary/model.js";
import { ownResponses } from "../dictionary/responses.js";
import type { JsonObject } from "../json/json.js";
import type { Direction } from "../schema/direction.js";
import { contentObject, descriptionOf } from "./bodies.js";
import { put, putExtensions, putWritten, type Context } from "./context.js";
import { headerObject, parametersIn } from "./parameters.js";

const RANGES = ["Informational", "Success", "Redirection", "Client error", "Server error"];

function reasonFor(status: string): string {
  return STATUS_CODES[status] ?? RANGES[Number(status[0]) - 1] ?? "Any other response";
}

function errorName(status: string): string {
  return `${ERROR_RULE}${status}`;
}

/** `mapped` is the status's line of `@http_error_map`, whose examples suit any response with the error body. */
function responseObject(
  context: Context,
  { status, rule, description, span }: DeclaredResponse,
  direction: Direction,
  mapped?: ErrorResponse,
): JsonObject {
  const { messages } = context.dictionary;
  const response: JsonObject = { description: description ?? reasonFor(status) };
  if (rule === undefined) return response;
  const message = messages.get(rule);
  if (description === undefined)
    putWritten(
      context,
      response,
      "description",
      message?.notes.description ?? descriptionOf(message?.bodies ?? []),
    );
  const record = message?.parameters.get("header");
  if (record) {
    const headers: JsonObject = (response.headers = {});
    for (const header of parametersIn(context, "header", record, `\`${rule}\``))
      put(context, headers, header.field.name, headerObject(context, header), header.field.span);
  }
  const bodies = responseBodies(rule, span, messages);
  const errorType = responseBodies(ERROR_RULE, span, messages)[0]?.type;
  const hasErrorBody = bodies.every(
    ({ type }) =>
      type === errorType ||
      (type.kind === "reference" && errorType?.kind === "reference" && type.rule === errorType.rule),
  );
  const examples = hasErrorBody ? mapped?.examples : undefined;
  if (bodies.length > 0)
    response.content = contentObject(context, bodies, { name: rule, isResponse: true, direction, examples });
  putExtensions(context, response, message?.notes.extensions);
  return response;
}

/** The responses of `@http_error_map`, written once for all operations. */
export function sharedResponses(context: Context): JsonObject {
  const shared: JsonObject = {};
  for (const error of context.dictionary.errorResponses) {
    put(
      context,
      shared,
      errorName(error.status),
      responseObject(context, { ...error, rule: ERROR_RULE }, "response", error),
      error.span,
    );
  }
  return shared;
}

export function responsesObject(context: Context, endpoint: Endpoint): JsonObject {
  const { errorResponses } = context.dictionary;
  // A webhook is answered by its subscriber, whom this API's standard and error bodies do not bind.
  const isOurs = endpoint.kind === "endpoint";
  const errors = isOurs ? errorResponses : [];
  const responses: JsonObject = {};
  for (const { status, span } of errors) {
    put(context, responses, status, { $ref: `#/components/responses/${errorName(status)}` }, span);
  }
  for (const response of ownResponses(context.dictionary, endpoint)) {
    const mapped = errors.find(({ status }) => status === response.status);
    const rule = response.rule ?? (mapped && ERROR_RULE);
    put(
      context,
      responses,
      response.status,
      responseObject(context, { ...response, rule }, isOurs ? "response" : "request", mapped),
      response.span,
    );
  }
  return responses;
}
