import { LINT_CODES } from "../findings/codes/lint.js";
import type { Source, Span } from "../findings/source.js";
import type { Path } from "../json/pointer.js";

interface Place {
  readonly path: Path;
  readonly span: Span;
  /** Whether the spec comes from a dictionary, a config and overlays, and not from a file of its own. */
  readonly isBuilt: boolean;
}

const inConfig = (what: string): string => `Add ${what} to ebnf-openapi.yaml.`;
const inOverlay = (what: string): string => `In an overlay, ${what}.`;

/** Remedies, by rule name, for parts of a built spec that come from the config. */
const FOR_CONFIG = new Map([
  ["info-contact", inConfig("`info.contact`, with a `name`, `email` or `url`,")],
  ["contact-properties", inConfig("`name`, `url` and `email` under `info.contact`")],
  ["info-description", inConfig("`info.description`")],
  ["info-license", inConfig("`info.license`, with a `name`,")],
  ["license-url", inConfig("`info.license.url`")],
  ["oas3-api-servers", inConfig("`servers: [{ url: https://… }]`")],
]);

const FIT_EXAMPLE =
  "Make the example fit: see the `@example`, `@hint` and `@constraint` here, and any overlay that changes the schema.";
const NO_SCRIPT = "Reword the comment, or publish other words with `@doc`.";

/** Remedies, by rule name, for a finding at a line of the dictionary. */
const FOR_DICTIONARY = new Map([
  ["operation-description", "Add a second line of prose to the endpoint's comment, or `@description`."],
  ["operation-tags", "Add `@tag NAME` after the `Endpoint:` line."],
  ["operation-operationId-unique", "Give one of the two endpoints another `@operationId`."],
  ["operation-operationId-valid-in-url", "Add `@operationId NAME`, in ASCII, after the `Endpoint:` line."],
  ["operation-success-response", "Add `@response 200` after the `Endpoint:` line."],
  ["path-keys-no-trailing-slash", "Remove the last `/` from the `Endpoint:` line."],
  ["path-not-include-query", "Remove the query from the `Endpoint:` line: a GET's fields are its query."],
  ["path-declarations-must-exist", "Name the parameter in the `Endpoint:` line, as in `{id}`."],
  ["path-params", "Use each `{name}` once in a path, and one name for the same place in all paths."],
  ["tag-description", inOverlay("list the tag under `tags` with a `description`")],
  ["oas3-parameter-description", "Add a comment after the field, or `@doc`."],
  ["oas3-valid-media-example", FIT_EXAMPLE],
  ["oas3-valid-schema-example", FIT_EXAMPLE],
  ["example-format", LINT_CODES["example-format"].remedy],
  ["no-eval-in-markdown", NO_SCRIPT],
  ["no-script-tags-in-markdown", NO_SCRIPT],
  ["auth-created-201", "Add `@response 201` after the `Endpoint:` line."],
  ["auth-requires-security", "Add `@security SCHEME` or `@security none` after the `Endpoint:` line."],
  ["token-response-shape", "Give the rule these fields outside `[ ]`; `@case snake` respells `accessToken`."],
  [
    "operation-secured",
    "Add `@security SCHEME` or `@security none` after the `Endpoint:` line, or set the root's `security` in an overlay.",
  ],
  [
    "operation-4xx",
    'Add `@response 401 "Not signed in"` after the `Endpoint:` line, or an `@http_error_map`.',
  ],
  ["timestamp-format", "Make it a `datetime` in place of a `string`, or rename the field."],
  [
    "secret-write-only",
    "Add `(* @constraint writeOnly=true *)` after the field, or leave it out of the response.",
  ],
  ["no-credentials-in-query", "Take the field out of the rule, and name a security scheme in `@security`."],
  [
    "webhook-signed",
    'Add `header "X-Signature": string` to the webhook\'s rule, or `builtin:webhooks` to `overlays`.',
  ],
  [
    "rate-limit-retry-after",
    'Give this response a rule with `header "Retry-After": integer`, beside its `body` if it has one.',
  ],
  [
    "oas3-operation-security-defined",
    'Correct the scope in `@security`, or list it in the scheme\'s OAuth 2 flow, in an overlay. A scheme of another type has no scopes: name it alone, and write `@x-required-scopes ["scope"]`.',
  ],
]);

/** Remedies, by rule name, for findings in YAML or JSON whose Spectral message gives none. */
const FOR_DOCUMENT = new Map([
  ["operation-description", "Add a `description` to the operation."],
  ["operation-operationId", "Add an `operationId` to the operation."],
  ["operation-tags", "Add `tags` to the operation."],
  ["operation-tag-defined", "List the tag under the root `tags`."],
  ["operation-success-response", "Add a 2xx or 3xx under `responses`."],
  ["oas3-unused-component", "Refer to it with a `$ref`, or delete it."],
  ["oas3-valid-media-example", "Make the example fit its schema, or correct the schema."],
  ["oas3-valid-schema-example", "Make the value fit its schema, or correct the schema."],
  ["oas3-operation-security-defined", "Declare the scheme and its scopes. Only OAuth 2 schemes have scopes."],
  ["no-$ref-siblings", "Put the `$ref` in an `allOf`, and the other keywords beside that."],
  ["array-items", "Add `items`; `items: {}` allows anything."],
  ["invalid-ref", "Correct the `$ref`, or add what it names."],
  ...Object.entries(LINT_CODES).map(([code, { remedy }]): [string, string] => [code, remedy]),
]);

/** Whether a source file is a dictionary. In a built spec, every source that is not YAML or JSON is one. */
export function isDictionary({ path }: Source, isBuilt: boolean): boolean {
  return isBuilt && !/\.(ya?ml|json)$/i.test(path);
}

/** What to write, and in which of the user's files, to resolve a finding of a rule that we know. */
export function remedyFor(code: string, { path, span, isBuilt }: Place): string | undefined {
  if (isBuilt && FOR_CONFIG.has(code)) return FOR_CONFIG.get(code);
  if (!isDictionary(span.source, isBuilt)) return FOR_DOCUMENT.get(code);
  if (code !== "oas3-unused-component") return FOR_DICTIONARY.get(code);
  return `Nothing uses \`${path.at(-1)}\`: use it, delete it, or mark it \`(* @reserved *)\`.`;
}
