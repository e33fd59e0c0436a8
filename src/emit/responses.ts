import { STATUS_CODES } from "node:http";
import { badAnnotation } from "../dictionary/annotations/refuse.js";
import { describeEndpoint } from "../dictionary/checks/endpoints.js";
import { ERROR_RULE, type ErrorResponse } from "../dictionary/examples/errors.js";
import { responseBodies } from "../dictionary/media-types.js";
import type { DeclaredResponse, Endpoint } from "../dictionary/model.js";
import { mappedErrors, ownResponses } from "../dictionary/responses.js";
import { inCase } from "../dictionary/spelling.js";
import type { JsonObject } from "../json/json.js";
import type { Direction } from "../schema/direction.js";
import { refTo } from "../spec/components.js";
import { contentObject, descriptionOf } from "./bodies.js";
import { put, putExtensions, putWritten, type Context } from "./context.js";
import { parameterPart, parametersIn } from "./parameters.js";
import type { SharedPart, User } from "./shared-parts.js";

const RANGES = ["Informational", "Success", "Redirection", "Client error", "Server error"];

function reasonFor(status: string): string {
  return STATUS_CODES[status] ?? RANGES[Number(status[0]) - 1] ?? "Any other response";
}

function errorName(status: string): string {
  return `${ERROR_RULE}${status}`;
}

/**
 * Writes a Response Object. `mapped` is the status's line of `@http_error_map`, whose examples suit the error
 * body.
 */
function responseObject(
  context: Context,
  { status, rule, description, span }: DeclaredResponse,
  direction: Direction,
  users: readonly User[],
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
    for (const header of parametersIn(context, "header", record, `\`${rule}\``)) {
      const { name, span: line, declaredIn } = header.field;
      // A response's own header counts as one use, however many operations share the response.
      const counted = declaredIn === rule ? [response] : [response, ...(users.length > 1 ? users : [])];
      context.shared.use(
        context,
        parameterPart(context, header, direction, rule, true),
        counted,
        [headers, name],
        line,
      );
    }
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
    response.content = contentObject(context, bodies, {
      name: rule,
      isResponse: true,
      direction,
      status,
      examples,
      samples: message?.notes.samples,
    });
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
      responseObject(context, { ...error, rule: ERROR_RULE }, "response", [], error),
      error.span,
    );
  }
  return shared;
}

/**
 * Describes a response as a part that operations may share: a message or an error with no text of its own, or
 * whatever one line of `@defaults` gives.
 */
function responsePart(
  context: Context,
  endpoint: Endpoint,
  response: DeclaredResponse,
  mapped?: ErrorResponse,
): SharedPart {
  const { status, rule, description, span } = response;
  const { messages } = context.dictionary;
  const direction = endpoint.kind === "endpoint" ? "response" : "request";
  const message = description === undefined ? messages.get(rule ?? "") : undefined;
  const isOfRule =
    rule !== undefined && description === undefined && (message !== undefined || !/^[123]/.test(status));
  const ownId = endpoint.inherited?.has(span) ? `${span.source.path} ${span.start}` : context.shared.nextId();
  return {
    section: "responses",
    id: isOfRule ? `${rule} ${direction}` : ownId,
    form: status,
    name: isOfRule ? rule : inCase(reasonFor(status), "camel"),
    qualifier: isOfRule ? undefined : rule,
    writtenName: message?.componentName,
    span: message?.span ?? span,
    make: (users) => responseObject(context, response, direction, users, mapped),
  };
}

export function responsesObject(context: Context, endpoint: Endpoint): JsonObject {
  const errors = mappedErrors(context.dictionary, endpoint);
  const responses: JsonObject = {};
  for (const { status, span } of errors)
    put(context, responses, status, { $ref: refTo({ section: "responses", name: errorName(status) }) }, span);
  for (const own of ownResponses(context.dictionary, endpoint)) {
    const mapped = errors.find(({ status }) => status === own.status);
    const response = { ...own, rule: own.rule ?? (mapped && ERROR_RULE) };
    const saysNoMore = mapped && response.rule === ERROR_RULE && own.description === undefined;
    if (!saysNoMore || context.dictionary.language === 1)
      context.shared.use(
        context,
        responsePart(context, endpoint, response, mapped),
        [endpoint],
        [responses, own.status],
        own.span,
      );
  }
  const [removal] = endpoint.without;
  if (removal && Object.keys(responses).length === 0)
    context.findings.push(
      badAnnotation(
        removal.span,
        `This leaves ${describeEndpoint(endpoint)} with no response.`,
        "State one with `@response`.",
      ),
    );
  return responses;
}
