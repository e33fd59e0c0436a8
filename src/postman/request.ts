import type { Json } from "../json/json.js";
import type { Operation } from "../spec/operations.js";
import { memberOf } from "../spec/resolve.js";
import { requestLine } from "../spec/routes.js";
import { Security, type Credentials } from "./auth/security.js";
import { TokenFlow } from "./auth/token-flow.js";
import { bodyWithVariables } from "./body.js";
import { ExportContext } from "./context.js";
import { exampleValues } from "./examples.js";
import { mediaOf, valueOfMedia, type Media } from "./media.js";
import { cookiesOf, filledParameters, headersOf, type LocatedParameter } from "./parameters.js";
import { responsesOf, type Response } from "./responses.js";
import type { Pair, Request } from "./format.js";
import { Servers } from "./servers.js";
import { urlOf } from "./url.js";

/** The values that differ between the requests of one operation: the parameters and the body. */
export interface Filling {
  readonly parameters: readonly LocatedParameter[];
  readonly body?: { readonly media: Media; readonly value: Json };
}

/** What all the requests of one operation are made from. */
export interface Blueprint {
  readonly operation: Operation;
  readonly credentials: Credentials;
  /** The variable that holds the operation's server URL. */
  readonly server: string;
  readonly bodies: readonly Media[];
  readonly responses: readonly Response[];
  /** The values that the request is sent with, unless a named example gives others. */
  readonly usual: Filling;
}

/** The Postman variables in a request that is sent. A saved example shows values in their place. */
export interface RequestVariables {
  /** The variable for each top-level field of the body that has one. */
  readonly ofBody: ReadonlyMap<string, string>;
  /** Names the variable for a path parameter that shares its segment. */
  readonly inPath?: (parameter: string, value: string) => string;
}

export function blueprintOf(
  context: ExportContext,
  operation: Operation,
  security: Security,
  servers: Servers,
): Blueprint {
  const credentials = security.credentialsFor(operation);
  const server = servers.variableFor(operation);
  const responses = responsesOf(context, operation);
  const bodies = mediaOf(context, memberOf(context.root, operation, "requestBody"));
  const parameters = filledParameters(context, operation, credentials.places);
  const body = bodies[0] && usualBody(context, operation, bodies[0], security.tokens);
  return { operation, credentials, server, bodies, responses, usual: { parameters, body } };
}

function usualBody(
  context: ExportContext,
  operation: Operation,
  media: Media,
  tokens: TokenFlow | undefined,
): Filling["body"] {
  const stated = exampleValues(context, media);
  const examples = tokens?.inSendingOrder(operation, stated) ?? stated;
  const value = media.kind === "file" ? "" : valueOfMedia(context, media, context.requests, examples);
  if (value !== undefined) return { media, value };
  const message = `No body that its schema accepts could be made for ${requestLine(operation)}.`;
  context.report("postman-no-value", media.path, message);
  return { media, value: examples[0] ?? {} };
}

export function requestOf(
  context: ExportContext,
  { operation, credentials, server, responses }: Blueprint,
  filling: Filling,
  variables?: RequestVariables,
): Request {
  const { media, value = null } = filling.body ?? {};
  const body = media && bodyWithVariables(context, media, value, variables?.ofBody ?? new Map());
  const accepted = responses.find((response) => response.code < 400 && response.media.length > 0)?.media[0];
  const header: Pair[] = [
    // `Content-Type` is left out for `multipart/form-data`, where Postman writes it with the boundary.
    ...(media && !(body?.mode === "formdata" && /form-data/i.test(media.type))
      ? [{ key: "Content-Type", value: media.type }]
      : []),
    ...(accepted ? [{ key: "Accept", value: accepted.type }] : []),
    ...headersOf(context, filling.parameters),
    ...credentials.header,
    ...cookiesOf(filling.parameters, credentials.cookie),
  ];
  const url = urlOf(operation.route, server, filling.parameters, credentials.query, variables?.inPath);
  // Postman's schema for an update lacks `noauth`, so a saved example's request leaves it out.
  const auth = variables || credentials.auth?.type !== "noauth" ? credentials.auth : undefined;
  return {
    method: operation.method.toUpperCase(),
    ...(auth && { auth }),
    header,
    url,
    ...(body && { body }),
  };
}
