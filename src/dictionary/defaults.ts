// Gives each endpoint what the `@defaults` above its path say.
import { isDeepStrictEqual } from "node:util";
import { finding, type Finding } from "../findings/finding.js";
import { describePlace, type Span } from "../findings/source.js";
import { groupBy, remembering } from "../json/collections.js";
import { routeShape } from "../spec/routes.js";
import { isStatus } from "./annotations/endpoint.js";
import { badAnnotation } from "./annotations/refuse.js";
import { describeEndpoint } from "./checks/endpoints.js";
import type { Defaults } from "./comments/defaults.js";
import type { DeclaredResponse, Endpoint, Extensions, Written } from "./model.js";

/**
 * One annotation's effect on an endpoint, such as a response. An endpoint keeps one setting for each `key`.
 */
interface Setting {
  readonly key: string;
  /** What the setting says, in a form that can be compared. Missing for `@without`. */
  readonly value?: unknown;
  readonly spans: readonly Span[];
  readonly from: Endpoint;
}

const segmentsOf = remembering((route): readonly string[] => routeShape(route).split("/").filter(Boolean));

export function reaches({ kind, route, methods }: Defaults, endpoint: Endpoint): boolean {
  if (kind !== endpoint.kind || (methods.length > 0 && !methods.includes(endpoint.method))) return false;
  const own = segmentsOf(endpoint.route);
  return segmentsOf(route).every((segment, at) => own[at] === segment);
}

/** The precedence of a `@defaults`: a longer path wins, and then one that names methods. */
function rankOf({ route, methods }: Defaults): number {
  return 2 * segmentsOf(route).length + Number(methods.length > 0);
}

function settingsOf(from: Endpoint): Setting[] {
  const { tags, security, deprecated, externalDocs, extensions = {} } = from;
  const setting = (key: string, written: readonly (Written<unknown> | undefined)[]): Setting[] => {
    const all = written.filter((each) => each !== undefined);
    return all.length > 0
      ? [{ key, value: all.map(({ value }) => value), spans: all.map(({ span }) => span), from }]
      : [];
  };
  return [
    ...setting("@tag", tags),
    ...setting("@security", security),
    ...setting("@server", from.servers),
    ...setting("@deprecated", [deprecated && { value: true, span: deprecated }]),
    ...setting("@externalDocs", [externalDocs]),
    ...Object.entries(from.marks ?? {}).flatMap(([name, written]) => setting(`@${name}`, [written])),
    ...Object.entries(extensions).flatMap(([name, written]) => setting(`@${name}`, [written])),
    ...from.responses.flatMap(({ status, rule, description, span }) =>
      setting(status, [{ value: [rule, description], span }]),
    ),
    ...from.with.flatMap((message) => setting(message.value, [message])),
    ...from.without.map(({ value, span }) => ({ key: value, spans: [span], from })),
  ];
}

function disagreement(endpoint: Endpoint, [first, ...others]: readonly [Setting, ...Setting[]]): Finding[] {
  const other = others.find(({ value }) => !isDeepStrictEqual(value, first.value));
  const [here, there] = [other?.spans[0], first.spans[0]];
  if (!here || !there) return [];
  const message = `This and ${describePlace(there, here)} disagree on \`${first.key}\` for ${describeEndpoint(endpoint)}.`;
  return [badAnnotation(here, message, "Keep one of the two, or give one a longer path.")];
}

function merged(endpoint: Endpoint, winners: ReadonlyMap<string, Setting>): Endpoint {
  const sourceOf = (key: string): Endpoint => winners.get(key)?.from ?? endpoint;
  const all = [...winners.values()];
  const kept = all.filter(({ value }) => value !== undefined);
  const extensions = kept.flatMap(({ key, from }) =>
    Object.entries(from.extensions ?? {}).filter(([name]) => `@${name}` === key),
  );
  const responseOf = ({ key, from }: Setting): DeclaredResponse[] =>
    from.responses.filter(({ status }) => status === key);
  return {
    ...endpoint,
    tags: sourceOf("@tag").tags,
    security: sourceOf("@security").security,
    servers: sourceOf("@server").servers,
    deprecated: sourceOf("@deprecated").deprecated,
    externalDocs: sourceOf("@externalDocs").externalDocs,
    extensions: Object.fromEntries(extensions) as Extensions,
    marks: {
      audience: sourceOf("@audience").marks?.audience,
      added: sourceOf("@added").marks?.added,
      removed: sourceOf("@removed").marks?.removed,
    },
    responses: kept.flatMap(responseOf),
    with: kept.flatMap(({ key, from }) => from.with.find(({ value }) => value === key) ?? []),
    without: all.flatMap(({ key, value, spans: [span] }) =>
      value === undefined && isStatus(key) && span ? { value: key, span } : [],
    ),
    inherited: new Map(
      all.flatMap(({ from, spans }) =>
        from === endpoint ? [] : spans.map((span) => [span, from.span] as const),
      ),
    ),
  };
}

/**
 * Returns the endpoints with their `@defaults` applied. `mapped` are the statuses of `@http_error_map`, which
 * a `@without` may take away too.
 */
export function applyDefaults(
  endpoints: readonly Endpoint[],
  defaults: readonly Defaults[],
  mapped: readonly string[],
  findings: Finding[],
): Endpoint[] {
  const ranked = defaults
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map((each) => ({ each, settings: settingsOf(each) }));
  const unreached = new Set(defaults);
  const nameOf = ({ key, spans: [span] }: Setting): string => `${span?.source.path} ${span?.start} ${key}`;
  const idleRemovals = new Map<string, Setting>();
  const atWork = new Set<string>();
  const result = endpoints.map((endpoint) => {
    const reaching = ranked.filter(({ each }) => reaches(each, endpoint));
    if (reaching.length === 0 && endpoint.without.length === 0) return endpoint;
    for (const { each } of reaching) unreached.delete(each);
    const ranks = [...groupBy(reaching, ({ each }) => rankOf(each)).values()].map((tied) =>
      tied.flatMap(({ settings }) => settings),
    );
    const ties = new Map<string, [Setting, ...Setting[]]>();
    // An endpoint's own `@response` overrules its `@without` of that status, which may be a leftover.
    const own = settingsOf(endpoint).filter((setting) => {
      const isOverruled =
        setting.value === undefined && endpoint.responses.some(({ status }) => status === setting.key);
      if (isOverruled) idleRemovals.set(nameOf(setting), setting);
      return !isOverruled;
    });
    for (const settings of [...ranks, own]) {
      for (const [key, tie] of groupBy(settings, (setting) => setting.key)) {
        const isImplied = key === "200" || (endpoint.kind === "endpoint" && mapped.includes(key));
        for (const removal of tie.filter(({ value }) => value === undefined)) {
          idleRemovals.set(nameOf(removal), removal);
          if (isImplied || ties.has(key) || tie.length > 1) atWork.add(nameOf(removal));
        }
        // The key is deleted and set again, so that it takes the winning setting's position in the map.
        ties.delete(key);
        ties.set(key, tie);
      }
    }
    for (const tie of ties.values()) findings.push(...disagreement(endpoint, tie));
    return merged(endpoint, new Map(Array.from(ties, ([key, [first]]) => [key, first])));
  });
  for (const [name, { key, spans }] of idleRemovals) {
    const remedy = "Name a status or a message that defaults or `@http_error_map` give, or remove this.";
    if (!atWork.has(name))
      findings.push(
        finding("unknown-annotation", spans[0] as Span, `There is no \`${key}\` here to take away.`, {
          remedy,
        }),
      );
  }
  for (const { span } of unreached)
    findings.push(finding("unused-defaults", span, "These defaults reach no endpoint."));
  return result;
}
