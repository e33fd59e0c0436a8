import { STATUS_CODES } from "node:http";
import { ERROR_RULE, type ErrorResponse } from "../dictionary/examples/errors.js";
import type { DeclaredResponse, Endpoint } from "../dictionary/model.js";
import type { JsonObject } from "../json/json.js";
import type { Direction } from "../schema/direction.js";
import { contentObject, sampledContent } from "./content.js";
import { put, type Context } from "./context.js";

const SUCCESS_RULE = "standardResponse";
const RANGES = ["Informational", "Success", "Redirection", "Client error", "Server error"];

function reasonFor(status: string): string {
  return STATUS_CODES[status] ?? RANGES[Number(status[0]) - 1] ?? "Any other response";
}

function errorName(status: string): string {
  return `${ERROR_RULE}${status}`;
}

function errorResponseObject(
  context: Context,
  { status, span, examples }: ErrorResponse,
  text?: string,
): JsonObject {
  const content = contentObject(context, { kind: "reference", rule: ERROR_RULE, span }, ERROR_RULE, examples);
  return { description: text ?? reasonFor(status), content };
}

/** The responses of `@http_error_map`, written once for all operations. */
export function sharedResponses(context: Context): JsonObject {
  const shared: JsonObject = {};
  for (const error of context.dictionary.errorResponses) {
    put(context, shared, errorName(error.status), errorResponseObject(context, error), error.span);
  }
  return shared;
}

function responseObject(context: Context, { status, rule, description, span }: DeclaredResponse, direction: Direction): JsonObject {
  const response: JsonObject = { description: description ?? reasonFor(status) };
  if (rule !== undefined)
    response.content = sampledContent(context, { kind: "reference", rule, span }, rule, direction);
  return response;
}

export function responsesObject(context: Context, endpoint: Endpoint): JsonObject {
  // A webhook is answered by its subscriber, whom this API's standard and error bodies do not bind.
  const isOurs = endpoint.kind === "endpoint";
  const errors = isOurs ? context.dictionary.errorResponses : [];
  const declared = [...endpoint.responses];
  if (!declared.some(({ status }) => status.startsWith("2"))) {
    const hasBody = isOurs && endpoint.method !== "head" && context.dictionary.types.rules.has(SUCCESS_RULE);
    declared.unshift({ status: "200", rule: hasBody ? SUCCESS_RULE : undefined, span: endpoint.span });
  }
  const responses: JsonObject = {};
  for (const { status, span } of errors) {
    put(context, responses, status, { $ref: `#/components/responses/${errorName(status)}` }, span);
  }
  for (const response of declared) {
    const mapped = errors.find(({ status }) => status === response.status);
    const keepsErrorBody = mapped && (response.rule ?? ERROR_RULE) === ERROR_RULE;
    const object = keepsErrorBody
      ? errorResponseObject(context, mapped, response.description)
      : responseObject(context, response, isOurs ? "response" : "request");
    put(context, responses, response.status, object, response.span);
  }
  return responses;
}
