import { textAt } from "../json/json.js";
import { wordsOf } from "../json/names.js";
import type { Operation } from "../spec/operations.js";
import { memberOf } from "../spec/resolve.js";
import { requestLine } from "../spec/routes.js";
import type { Security } from "./auth/security.js";
import { bodyWithVariables } from "./body.js";
import type { ExportContext } from "./context.js";
import { contractTests } from "./contract/contract.js";
import { exampleValues } from "./examples.js";
import { placeholder, scriptEvent, type Item, type Pair, type Request } from "./format.js";
import { stableId } from "./ids.js";
import { mediaOf, valueOfMedia, type Media } from "./media.js";
import { cookiesOf, filledParameters, headersOf, type LocatedParameter } from "./parameters.js";
import { responsesOf, statusTest, successesOf } from "./responses.js";
import { giveScript, takeScript } from "./run/handover-scripts.js";
import { nounsOf } from "./run/names.js";
import type { Handover, RunPlan } from "./run/run-plan.js";
import { savedExamples, type Filling } from "./saved-examples.js";
import type { Servers } from "./servers.js";
import { described, paragraphs } from "./text.js";
import { urlOf } from "./url.js";

export interface ItemSettings {
  readonly collectionName: string;
  readonly security: Security;
  readonly servers: Servers;
  /** Adds a variable to the collection, and gives the name that it got. */
  readonly addVariable: (wanted: string, value: string) => string;
  readonly hasExamples: boolean;
  /** Only with contract tests. */
  readonly run?: RunPlan;
}

/** Postman drops the body of these unless told not to. */
const USUALLY_BODILESS = ["get", "head", "copy", "purge", "unlock"];

export function itemOf(context: ExportContext, operation: Operation, settings: ItemSettings): Item {
  const { node, route, method } = operation;
  const { tokens } = settings.security;
  const credentials = settings.security.credentialsFor(operation);
  const server = settings.servers.variableFor(operation);
  const responses = responsesOf(context, operation);
  const accepted = responses.find(({ code, media }) => code < 400 && media.length > 0)?.media[0];
  const bodies = mediaOf(context, memberOf(context.root, operation, "requestBody"));
  const parameters = filledParameters(context, operation, credentials.places);
  const usual: Filling = { parameters, body: bodies[0] && usualBody(context, operation, bodies[0]) };
  const taken = settings.run?.takenBy(operation) ?? [];
  const given = settings.run?.givenBy(operation) ?? [];
  const bodyVariables = new Map([
    ...taken
      .filter(({ input }) => input.in === "body")
      .map(({ input, variable }) => [input.name, variable] as const),
    ...(tokens?.credentialFields(operation, usual.body?.value) ?? []).map((name) => [name, name] as const),
  ]);
  const pathVariable = (name: string, value: string): string =>
    settings.addVariable([method, ...nounsOf(operation), name].flatMap(wordsOf).join("_"), value);

  /** A saved example shows values where the request that is sent has variables. */
  const render = (filling: Filling, isSent = false): Request => {
    const { media, value = null } = filling.body ?? {};
    const body = media && bodyWithVariables(context, media, value, isSent ? bodyVariables : new Map());
    const header: Pair[] = [
      // Postman writes this header for parts itself, with their boundary.
      ...(media && !(body?.mode === "formdata" && /form-data/i.test(media.type))
        ? [{ key: "Content-Type", value: media.type }]
        : []),
      ...(accepted ? [{ key: "Accept", value: accepted.type }] : []),
      ...headersOf(context, filling.parameters),
      ...credentials.header,
      ...cookiesOf(filling.parameters, credentials.cookie),
    ];
    const url = urlOf(
      route,
      server,
      filling.parameters,
      credentials.query,
      isSent ? pathVariable : undefined,
    );
    // Postman's schema for an update lacks `noauth`, and an example does without it.
    const auth = isSent || credentials.auth?.type !== "noauth" ? credentials.auth : undefined;
    return { method: method.toUpperCase(), ...(auth && { auth }), header, url, ...(body && { body }) };
  };

  const identity = [settings.collectionName, method, route];
  const successes = successesOf(responses);
  const { before, after } = tokens?.scriptsFor(operation) ?? {};
  const prerequest = [...(before ? [before] : []), ...takeScript(taken, given)];
  const contract = settings.run ? [contractTests(context, responses), ...giveScript(given)] : [];
  const examples = settings.hasExamples ? savedExamples(context, { usual, bodies, responses }, render) : [];
  const sent = { ...usual, parameters: parameters.map((parameter) => handed(parameter, taken)) };
  const behaviour = {
    // Followed, a declared redirect would be judged by the status of the page that it leads to.
    ...(successes.some((key) => key.startsWith("3") && key !== "304") && { followRedirects: false as const }),
    ...(usual.body && USUALLY_BODILESS.includes(method) && { disableBodyPruning: true as const }),
  };
  const description = paragraphs(
    node.deprecated === true && "**Deprecated.**",
    textAt(node, "description") ?? textAt(operation.pathItem.node, "description"),
  );
  return {
    id: stableId(...identity),
    name: (textAt(node, "summary") ?? textAt(node, "operationId") ?? requestLine(operation)).trim(),
    event: [
      ...(prerequest.length > 0 ? [scriptEvent("prerequest", ...prerequest)] : []),
      scriptEvent("test", statusTest(successes), ...contract, ...(after ? [after] : [])),
    ],
    ...(Object.keys(behaviour).length > 0 && { protocolProfileBehavior: behaviour }),
    request: { ...render(sent, true), ...described(description) },
    response: examples.map((example, index) => ({
      id: stableId(...identity, String(index)),
      ...example,
    })),
  };
}

function handed(parameter: LocatedParameter, taken: readonly Handover[]): LocatedParameter {
  const handover = taken.find(({ input }) => input.in === parameter.in && input.name === parameter.name);
  return handover
    ? { ...parameter, value: placeholder(handover.variable), isHanded: true, isSent: true }
    : parameter;
}

function usualBody(context: ExportContext, { method, route }: Operation, media: Media): Filling["body"] {
  const value = media.kind === "file" ? "" : valueOfMedia(context, media, context.requests);
  if (value !== undefined) return { media, value };
  const message = `No body that its schema accepts could be made for ${method.toUpperCase()} ${route}.`;
  context.report("postman-no-value", media.path, message);
  return { media, value: exampleValues(context, media)[0] ?? {} };
}
