import type { Finding } from "../../../findings/finding.js";
import { inserting, respelling } from "../../../findings/fix.js";
import { nearest } from "../../../findings/nearest.js";
import { wordsOf } from "../../../json/names.js";
import { routeParameters } from "../../../spec/routes.js";
import { fieldsOf, isCalled } from "../../fields.js";
import type { Types } from "../../meaning/types.js";
import { responseBodies } from "../../media-types.js";
import { sendsQuery, type Endpoint, type Field, type Message } from "../../model.js";
import { plural } from "../../spelling.js";
import { describeEndpoint } from "../endpoints.js";
import { binaryAsJson, fileInJson } from "./bodies.js";
import { slip } from "./slip.js";

interface Surroundings {
  readonly types: Types;
  readonly messages: ReadonlyMap<string, Message>;
  /** The rules that are part of another rule. */
  readonly referenced: ReadonlySet<string>;
  /** The endpoints that have each rule as their request. */
  readonly byRule: ReadonlyMap<string | undefined, readonly Endpoint[]>;
}

function fieldsOfRequest(rule: string, { types, messages }: Surroundings): Field[] {
  const message = messages.get(rule);
  const bases = message
    ? [message.fields, message.parameters.get("path")]
    : types.leavesOf(types.typeOf(rule)).map(({ base }) => base);
  return bases.flatMap((base) => (base?.kind === "record" ? fieldsOf(base.members) : []));
}

/** The name of a request's one parameter, if its rule is no record: `petId` in `getPet = petId ;`. */
function loneParameter(endpoint: Endpoint, { types }: Surroundings): string | undefined {
  const type = sendsQuery(endpoint) ? types.rules.get(endpoint.rule ?? "")?.type : undefined;
  if (!type || types.leavesOf(type).some(({ base }) => base.kind === "record")) return undefined;
  return type.kind === "reference" ? type.rule : endpoint.rule;
}

function misspeltParameters(endpoint: Endpoint, around: Surroundings): Finding[] {
  const { route, rule, span, with: added } = endpoint;
  const names = routeParameters(route);
  const fields =
    rule !== undefined && names.length > 0
      ? [rule, ...added.map(({ value }) => value)].flatMap((name) => fieldsOfRequest(name, around))
      : [];
  const spare = fields
    .filter((field) => !field.place && !names.some((name) => isCalled(field, name)))
    .map(({ name }) => name);
  const lone = loneParameter(endpoint, around);
  const stray = lone !== undefined && !names.includes(lone) ? lone : undefined;
  // Names such as `{seatId}` and `id`, or `{id}` and `seatId`, are alike under a path such as `/seats`.
  const inRoute = new Set(wordsOf(route).map(plural));
  const isAlike = (name: string, field: string): boolean =>
    wordsOf(name).at(-1) === wordsOf(field).at(-1) &&
    wordsOf(field).every((word) => inRoute.has(plural(word)));
  return names.flatMap((name) => {
    const isKnown = around.types.rules.has(name) || fields.some((field) => isCalled(field, name));
    const likeStray =
      stray !== undefined && (wordsOf(name).at(-1) === wordsOf(stray).at(-1) || nearest(name, [stray]));
    const near = likeStray ? stray : (nearest(name, spare) ?? spare.find((field) => isAlike(name, field)));
    if (isKnown || near === undefined) return [];
    return slip(
      span,
      `\`{${name}}\` is no field of \`${rule}\`, so it is a string of its own${likeStray ? `, and \`${stray}\` is in the query` : ""}.`,
      `Did you mean \`{${near}}\`?`,
      respelling(span, `{${name}}`, `{${near}}`),
    );
  });
}

/** Another path's endpoint with the same request rule, whose comment stands nearer above that rule. */
function nearerEndpoint(
  { rule = "", route, span }: Endpoint,
  { types, messages, byRule }: Surroundings,
): Endpoint | undefined {
  const ruleStart = (types.rules.get(rule) ?? messages.get(rule))?.span.start ?? 0;
  const last = byRule
    .get(rule)
    ?.findLast((other) => other.span.source === span.source && other.span.start < ruleStart);
  return last && last.span.start > span.start && last.route !== route ? last : undefined;
}

/**
 * Notes an endpoint that takes the next rule as its request, although that was probably written for something
 * else.
 */
function unintendedRequest(endpoint: Endpoint, around: Surroundings): Finding[] {
  const { rule, route, responses, isApart, span } = endpoint;
  if (rule === undefined || (!sendsQuery(endpoint) && !isApart)) return [];
  const remedy = "If the endpoint takes no fields, add `@request none`.";
  const lineEnd =
    span.end +
    (/^.*?(?= *(?:\*\)|$))/m.exec(span.source.text.slice(span.end, span.end + 1000))?.[0].length ?? 0);
  const fixes = [inserting(span, lineEnd, "\n   @request none", "Add `@request none`")];
  if (sendsQuery(endpoint) && responses.some((response) => response.rule === rule))
    return [
      slip(
        span,
        `\`${rule}\` is this endpoint's response, and its request too: its fields are parameters.`,
        remedy,
        fixes,
      ),
    ];
  const owner = isApart ? nearerEndpoint(endpoint, around) : undefined;
  if (owner) {
    const message = `${describeEndpoint(endpoint)} takes \`${rule}\` as its request, though that is the rule of ${describeEndpoint(owner)}.`;
    return [slip(span, message, `${remedy} If both take it, add \`@request ${rule}\`.`, fixes)];
  }
  const inRoute = new Set(wordsOf(route).map(plural));
  const isNamedAlike = !sendsQuery(endpoint) && wordsOf(rule).some((word) => inRoute.has(plural(word)));
  if (!isApart || !around.referenced.has(rule) || isNamedAlike) return [];
  const message = `${describeEndpoint(endpoint)} takes the next rule, \`${rule}\`, as its request, though that stands apart and other rules use it.`;
  return [slip(span, message, `${remedy} Otherwise remove the blank line.`, fixes)];
}

/** The statuses with which HTTP allows no content. */
const WITHOUT_CONTENT = /^(1\d\d|1XX|204|205|304)$/;

function slipsInResponses({ responses, without, span }: Endpoint, { messages }: Surroundings): Finding[] {
  const forbidden = responses.flatMap(({ status, rule, span }) => {
    if (
      rule === undefined ||
      !WITHOUT_CONTENT.test(status) ||
      responseBodies(rule, span, messages).length === 0
    )
      return [];
    return slip(
      span,
      `HTTP forbids a body in a ${status} response.`,
      "Use 200, or give this response no rule, or one with only headers.",
    );
  });
  const statuses = responses.map(({ status }) => status);
  const instead = statuses.find((status) => /^(101|30[^4]|3XX)$/.test(status));
  const isSettled = [...statuses, ...without.map(({ value }) => value)].some((status) =>
    status.startsWith("2"),
  );
  if (instead === undefined || isSettled) return forbidden;
  const remedy = "If it only redirects, add `@without 200`. If not, add `@response 200`.";
  return [
    ...forbidden,
    slip(span, `This endpoint gets a 200 beside its ${instead}, since it states no 2xx.`, remedy),
  ];
}

function bodyWithoutMeaning({ method, rule, route, span }: Endpoint, around: Surroundings): Finding[] {
  const [body] = around.messages.get(rule ?? "")?.bodies ?? [];
  const isInBody = (field: Field): boolean =>
    !field.place && !routeParameters(route).some((name) => isCalled(field, name));
  if (method === "trace" && (body ?? (rule !== undefined && fieldsOfRequest(rule, around).some(isInBody))))
    return [
      slip(
        body?.span ?? span,
        "HTTP forbids a body in a TRACE request.",
        "Give each field a place, such as `query`, or write `@request none`.",
      ),
    ];
  if (!body || (method !== "get" && method !== "head")) return [];
  const message = `HTTP gives the body of a ${method.toUpperCase()} no meaning, and browsers cannot send one.`;
  return [
    slip(
      body.span,
      message,
      "Use POST, or QUERY in OpenAPI 3.2. If this is the response, name it in `@response`.",
    ),
  ];
}

/** Notes what is valid in an endpoint, but most likely not what was meant. */
export function slipsInEndpoint(endpoint: Endpoint, around: Surroundings): Finding[] {
  const { kind, route, rule, responses, span } = endpoint;
  const { types } = around;
  const binaries = [
    ...(rule === undefined || sendsQuery(endpoint)
      ? []
      : [...binaryAsJson(rule, span, types), ...fileInJson(fieldsOfRequest(rule, around), types)]),
    ...responses.flatMap((response) => binaryAsJson(response.rule, response.span, types)),
  ];
  if (kind === "webhook") return binaries;
  const name = /\/:(\w+)/.exec(route)?.[1];
  return [
    ...binaries,
    ...misspeltParameters(endpoint, around),
    ...(name
      ? [
          slip(
            span,
            `\`:${name}\` is fixed text in this path.`,
            `Write a parameter as \`{${name}}\`.`,
            respelling(span, `:${name}`, `{${name}}`),
          ),
        ]
      : []),
    ...unintendedRequest(endpoint, around),
    ...bodyWithoutMeaning(endpoint, around),
    ...slipsInResponses(endpoint, around),
  ];
}
