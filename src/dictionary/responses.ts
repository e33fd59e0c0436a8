import type { Dictionary } from "./dictionary.js";
import { SUCCESS_RULE, type DeclaredResponse, type Endpoint } from "./model.js";

/** The responses that an endpoint states, after the 200 that it gets if none of them is a success. */
export function ownResponses({ types, messages }: Dictionary, endpoint: Endpoint): DeclaredResponse[] {
  const { kind, method, responses, span } = endpoint;
  if (responses.some(({ status }) => status.startsWith("2"))) return responses;
  const isDefined = types.rules.has(SUCCESS_RULE) || messages.has(SUCCESS_RULE);
  const hasBody = kind === "endpoint" && method !== "head" && isDefined;
  return [{ status: "200", rule: hasBody ? SUCCESS_RULE : undefined, span }, ...responses];
}
