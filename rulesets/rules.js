// The rules that ebnf-openapi adds to spectral:oas. Plain JavaScript, so that Spectral's CLI loads them too.
import { oas2, oas3 } from "@stoplight/spectral-formats";
import { authCreated201, authRequiresSecurity, tokenResponseShape } from "./functions/auth.js";
import { rateLimitRetryAfter, timestampFormat, webhookSigned } from "./functions/conventions.js";
import { noCredentialsInQuery, secretWriteOnly } from "./functions/secrets.js";
import { operation4xx, operationSecured } from "./functions/security.js";

/**
 * Makes a rule that follows `$ref`s itself, since Spectral's resolved document lacks cycles and the keywords
 * beside a `$ref`.
 */
function rule(severity, description, check) {
  const then = { function: (root) => [...check(root)] };
  return { severity, description, message: "{{error}}", given: "$", resolved: false, then };
}

export default {
  formats: [oas2, oas3],
  rules: {
    "auth-created-201": rule("error", "Issuing a token answers with 201.", authCreated201),
    "auth-requires-security": rule(
      "error",
      "Operations under /auth/ name their security.",
      authRequiresSecurity,
    ),
    "token-response-shape": rule("warn", "A token response requires OAuth's fields.", tokenResponseShape),
    "operation-secured": rule("warn", "An operation is secured, or public on purpose.", operationSecured),
    "operation-4xx": rule("warn", "A secured operation has a 4xx response.", operation4xx),
    "timestamp-format": rule("warn", "A field named like a timestamp is a date-time.", timestampFormat),
    "secret-write-only": rule("warn", "No GET returns a password or client secret.", secretWriteOnly),
    "no-credentials-in-query": rule("warn", "No token or key is sent in a URL.", noCredentialsInQuery),
    "webhook-signed": rule("warn", "A webhook has a signature header.", webhookSigned),
    "rate-limit-retry-after": rule("warn", "A 429 response has Retry-After.", rateLimitRetryAfter),
  },
};
