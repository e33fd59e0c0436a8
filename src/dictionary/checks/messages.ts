import { finding, type Finding } from "../../findings/finding.js";
import { correction } from "../../findings/fix.js";
import { describePlace } from "../../findings/source.js";
import { formKindOf } from "../../spec/media-types.js";
import { routeParameters } from "../../spec/routes.js";
import { badAnnotation } from "../annotations/refuse.js";
import { ERROR_RULE } from "../examples/errors.js";
import { fieldsOf, isCalled } from "../fields.js";
import { badMessage } from "../lowering/places.js";
import { fieldsOfLeaf } from "../meaning/overlap.js";
import type { Types } from "../meaning/types.js";
import { mediaTypeOf } from "../media-types.js";
import {
  sendsQuery,
  SUCCESS_RULE,
  type Endpoint,
  type Field,
  type Message,
  type ParameterPlace,
  type Written,
} from "../model.js";
import { describeEndpoint } from "./endpoints.js";
import { eventsWithoutData, misspeltMediaTypes } from "./slips/bodies.js";

/** The headers that OpenAPI ignores as parameters, each with what to write instead. */
const IGNORED_HEADERS = new Map([
  ["content-type", 'State the media type of the body: `body "text/csv": x`.'],
  ["accept", 'Offer the media types in the response: `( body "text/csv": x | body y )`.'],
  ["authorization", "Define a security scheme in an overlay, and name it in `@security`."],
]);

function fieldsIn({ parameters }: Message, place: ParameterPlace): Field[] {
  return fieldsOf(parameters.get(place)?.members ?? []);
}

function ignoredHeaders(message: Message, isResponse: boolean): Finding[] {
  return fieldsIn(message, "header").flatMap(({ name, span }) => {
    const remedy = IGNORED_HEADERS.get(name.toLowerCase());
    if (!remedy || (isResponse && name.toLowerCase() !== "content-type")) return [];
    return finding("ignored-header", span, `OpenAPI has tools ignore a header named \`${name}\` here.`, {
      remedy,
    });
  });
}

/** Reports a message with a `body` and also plain fields (`others`), which would make a second body. */
function secondBody({ bodies: [body], fields }: Message, others: readonly Field[]): Finding[] {
  const span = others[0]?.span ?? fields?.rest?.span;
  if (!body || !span) return [];
  const what = others[0] ? `\`${others[0].name}\`` : "This map";
  const message = `${what} has no place, so it would make a second body beside the one at ${describePlace(body.span, span)}.`;
  return [
    badMessage(
      span,
      message,
      "Give it a place, or move it into the body: `body ( a + b )`, `body ( a | b )`.",
    ),
  ];
}

/** Checks that a message's bodies have distinct media types, and that each form is a record. */
function checkBodies({ bodies }: Message, types: Types): Finding[] {
  const seen = new Set<string>();
  return bodies.flatMap((body) => {
    const mediaType = mediaTypeOf(types, body);
    if (seen.size === seen.add(mediaType.toLowerCase()).size) {
      return badMessage(
        body.span,
        `Another body is \`${mediaType}\` too.`,
        "Give each its own media type, or make one body of the choice: `body ( a | b )`.",
      );
    }
    if (!formKindOf(mediaType) || types.leavesOf(body.type).every(fieldsOfLeaf)) return [];
    return badMessage(
      body.span,
      "The parts of a form are the fields of a record, and this is none.",
      "Name each part: `( file: binary + note: string )`.",
    );
  });
}

function checkRequest(message: Message, endpoint: Endpoint): Finding[] {
  const names = endpoint.kind === "webhook" ? [] : routeParameters(endpoint.route);
  const inPath = fieldsIn(message, "path");
  const unnamed = inPath.filter((field) => !names.some((name) => isCalled(field, name)));
  const open = names.filter((name) => !inPath.some((field) => isCalled(field, name)));
  const others = fieldsOf(message.fields?.members ?? []).filter(
    (field) => !open.some((name) => isCalled(field, name)),
  );
  const inQuery = new Set(fieldsIn(message, "query").map(({ name }) => name));
  return [
    ...unnamed.map(({ name, span, place }) => {
      const advice = correction(name, open, span) ?? {
        remedy: `Add \`{${name}}\` to the path, or give the member another place.`,
      };
      return finding(
        "bad-message",
        place?.span ?? span,
        `There is no \`{${name}}\` in ${describeEndpoint(endpoint)}.`,
        advice,
      );
    }),
    ...(sendsQuery(endpoint) ? others.filter(({ name }) => inQuery.has(name)) : []).map(({ name, span }) =>
      finding("duplicate-field", span, `The query of ${describeEndpoint(endpoint)} already has \`${name}\`.`),
    ),
    ...(sendsQuery(endpoint) ? [] : secondBody(message, others)),
    ...ignoredHeaders(message, false),
  ];
}

function checkResponse(message: Message): Finding[] {
  const misplaced = (["path", "query", "cookie"] as const).flatMap((place) => {
    const remedy =
      place === "cookie"
        ? 'Write `header "Set-Cookie": string`.'
        : "Make it a `header` or a field of the body, or give the response a rule of its own.";
    const text = `\`${message.name}\` is a response, and a response has no \`${place}\`.`;
    return fieldsIn(message, place)
      .slice(0, 1)
      .map((field) => badMessage(field.place?.span ?? field.span, text, remedy));
  });
  return [
    ...misplaced,
    ...secondBody(message, fieldsOf(message.fields?.members ?? [])),
    ...ignoredHeaders(message, true),
  ];
}

/** Checks that `@with` names a message of parameters only, and that they suit the endpoint. */
function checkAdded(
  { value: name, span }: Written<string>,
  endpoint: Endpoint,
  messages: ReadonlyMap<string, Message>,
): Finding[] {
  const message = messages.get(name);
  if (message && !message.fields && message.bodies.length === 0) return checkRequest(message, endpoint);
  const remedy = "Give each of its members a place other than `body`, as in `[ query limit: integer ]`.";
  return [badAnnotation(span, `\`@with\` takes a message of parameters, and \`${name}\` is none.`, remedy)];
}

export function checkMessages(
  messages: ReadonlyMap<string, Message>,
  endpoints: readonly Endpoint[],
  types: Types,
): Finding[] {
  const answers = new Set([
    SUCCESS_RULE,
    ERROR_RULE,
    ...endpoints.flatMap(({ responses }) => responses.map(({ rule }) => rule)),
  ]);
  return [
    ...[...messages.values()].flatMap((message) => [
      ...checkBodies(message, types),
      ...misspeltMediaTypes(message),
      ...eventsWithoutData(message, types),
      ...(answers.has(message.name) ? checkResponse(message) : []),
    ]),
    ...endpoints.flatMap((endpoint) => {
      const message = messages.get(endpoint.rule ?? "");
      const added = endpoint.with.flatMap((written) => checkAdded(written, endpoint, messages));
      return message ? [...checkRequest(message, endpoint), ...added] : added;
    }),
  ];
}
