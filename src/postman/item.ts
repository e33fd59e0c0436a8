import { textAt, type Json } from "../json/json.js";
import type { Operation } from "../spec/operations.js";
import { memberOf } from "../spec/resolve.js";
import { requestLine } from "../spec/routes.js";
import type { Credentials, Security } from "./auth/security.js";
import { bodyOf } from "./body.js";
import type { ExportContext } from "./context.js";
import { exampleValues } from "./examples.js";
import { scriptEvent, type Body, type Item, type Pair, type Request } from "./format.js";
import { stableId } from "./ids.js";
import { mediaOf, valueOfMedia, type Media } from "./media.js";
import { cookiesOf, filledParameters, headersOf, type Parameter } from "./parameters.js";
import { responsesOf, statusTest, successesOf } from "./responses.js";
import { savedExamples, type Filling } from "./saved-examples.js";
import type { Servers } from "./servers.js";
import { described, paragraphs } from "./text.js";
import { urlOf } from "./url.js";

export interface ItemSettings {
  readonly collectionName: string;
  readonly security: Security;
  readonly servers: Servers;
}

/** Postman drops the body of these unless told not to. */
const USUALLY_BODILESS = ["get", "head"];

export function itemOf(context: ExportContext, operation: Operation, settings: ItemSettings): Item {
  const { node, route, method } = operation;
  const { tokens } = settings.security;
  const credentials = settings.security.credentialsFor(operation);
  const server = settings.servers.variableFor(operation);
  const responses = responsesOf(context, operation);
  const accepted = responses.find(({ code, media }) => code < 400 && media.length > 0)?.media[0];
  const bodies = mediaOf(context, memberOf(context.root, operation, "requestBody"));
  const parameters = filledParameters(context, operation).filter((each) => !isCredential(each, credentials));
  const usual: Filling = { parameters, body: bodies[0] && usualBody(context, operation, bodies[0]) };

  const render = (filling: Filling, isSent = false): Request => {
    const { media, value = null } = filling.body ?? {};
    const toBody = media && ((each: Json): Body => bodyOf(context, media, each));
    const body = toBody && (isSent && tokens ? tokens.personalise(operation, value, toBody) : toBody(value));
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
    const url = urlOf(route, server, filling.parameters, credentials.query);
    return { method: method.toUpperCase(), auth: credentials.auth, header, url, ...(body && { body }) };
  };

  const identity = [settings.collectionName, method, route];
  const successes = successesOf(responses);
  const { before, after } = tokens?.scriptsFor(operation) ?? {};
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
      ...(before ? [scriptEvent("prerequest", before)] : []),
      scriptEvent("test", statusTest(successes), ...(after ? [after] : [])),
    ],
    ...(Object.keys(behaviour).length > 0 && { protocolProfileBehavior: behaviour }),
    request: { ...render(usual, true), ...described(description) },
    response: savedExamples(context, { usual, bodies, responses }, render).map((example, index) => ({
      id: stableId(...identity, String(index)),
      ...example,
    })),
  };
}

/** Some specs list an API key as a parameter too. Sent twice, the made-up value might win. */
function isCredential(parameter: Parameter, credentials: Credentials): boolean {
  return credentials.places.has(`${parameter.in} ${parameter.name.toLowerCase()}`);
}

function usualBody(context: ExportContext, { method, route }: Operation, media: Media): Filling["body"] {
  const value = media.kind === "file" ? "" : valueOfMedia(context, media, context.requests);
  if (value !== undefined) return { media, value };
  const message = `No body that its schema accepts could be made for ${method.toUpperCase()} ${route}.`;
  context.report("postman-no-value", media.path, message);
  return { media, value: exampleValues(context, media)[0] ?? {} };
}
