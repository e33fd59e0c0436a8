import type { CodeEntry } from "./entry.js";

/** The rules of rulesets/rules.js. A test holds their names and levels to that file. */
const SHIPPED_RULES = {
  "auth-created-201": {
    severity: "error",
    meaning: "`POST /auth/tokens/short` or `POST /auth/tokens/long` has no 201 response.",
    remedy: "Answer with `201` when a token is issued.",
  },
  "auth-requires-security": {
    severity: "error",
    meaning:
      "An operation under `/auth/` has no `security` of its own, or one that names no scheme. The root's does not count.",
    remedy: "Give the operation a `security` that names the schemes it takes.",
  },
  "token-response-shape": {
    severity: "warn",
    meaning:
      "A schema whose name ends in `TokenResponse` does not require `token_type`, `access_token` and `expires_in`.",
    remedy: "List the three fields under `required`.",
  },
  "operation-secured": {
    severity: "warn",
    meaning: "The spec has security schemes, but neither an operation nor the root has a `security`.",
    remedy: "Set `security` at the root or on the operation; `security: []` says that it is public.",
  },
  "operation-4xx": {
    severity: "warn",
    meaning: "An operation needs credentials, and has no 4xx response. `default` does not count.",
    remedy: "Add a `401` under `responses`.",
  },
  "timestamp-format": {
    severity: "warn",
    meaning: "A string field whose name ends in `_at` or `At` has no `format: date-time`.",
    remedy: "Add `format: date-time`, or rename the field.",
  },
  "secret-write-only": {
    severity: "warn",
    meaning: "The response of a GET can hold a password or a client secret that is not `writeOnly`.",
    remedy: "Mark the field `writeOnly: true`, or leave it out of the response.",
  },
  "no-credentials-in-query": {
    severity: "warn",
    meaning:
      "A query parameter is named like a token, an API key or a password, or a security scheme reads its key from the query. Servers and proxies log URLs. Paging tokens are not flagged.",
    remedy: "Send it in a header.",
  },
  "webhook-signed": {
    severity: "warn",
    meaning: "A webhook has no signature header, so its receiver cannot tell who sent it.",
    remedy: "Add a header parameter with `Signature` in its name.",
  },
  "rate-limit-retry-after": {
    severity: "warn",
    meaning: "A 429 response has no `Retry-After` header.",
    remedy: "Add `Retry-After` under the response's `headers`.",
  },
} satisfies Record<string, CodeEntry>;

export const LINT_CODES = {
  "ruleset-invalid": {
    severity: "error",
    meaning:
      "A Spectral ruleset, or a file that it names, cannot be used. Nothing is linted, and the exit code is 2.",
    remedy: "Correct the ruleset at this line.",
  },
  "redocly-config": {
    severity: "warn",
    meaning:
      "Redocly's config has a key or a value that Redocly does not know, and the rest of it applies. Or it turns on no rule.",
    remedy: "Correct it, or remove it.",
  },
  "ruleset-skipped": {
    severity: "warn",
    meaning:
      "A ruleset extends `spectral:recommended`, which does not exist, or has a fault in its YAML that Spectral passes over, such as a key that stands twice. The rest of the ruleset applies.",
    remedy: "Remove it, or write `spectral:oas`.",
  },
  "example-format": {
    severity: "info",
    meaning:
      "An example or a default breaks the RFC of its `format`, though Spectral lets it pass. `validate` and strict clients refuse it.",
    remedy: "Correct the value. A time needs `Z` or an offset with a colon, and a `T` after its date.",
  },
  "rule-failed": {
    severity: "error",
    meaning: "A lint rule's function threw on this part of the spec, so the rule may have missed faults.",
    remedy: "Mend the other errors here first. If the function is your own, make it allow for this value.",
  },
  ...SHIPPED_RULES,
} satisfies Record<string, CodeEntry>;
