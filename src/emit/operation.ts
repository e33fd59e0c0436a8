import { badAnnotation } from "../dictionary/annotations/refuse.js";
import { describeEndpoint } from "../dictionary/checks/endpoints.js";
import { jsonBody } from "../dictionary/media-types.js";
import {
  sendsQuery,
  type Body,
  type Endpoint,
  type Message,
  type Sample,
  type Written,
} from "../dictionary/model.js";
import { inCase } from "../dictionary/spelling.js";
import { textOf } from "../findings/source.js";
import type { Json, JsonObject } from "../json/json.js";
import type { Direction } from "../schema/direction.js";
import { parameterKey } from "../spec/parameters.js";
import { contentObject, descriptionOf } from "./bodies.js";
import { put, putExtensions, putExternalDocs, putWritten, tracedList, type Context } from "./context.js";
import { parameterPart, parametersIn, type Parameter } from "./parameters.js";
import { divideSamples } from "./request-samples.js";
import { splitRequest, type RequestParts } from "./request.js";
import { responsesObject } from "./responses.js";
import { putSecurity } from "./security.js";
import type { SharedPart } from "./shared-parts.js";

export function tagsOfEndpoint(
  { dictionary }: Context,
  { tags, kind, route, span }: Endpoint,
): Written<string>[] {
  const [only, other] = tags;
  if (dictionary.language > 1 && only && !other && /^@tag\s+none$/.test(textOf(only.span))) return [];
  if (tags.length > 0) return [...new Map(tags.map((tag) => [tag.value, tag])).values()];
  const segment = route.split("/").find((part) => part !== "" && !part.includes("{"));
  return [{ value: kind === "webhook" ? "webhooks" : (segment ?? "default"), span }];
}

/** The `operationId` of an endpoint that states none, before it is made unique. */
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
  const placedIn = (holding: Message | undefined): Parameter[] =>
    [...(holding?.parameters ?? [])].flatMap(([place, record]) =>
      place === "path" ? [] : parametersIn(context, place, record, holder),
    );
  const own = [
    ...pathFields.map((field): Parameter => ({ field, place: "path", required: true })),
    ...(rest && sendsQuery(endpoint) ? parametersIn(context, "query", rest, holder) : []),
    ...placedIn(message),
  ];
  const keyOf = ({ place, field }: Parameter): string => parameterKey(place, field.name);
  const added = new Map(
    endpoint.with.flatMap(({ value, span }) =>
      placedIn(context.dictionary.messages.get(value)).map(
        (parameter) => [keyOf(parameter), { ...parameter, addedAt: span }] as const,
      ),
    ),
  );
  for (const parameter of own) added.delete(keyOf(parameter));
  return [...own, ...added.values()];
}

/** The message that consists of exactly these bodies, if there is one. It names their component. */
function messageOfBodies(
  { dictionary: { messages } }: Context,
  bodies: readonly Body[],
): Message | undefined {
  const source = messages.get(bodies[0]?.declaredIn ?? "");
  const isWhole =
    source?.bodies.length === bodies.length &&
    source.bodies.every(({ type }, at) => type === bodies[at]?.type);
  return isWhole && source.parameters.size === 0 && !source.fields ? source : undefined;
}

function requestBodyPart(
  context: Context,
  endpoint: Endpoint,
  bodies: readonly Body[],
  required: boolean,
  samples: readonly Sample[],
): SharedPart {
  const { language, messages } = context.dictionary;
  const source = messageOfBodies(context, bodies);
  const shared = samples.length === 0 ? source : undefined;
  const isElsewhere = source?.name !== endpoint.rule || source?.componentName !== undefined;
  const notes = isElsewhere && (language > 1 || source?.componentName) ? source?.notes : undefined;
  const direction = directionOfRequest(endpoint);
  return {
    section: "requestBodies",
    id: shared ? `${shared.name} ${direction}` : context.shared.nextId(),
    form: required ? "" : "optional",
    name: shared?.name ?? "",
    writtenName: shared?.componentName,
    span: shared?.span ?? endpoint.span,
    make() {
      const requestBody: JsonObject = {};
      const isOfRule = !messages.has(endpoint.rule ?? "") && bodies[0]?.type.kind !== "reference";
      const description = isOfRule ? undefined : descriptionOf(bodies);
      putWritten(context, requestBody, "description", description ?? notes?.description);
      if (required) requestBody.required = true;
      const all = [...samples, ...(source?.notes.samples ?? [])];
      const name = (language > 1 ? shared?.name : undefined) ?? endpoint.rule ?? "";
      requestBody.content = contentObject(context, bodies, {
        name,
        isResponse: false,
        direction,
        samples: all,
      });
      putExtensions(context, requestBody, notes?.extensions);
      return requestBody;
    },
  };
}

/** The direction of an endpoint's request. A webhook's comes from the API, and so counts as a response. */
function directionOfRequest({ kind }: Endpoint): Direction {
  return kind === "webhook" ? "response" : "request";
}

function putRequest(context: Context, operation: JsonObject, endpoint: Endpoint, message?: Message): void {
  const request = splitRequest(context, endpoint);
  const ofFields = request.rest && !sendsQuery(endpoint) ? [jsonBody(request.rest)] : undefined;
  const bodies = ofFields ?? message?.bodies ?? [];
  const samples = [
    ...endpoint.samples,
    ...((messageOfBodies(context, bodies) === message ? undefined : message?.notes.samples) ?? []),
  ];
  const { parameters, ofBody } = divideSamples(
    context,
    samples,
    parametersOf(context, endpoint, request, message),
    bodies.length > 0,
  );
  const list: Json[] = [];
  parameters.forEach((parameter, at) => {
    const part = parameterPart(context, parameter, directionOfRequest(endpoint), endpoint.rule);
    context.shared.use(context, part, [endpoint], [list, at], parameter.addedAt ?? parameter.field.span);
  });
  if (list.length > 0) operation.parameters = list;
  if (bodies.length === 0) return;
  const part = requestBodyPart(
    context,
    endpoint,
    bodies,
    ofFields !== undefined || message?.requiresBody === true,
    ofBody,
  );
  context.shared.use(context, part, [endpoint], [operation, "requestBody"], endpoint.span);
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
  const operation: JsonObject = {};
  const tags = tagsOfEndpoint(context, endpoint);
  put(context, operation, "tags", tracedList(context, tags), tags[0]?.span ?? endpoint.span);
  putWritten(context, operation, "operationId", operationId);
  putWritten(context, operation, "summary", endpoint.summary);
  putWritten(context, operation, "description", endpoint.description ?? message?.notes.description);
  if (endpoint.deprecated) put(context, operation, "deprecated", true, endpoint.deprecated);
  putExternalDocs(context, operation, endpoint.externalDocs ?? message?.notes.externalDocs);
  if (endpoint.servers.length > 0)
    operation.servers = tracedList(
      context,
      endpoint.servers.map(({ value, span }) => ({ value: context.origins.copy(value), span })),
    );
  putSecurity(context, operation, endpoint);
  putRequest(context, operation, endpoint, message);
  operation.responses = responsesObject(context, endpoint);
  putExtensions(context, operation, { ...message?.notes.extensions, ...endpoint.extensions });
  return operation;
}
