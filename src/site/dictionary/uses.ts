// Finds the rules and endpoints that use each rule.
import type { Definition } from "../../dictionary/comments/attach.js";
import type { Dictionary } from "../../dictionary/dictionary.js";
import { errorStatusOf } from "../../dictionary/examples/statuses.js";
import { isCalled, typesInMessage, walkTypes } from "../../dictionary/fields.js";
import { namesIn } from "../../dictionary/lowering/generics/signatures.js";
import type { Type } from "../../dictionary/model.js";
import { appendTo, memo } from "../../json/collections.js";
import type { Direction } from "../../schema/direction.js";
import { routeParameters } from "../../spec/routes.js";
import type { LinkedEndpoint } from "../endpoints.js";
import type { Entries } from "./entries.js";

export interface EndpointUse {
  readonly endpoint: LinkedEndpoint;
  /** `request`, `path`, `parameters`, or a response with its statuses. Missing for a rule within another. */
  readonly role?: string;
  /** Which way the rule is sent in this endpoint. Missing if it goes both ways. */
  readonly direction?: Direction;
  /** The status of the first error that holds the rule, if only errors of this endpoint do. */
  readonly status?: string;
}

export interface Uses {
  readonly rules: ReadonlyMap<string, readonly string[]>;
  readonly endpoints: ReadonlyMap<string, readonly EndpointUse[]>;
  /** The generic that each added rule is a use of. */
  readonly generics: ReadonlyMap<string, string>;
}

interface Links {
  /** The rules that are the types of a rule's fields, items and branches. */
  readonly holds: ReadonlySet<string>;
  /** The rules that this rule copies from, perhaps only in part, as with `...user - id`. */
  readonly copies: readonly string[];
}

function typesIn({ types, messages }: Dictionary, name = ""): Type[] {
  const message = messages.get(name);
  return message ? typesInMessage(message) : types.rules.has(name) ? [types.typeOf(name)] : [];
}

function linksOf(
  dictionary: Dictionary,
  { name, body, parameters = [] }: Definition,
  entries: Entries,
  generic?: string,
): Links {
  const holds = new Set<string>();
  for (const type of typesIn(dictionary, name))
    walkTypes(type, (inner) => inner.kind === "reference" && holds.add(inner.rule));
  const copies = [...(body ? namesIn(body) : []), generic ?? ""].filter(
    (used) =>
      entries.has(used) && !holds.has(used) && parameters.every((parameter) => parameter.name !== used),
  );
  return { holds, copies };
}

/** The rules that type a path's parameters: a parameter that is no field takes the rule of its name. */
function rulesInPath(dictionary: Dictionary, { kind, route, rule }: LinkedEndpoint): string[] {
  const { types } = dictionary;
  const fields = typesIn(dictionary, rule).flatMap((type) => types.fieldsIn(type));
  return routeParameters(kind === "endpoint" ? route : "").filter(
    (name) => types.rules.has(name) && !fields.some((field) => isCalled(field, name)),
  );
}

function reachedFrom(starts: Iterable<string>, links: ReadonlyMap<string, Links>): Set<string> {
  const reached = new Set(starts);
  for (const name of reached) links.get(name)?.holds.forEach((held) => reached.add(held));
  for (const name of reached) links.get(name)?.copies.forEach((copied) => reached.add(copied));
  return reached;
}

function usesIn(
  dictionary: Dictionary,
  endpoint: LinkedEndpoint,
  links: ReadonlyMap<string, Links>,
): [string, EndpointUse][] {
  const roles = new Map<string, string[]>();
  for (const rule of rulesInPath(dictionary, endpoint)) appendTo(roles, rule, "path");
  if (endpoint.rule !== undefined) appendTo(roles, endpoint.rule, "request");
  for (const { value } of endpoint.with) appendTo(roles, value, "parameters");
  const inRequest = reachedFrom(roles.keys(), links);
  const firstStatus = new Map<string, string>();
  const inSuccess = new Set<string>();
  for (const [rule, statuses] of endpoint.statusesByRule) {
    if (rule === undefined) continue;
    appendTo(roles, rule, `response ${statuses.join(", ")}`);
    const isError = statuses.every((status) => errorStatusOf(status) !== undefined);
    for (const held of reachedFrom([rule], links)) {
      memo(firstStatus, held, () => statuses[0] as string);
      if (!isError) inSuccess.add(held);
    }
  }
  return Array.from(new Set([...roles.keys(), ...inRequest, ...firstStatus.keys()]), (rule) => {
    const isSent = inRequest.has(rule) === (endpoint.kind === "endpoint");
    return [
      rule,
      {
        endpoint,
        role: roles.get(rule)?.join(" and "),
        direction: inRequest.has(rule) && firstStatus.has(rule) ? undefined : isSent ? "request" : "response",
        status: inRequest.has(rule) || inSuccess.has(rule) ? undefined : firstStatus.get(rule),
      },
    ];
  });
}

export function findUses(dictionary: Dictionary, entries: Entries, linked: readonly LinkedEndpoint[]): Uses {
  // A rule added for a use of a generic keeps the span of the generic's name, so the span finds the generic.
  const bySpan = new Map(dictionary.written.map(({ name, nameSpan }) => [nameSpan, name]));
  const generics = new Map<string, string>();
  const links = new Map<string, Links>();
  const rules = new Map<string, string[]>();
  for (const [name, rule] of entries) {
    const generic = rule.isDerived ? bySpan.get(rule.nameSpan) : undefined;
    if (generic !== undefined) generics.set(name, generic);
    const own = linksOf(dictionary, rule, entries, generic);
    links.set(name, own);
    for (const used of new Set([...own.holds, ...own.copies])) appendTo(rules, used, name);
  }
  const endpoints = new Map<string, EndpointUse[]>();
  for (const endpoint of linked)
    for (const [rule, use] of usesIn(dictionary, endpoint, links)) appendTo(endpoints, rule, use);
  return { rules, endpoints, generics };
}
