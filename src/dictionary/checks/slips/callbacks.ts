// Checks the address of a `@callback` against "Runtime Expressions" in OpenAPI.
import type { Finding } from "../../../findings/finding.js";
import { correction } from "../../../findings/fix.js";
import { fromPointer } from "../../../json/pointer.js";
import { parameterKey } from "../../../spec/parameters.js";
import { routeParameters } from "../../../spec/routes.js";
import { Types } from "../../meaning/types.js";
import { responseBodies } from "../../media-types.js";
import { sendsQuery, type Endpoint, type Message, type ParameterPlace, type Type } from "../../model.js";
import { describeEndpoint } from "../endpoints.js";
import { slip } from "./slip.js";

const EXPRESSION =
  /^\$(?:url|method|statusCode|(?<side>request|response)\.(?:(?<place>header|query|path)\.(?<name>.+)|body(?:#(?<pointer>(?:\/(?:[^~/]|~[01])*)*))?))$/;

const FORMS =
  "Write an address, or an expression in braces: `{$request.body#/url}`, `{$request.query.url}`, `{$request.header.url}`.";

/** A name that a runtime expression uses and the endpoint lacks, with the names that it does have. */
interface Miss {
  readonly name: string;
  readonly known: readonly string[];
}

/**
 * The first name in a JSON pointer that these bodies lack. Undefined if there is none, or their fields are
 * unknown.
 */
function missIn(types: Types, bodies: readonly Type[], pointer: string): Miss | undefined {
  let holders = bodies;
  for (const name of fromPointer(pointer)) {
    const bases = holders.flatMap((type) => types.leavesOf(type)).map(({ base }) => base);
    if (bases.some((base) => base.kind === "scalar" && (base.type === "object" || base.type === "any")))
      return undefined;
    const fields = holders.flatMap((type) => types.fieldsIn(type));
    holders = [
      ...fields.filter((field) => field.name === name).map(({ value }) => value),
      ...bases.flatMap((base) => (base.kind === "list" && /^\d+$/.test(name) ? base.item : [])),
      ...bases.flatMap((base) => (base.kind === "record" ? (base.rest ?? []) : [])),
    ];
    if (holders.length === 0) return { name, known: fields.map((field) => field.name) };
  }
  return undefined;
}

function missOf(
  { side, place, name = "", pointer = "" }: Partial<Record<string, string>>,
  endpoint: Endpoint,
  types: Types,
  messages: ReadonlyMap<string, Message>,
): Miss | undefined {
  const { rule, route, responses, span } = endpoint;
  const isRequest = side === "request";
  const rules = isRequest
    ? [rule, ...endpoint.with.map(({ value }) => value)]
    : responses.map((each) => each.rule);
  const named = rules
    .filter((each) => each !== undefined)
    .filter((each) => types.rules.has(each) || messages.has(each));
  const isQuery = isRequest && sendsQuery(endpoint);
  const unplaced = named.flatMap((each) => responseBodies(each, span, messages)).map(({ type }) => type);
  if (place === undefined) return missIn(types, isQuery ? [] : unplaced, pointer);
  const placed = named.flatMap((each) => messages.get(each)?.parameters.get(place as ParameterPlace) ?? []);
  const fields = [...placed, ...(isQuery && place === "query" ? unplaced : [])].flatMap((type) =>
    types.fieldsIn(type),
  );
  const known = place === "path" ? routeParameters(route) : fields.map((field) => field.name);
  return known.some((each) => parameterKey(place, each) === parameterKey(place, name))
    ? undefined
    : { name, known };
}

/** Notes each callback whose address is no runtime expression, or names something that its endpoint lacks. */
export function slipsInCallbacks(
  endpoint: Endpoint,
  types: Types,
  messages: ReadonlyMap<string, Message>,
): Finding[] {
  return endpoint.callbacks.flatMap(({ value: { expression: address }, span }) => {
    const parts = address.startsWith("$") ? ["", address, ""] : address.split(/\{([^{}]*)\}/);
    return parts.flatMap((part, at) => {
      const isExpression = at % 2 === 1;
      const match = isExpression ? EXPRESSION.exec(part) : null;
      if (isExpression ? !match : /[{}]|\$(request|response)\b/.test(part))
        return slip(
          span,
          `\`${part}\` is no runtime expression, so no tool can work out this address.`,
          FORMS,
        );
      const miss =
        match?.groups?.side === undefined ? undefined : missOf(match.groups, endpoint, types, messages);
      if (!miss) return [];
      const { side, place = "body" } = match?.groups ?? {};
      const advice = correction(miss.name, miss.known, span);
      const message = `The ${side} of ${describeEndpoint(endpoint)} has no \`${miss.name}\` in its ${place}.`;
      return slip(span, message, advice?.remedy ?? "Add it, or name what holds the address.", advice?.fixes);
    });
  });
}
