import { finding, type Finding } from "../../findings/finding.js";
import { describePlace } from "../../findings/source.js";
import { routeShape } from "../../spec/routes.js";
import type { DraftEndpoint } from "../annotations/endpoint.js";
import { badAnnotation, suggest } from "../annotations/refuse.js";
import { unknownRule, type Declarations } from "../declarations.js";
import { applyDefaults } from "../defaults.js";
import type { Endpoint } from "../model.js";

export function describeEndpoint({ kind, method, route }: Endpoint): string {
  return kind === "webhook" ? `the webhook \`${route}\`` : `\`${method.toUpperCase()} ${route}\``;
}

/** A key that is the same for two comments that state the same operation. */
export function operationKey({
  kind,
  method,
  route,
  isQuoted,
}: Endpoint & Pick<DraftEndpoint, "isQuoted">): string {
  return `${kind} ${method} ${isQuoted ? route : routeShape(route)}`;
}

function checkNames(endpoint: DraftEndpoint, { definitions }: Declarations): Finding[] {
  const { rule, request, responses, span } = endpoint;
  const findings = responses.flatMap((response) =>
    response.rule === undefined || definitions.has(response.rule)
      ? []
      : badAnnotation(
          response.span,
          ...unknownRule(
            response.rule,
            definitions,
            response.span,
            "Define it or, if it is the description, quote it.",
          ),
        ),
  );
  for (const { value, span: line } of endpoint.with)
    if (!definitions.has(value)) findings.push(badAnnotation(line, ...unknownRule(value, definitions, line)));
  if (rule === undefined || definitions.has(rule)) return findings;
  if (request)
    return [...findings, badAnnotation(request.span, ...unknownRule(rule, definitions, request.span))];
  const message = `There is no live rule \`${rule}\`, so ${describeEndpoint(endpoint)} is dropped.`;
  return [finding("orphan-endpoint", span, message)];
}

/** Merges two comments on one endpoint. The one nearer to the rule wins, and the other fills its gaps. */
function restate(earlier: DraftEndpoint, later: DraftEndpoint): DraftEndpoint {
  const [far, near] = later.ownRule && !earlier.ownRule ? [later, earlier] : [earlier, later];
  const { summary, description } = (near.summary ?? near.description) ? near : far;
  return {
    ...near,
    summary,
    description,
    operationId: near.operationId ?? far.operationId,
    deprecated: near.deprecated ?? far.deprecated,
    extensions: { ...far.extensions, ...near.extensions },
    marks: near.marks ?? far.marks,
    security: near.security.length > 0 ? near.security : far.security,
    tags: near.tags.length > 0 ? near.tags : far.tags,
    externalDocs: near.externalDocs ?? far.externalDocs,
    servers: near.servers.length > 0 ? near.servers : far.servers,
    samples: near.samples.length > 0 ? near.samples : far.samples,
    callbacks: near.callbacks.length > 0 ? near.callbacks : far.callbacks,
    with: [...far.with, ...near.with],
    without: [...far.without, ...near.without],
    responses: [...new Map([...far.responses, ...near.responses].map((one) => [one.status, one])).values()],
  };
}

function repeatedOperationIds(endpoints: readonly Endpoint[]): Finding[] {
  const owners = new Map<string, Endpoint>();
  return endpoints.flatMap((endpoint) => {
    if (!endpoint.operationId) return [];
    const { value, span } = endpoint.operationId;
    const earlier = owners.get(value);
    owners.set(value, earlier ?? endpoint);
    if (!earlier) return [];
    return badAnnotation(
      span,
      `\`${value}\` is already the id of ${describeEndpoint(earlier)}.`,
      "Choose another.",
    );
  });
}

function unknownCallbacks(endpoints: readonly Endpoint[]): Finding[] {
  const webhooks = new Set(endpoints.flatMap(({ kind, route }) => (kind === "webhook" ? route : [])));
  return endpoints
    .flatMap(({ callbacks }) => callbacks)
    .filter(({ value }) => !webhooks.has(value.name))
    .map(({ value: { name }, span }) =>
      badAnnotation(
        span,
        `No webhook is called \`${name}\`.`,
        suggest(name, webhooks, span, `Add a rule below the comment \`(* Webhook: ${name} *)\`.`),
      ),
    );
}

/** The endpoints that become operations: each once, with its defaults, and only those whose rules exist. */
export function checkEndpoints(declarations: Declarations, findings: Finding[]): Endpoint[] {
  const byRoute = new Map<string, DraftEndpoint>();
  for (const endpoint of declarations.endpoints) {
    const faults = checkNames(endpoint, declarations);
    findings.push(...faults);
    if (faults.length > 0) continue;
    const { rule, span } = endpoint;
    const key = operationKey(endpoint);
    const earlier = byRoute.get(key);
    if (earlier && earlier.rule !== rule) {
      const owner = earlier.rule === undefined ? "" : ` for \`${earlier.rule}\``;
      const message = `Already stated${owner} at ${describePlace(earlier.span, span)}: ${describeEndpoint(earlier)}.`;
      findings.push(finding("duplicate-endpoint", span, message));
    } else {
      byRoute.set(key, earlier ? restate(earlier, endpoint) : endpoint);
    }
  }
  const endpoints = [...byRoute.values()];
  for (const fault of [...repeatedOperationIds(endpoints), ...unknownCallbacks(endpoints)])
    findings.push(fault);
  const defaults = declarations.defaults.filter((each) => {
    const faults = checkNames(each, declarations);
    findings.push(...faults);
    return faults.length === 0;
  });
  return applyDefaults(
    endpoints,
    defaults,
    declarations.blocks.errorStatuses.map(({ status }) => status),
    findings,
  );
}
