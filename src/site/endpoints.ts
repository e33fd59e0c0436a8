// What ties the two pages together: each endpoint's rules, and its operation in the finished spec.
import type { Dictionary } from "../dictionary/dictionary.js";
import { ERROR_RULE } from "../dictionary/examples/errors.js";
import type { Endpoint } from "../dictionary/model.js";
import { mappedErrors, ownResponses } from "../dictionary/responses.js";
import { groupBy } from "../json/collections.js";
import type { JsonObject } from "../json/json.js";
import { operationsOf, webhooksOf, type Operation } from "../spec/operations.js";
import { requestLine } from "../spec/routes.js";

export interface LinkedEndpoint extends Endpoint {
  /** The statuses that each rule is the response for, and those that have no rule. */
  readonly statusesByRule: ReadonlyMap<string | undefined, readonly string[]>;
  /** The endpoint's operation in the spec. Missing if an overlay has moved or removed it. */
  readonly operation?: Operation;
  /** For a webhook that is a callback: the endpoints that are given its address. */
  readonly callers: readonly LinkedEndpoint[];
}

function statusesByRule(dictionary: Dictionary, endpoint: Endpoint): LinkedEndpoint["statusesByRule"] {
  const errors = mappedErrors(dictionary, endpoint);
  const rules = new Map(ownResponses(dictionary, endpoint).map(({ status, rule }) => [status, rule]));
  for (const { status } of errors) rules.set(status, rules.get(status) ?? ERROR_RULE);
  return groupBy([...rules.keys()].sort(), (status) => rules.get(status));
}

export function linkEndpoints(dictionary: Dictionary, root: JsonObject): LinkedEndpoint[] {
  const byLine = (all: Operation[]): Map<string, Operation> =>
    new Map(all.map((one) => [requestLine(one), one]));
  const operations = { endpoint: byLine(operationsOf(root)), webhook: byLine(webhooksOf(root)) };
  const linked = dictionary.endpoints.map((endpoint): LinkedEndpoint => ({
    ...endpoint,
    statusesByRule: statusesByRule(dictionary, endpoint),
    operation: operations[endpoint.kind].get(requestLine(endpoint)),
    callers: [],
  }));
  const callersOf = (name: string): LinkedEndpoint[] =>
    linked.filter(({ callbacks }) => callbacks.some(({ value }) => value.name === name));
  return linked.map((each) => (each.kind === "webhook" ? { ...each, callers: callersOf(each.route) } : each));
}

/** A rule's place in the dictionary page. The page's own ids hold a `.`, which no rule's name can. */
export function ruleAnchor(rule: string): string {
  return `#${encodeURIComponent(rule)}`;
}

/** The anchor that Redoc gives an operation in the reference. */
export function operationAnchor({ node: { operationId } }: Operation): string {
  return typeof operationId === "string" ? `#operation/${encodeURIComponent(operationId)}` : "";
}
