import type { Dictionary } from "./dictionary.js";
import type { ErrorResponse } from "./examples/errors.js";
import { SUCCESS_RULE, type DeclaredResponse, type Endpoint } from "./model.js";

function keeps({ without }: Endpoint, status: string): boolean {
  return without.every(({ value }) => value !== status);
}

/**
 * The errors of `@http_error_map` that an endpoint gets. A webhook gets none, since its subscriber answers
 * it.
 */
export function mappedErrors({ errorResponses }: Dictionary, endpoint: Endpoint): ErrorResponse[] {
  return errorResponses.filter(({ status }) => endpoint.kind === "endpoint" && keeps(endpoint, status));
}

/** The responses that an endpoint states. If none of them is a 2xx, a default 200 comes first. */
export function ownResponses(
  { types, messages }: Pick<Dictionary, "types" | "messages">,
  endpoint: Endpoint,
): DeclaredResponse[] {
  const { kind, method, responses, span } = endpoint;
  if (responses.some(({ status }) => status.startsWith("2")) || !keeps(endpoint, "200")) return responses;
  const isDefined = types.rules.has(SUCCESS_RULE) || messages.has(SUCCESS_RULE);
  const hasBody = kind === "endpoint" && method !== "head" && isDefined;
  return [{ status: "200", rule: hasBody ? SUCCESS_RULE : undefined, span }, ...responses];
}
