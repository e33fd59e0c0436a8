// Removes from an edition the endpoints and defaults that it hides.
import { finding, type Finding } from "../../findings/finding.js";
import { routeParameters } from "../../spec/routes.js";
import type { DraftEndpoint } from "../annotations/endpoint.js";
import { describeEndpoint, operationKey } from "../checks/endpoints.js";
import type { Definition } from "../comments/attach.js";
import type { Defaults } from "../comments/defaults.js";
import { reaches } from "../defaults.js";
import type { Endpoint, Written } from "../model.js";
import { spreadOf } from "../syntax/tree.js";
import { fieldsMadeBy } from "./hidden-names.js";
import { pruned } from "./prune.js";
import type { KeptRules } from "./rules.js";
import { marksOfEndpoints, type Parts, type Round } from "./select.js";

/**
 * The endpoints hidden by their own or their defaults' `@audience`, `@added` or `@removed`. An audience that
 * hides one comment of an operation hides all its comments.
 */
export function markedEndpoints(parts: Parts, { isHidden, isByAudience }: Round): Set<DraftEndpoint> {
  const marked = [...marksOfEndpoints(parts)]
    .filter(([{ span }, marks]) => isHidden(marks, span))
    .map(([endpoint]) => endpoint);
  const addresses = new Set(isByAudience ? marked.map(operationKey) : []);
  return new Set([...marked, ...parts.endpoints.filter((endpoint) => addresses.has(operationKey(endpoint)))]);
}

/**
 * Removes hidden parts from an endpoint's uses of generics, such as `page<user>`. Also returns a test for
 * whether a rule that the endpoint names is hidden.
 */
function withUsesLeft<T extends DraftEndpoint>(
  endpoint: T,
  kept: KeptRules,
): [T, (rule: string | undefined) => boolean] {
  const uses = new Map(
    [...endpoint.uses].flatMap(([text, use]) => {
      const { left } = pruned(use, kept);
      return left ? [[text, left]] : [];
    }),
  );
  return [
    { ...endpoint, uses },
    (rule = "") => kept.hiddenRules.has(rule) || (endpoint.uses.has(rule) && !uses.has(rule)),
  ];
}

/**
 * Removes hidden rules from an endpoint. A 2xx response whose rule is hidden loses its body; any other is
 * dropped.
 */
function withoutHiddenRules<T extends DraftEndpoint>(
  written: T,
  kept: KeptRules,
  { isByAudience, losses }: Round,
): T {
  const [endpoint, isGone] = withUsesLeft(written, kept);
  const responses = endpoint.responses.flatMap((response) => {
    if (!isGone(response.rule)) return response;
    if (!response.status.startsWith("2")) return [];
    const message = `\`${response.rule}\` is hidden, but clients still receive it as this response.`;
    if (isByAudience) losses.push(finding("edition-incomplete", response.span, message));
    return { ...response, rule: undefined };
  });
  const isKept = ({ value }: Written<string>): boolean => !isGone(value);
  return {
    ...endpoint,
    responses,
    with: endpoint.with.filter(isKept),
    without: endpoint.without.filter(isKept),
  };
}

function lostPathParameters(
  endpoint: DraftEndpoint,
  before: ReadonlyMap<string, Definition>,
  after: ReadonlyMap<string, Definition>,
): Finding[] {
  const names = routeParameters(endpoint.kind === "endpoint" ? endpoint.route : "");
  if (names.length === 0) return [];
  const { rule, span } = endpoint;
  const holders = [rule ?? [], endpoint.with.map(({ value }) => value)]
    .flat()
    .map((name) => spreadOf({ kind: "name", name, span }));
  const [had, has] = [before, after].map((rules) => {
    const fields = fieldsMadeBy(holders, rules);
    return (name: string): boolean => fields.has(name) || rules.has(name);
  });
  return names
    .filter((name) => had?.(name) && !has?.(name))
    .map((name) =>
      finding(
        "edition-unusable",
        span,
        `The parameter \`${name}\` of ${describeEndpoint(endpoint)} is hidden, but its path needs it.`,
      ),
    );
}

/**
 * The endpoints and defaults that an edition keeps. `marked` are hidden by an annotation; others go if their
 * request is hidden, and a callback goes with the endpoints that call it.
 */
export function keptEndpoints(
  parts: Parts,
  marked: ReadonlySet<DraftEndpoint>,
  kept: KeptRules,
  round: Round,
): Pick<Parts, "endpoints" | "defaults"> {
  const markedRules = new Set(Array.from(kept.markedRules, ({ nameSpan }) => nameSpan));
  const withRequest = parts.endpoints.filter((endpoint) => {
    if (marked.has(endpoint) || (endpoint.ruleSpan && markedRules.has(endpoint.ruleSpan))) return false;
    const [, isGone] = withUsesLeft(endpoint, kept);
    if (!isGone(endpoint.rule)) return true;
    if (!round.isByAudience || endpoint.kind === "webhook") return false;
    const message = `The request of ${describeEndpoint(endpoint)} is hidden, so clients could send nothing valid.`;
    round.losses.push(
      finding("edition-unusable", endpoint.span, message, {
        remedy: "Mark the endpoint too, or show its request in this edition.",
      }),
    );
    return false;
  });
  const callbacksOf = (endpoints: readonly Endpoint[]): Set<string> =>
    new Set(endpoints.flatMap(({ callbacks }) => callbacks.map(({ value }) => value.name)));
  const webhooksOf = (endpoints: readonly Endpoint[]): Set<string> =>
    new Set(endpoints.filter(({ kind }) => kind === "webhook").map(({ route }) => route));
  const [wasCalled, isCalled] = [callbacksOf(parts.endpoints), callbacksOf(withRequest)];
  const left = withRequest.filter(
    ({ kind, route }) => kind !== "webhook" || isCalled.has(route) || !wasCalled.has(route),
  );
  const [hadWebhooks, hasWebhooks] = [webhooksOf(parts.endpoints), webhooksOf(left)];
  const byName = (rules: readonly Definition[]): Map<string, Definition> =>
    new Map(rules.map((rule) => [rule.name, rule]));
  const before = byName(
    parts.rules.filter((rule) => kept.hiddenRules.has(rule.name) || !kept.markedRules.has(rule)),
  );
  const after = byName(kept.rules);
  for (const endpoint of left) round.losses.push(...lostPathParameters(endpoint, before, after));
  const reachesAny = (defaults: Defaults, endpoints: readonly Endpoint[]): boolean =>
    endpoints.some((endpoint) => reaches(defaults, endpoint));
  return {
    endpoints: left.map((endpoint) => ({
      ...withoutHiddenRules(endpoint, kept, round),
      callbacks: endpoint.callbacks.filter(
        ({ value: { name } }) => hasWebhooks.has(name) || !hadWebhooks.has(name),
      ),
    })),
    defaults: parts.defaults
      .filter((each) => reachesAny(each, left) || !reachesAny(each, parts.endpoints))
      .map((each) => withoutHiddenRules(each, kept, round)),
  };
}
