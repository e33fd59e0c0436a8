import { describe, expect, test } from "vitest";
import rules from "../../rulesets/rules.js";
import { LINT_CODES } from "../../src/findings/codes/lint.js";
import { toPointer } from "../../src/json/pointer.js";
import { at, fields, key, ok, query, returning, schemas, secured, text } from "./spec-parts.js";
import { jsonBody, lint, ref } from "./support.js";

const TOKEN_FIELDS = ["token_type", "access_token", "expires_in"];
const A = "/components/schemas/a/properties";

describe.each(["3.0.3", "3.1.0"])("OpenAPI %s", (openapi) => {
  const is30 = openapi === "3.0.3";
  const hooks = is30 ? "x-webhooks" : "webhooks";
  const withKeywords = (name: string, keywords: object) => ({
    ...(is30 ? { allOf: [ref(name)] } : ref(name)),
    ...keywords,
  });
  const nullable = (name: string) => ({
    anyOf: [ref(name), is30 ? { type: "object", nullable: true, enum: [null] } : { type: "null" }],
  });
  const hook = (pathItem: object, parameters = {}) => ({
    [hooks]: { sent: { post: { responses: { 429: ok } }, ...pathItem } },
    components: { parameters },
  });

  const cases: Record<string, { name: string; given: object; want: string[] }[]> = {
    "auth-created-201": [
      {
        name: "a 200",
        given: at("/auth/tokens/short", "post", {}),
        want: ["/paths/~1auth~1tokens~1short/post/responses"],
      },
      {
        name: "a path item behind a $ref",
        given: {
          paths: { "/auth/tokens/long": { $ref: "#/x-item" } },
          "x-item": { post: { responses: {} } },
        },
        want: ["/x-item/post/responses"],
      },
      {
        name: "a shared 201",
        given: at(
          "/auth/tokens/long",
          "post",
          { responses: { 201: ref("made", "responses") } },
          { responses: { made: ok } },
        ),
        want: [],
      },
      { name: "another method", given: at("/auth/tokens/short", "get", {}), want: [] },
      { name: "a longer path", given: at("/auth/tokens/short/revoke", "post", {}), want: [] },
    ],
    "auth-requires-security": [
      {
        name: "only the root's",
        given: { ...at("/auth/a", "get", {}), security: key },
        want: ["/paths/~1auth~1a/get"],
      },
      {
        name: "an empty list",
        given: at("/auth/a", "get", { security: [] }),
        want: ["/paths/~1auth~1a/get/security"],
      },
      {
        name: "only anonymous",
        given: at("/auth/a", "get", { security: [{}] }),
        want: ["/paths/~1auth~1a/get/security"],
      },
      {
        name: "a path's parameters",
        given: {
          paths: { "/auth/{id}": { parameters: [{ name: "id", in: "path" }], get: { security: key } } },
        },
        want: [],
      },
      { name: "a path that only starts alike", given: at("/authors", "get", {}), want: [] },
    ],
    "token-response-shape": [
      {
        name: "a field that is not required",
        given: schemas({ MyTokenResponse: { required: ["token_type", "access_token"] } }),
        want: ["/components/schemas/MyTokenResponse"],
      },
      {
        name: "an alias, at its own name",
        given: schemas({ TokenResponse: ref("b"), b: { type: "object" } }),
        want: ["/components/schemas/TokenResponse"],
      },
      {
        name: "a branch without the fields",
        given: schemas({ TokenResponse: { oneOf: [{ required: TOKEN_FIELDS }, { required: ["error"] }] } }),
        want: ["/components/schemas/TokenResponse"],
      },
      {
        name: "fields from a $ref and an allOf",
        given: schemas({
          TokenResponse: withKeywords("b", { required: ["expires_in"] }),
          b: { allOf: [{ required: ["token_type"] }, { required: ["access_token"] }] },
        }),
        want: [],
      },
      {
        name: "other schemas",
        given: schemas({ TokenRequest: {}, TokenResponses: {}, Response: {} }),
        want: [],
      },
    ],
    "operation-secured": [
      { name: "none in force", given: secured({}), want: ["/paths/~1a/get"] },
      { name: "public on purpose", given: secured({ security: [] }), want: [] },
      { name: "the root's", given: { ...secured({}), security: key }, want: [] },
      { name: "no schemes", given: at("/a", "get", {}), want: [] },
    ],
    "operation-4xx": [
      {
        name: "secured by the root",
        given: { ...secured({}), security: key },
        want: ["/paths/~1a/get/responses"],
      },
      {
        name: "only a default",
        given: secured({ security: key, responses: { default: ok } }),
        want: ["/paths/~1a/get/responses"],
      },
      { name: "a range", given: secured({ security: key, responses: { "4XX": ok } }), want: [] },
      { name: "a public one", given: { ...secured({ security: [] }), security: key }, want: [] },
    ],
    "timestamp-format": [
      {
        name: "both spellings",
        given: fields({ sent_at: text, sentAt: { ...text, format: "date" } }),
        want: [`${A}/sent_at`, `${A}/sentAt`],
      },
      {
        name: "a $ref, at the field",
        given: fields({ sentAt: ref("b") }, { b: text }),
        want: [`${A}/sentAt`],
      },
      {
        name: "a nullable $ref",
        given: fields({ sentAt: nullable("b") }, { b: text }),
        want: [`${A}/sentAt`],
      },
      {
        name: "a schema in place",
        given: at("/a", "put", { requestBody: jsonBody({ items: { properties: { sentAt: text } } }) }),
        want: ["/paths/~1a/put/requestBody/content/application~1json/schema/items/properties/sentAt"],
      },
      {
        name: "a format behind or beside a $ref",
        given: fields(
          { sentAt: nullable("b"), paidAt: withKeywords("c", { format: "date-time" }) },
          { b: { ...text, format: "date-time" }, c: text },
        ),
        want: [],
      },
      {
        name: "a number, and other names",
        given: fields({ sentAt: { type: "integer" }, format: text, lat: text }),
        want: [],
      },
      {
        name: "example data",
        given: schemas({ a: { example: { properties: { sentAt: text } } } }),
        want: [],
      },
    ],
    "secret-write-only": [
      { name: "a password in a list", given: returning("get", { password: text }), want: [`${A}/password`] },
      {
        name: "a $ref, at the field",
        given: returning("get", { clientSecret: ref("b") }, { b: text }),
        want: [`${A}/clientSecret`],
      },
      {
        name: "writeOnly behind or beside a $ref",
        given: returning(
          "get",
          { password: ref("b"), client_secret: withKeywords("c", { writeOnly: true }) },
          { b: { ...text, writeOnly: true }, c: text },
        ),
        want: [],
      },
      {
        name: "inside a writeOnly field",
        given: returning("get", { login: { writeOnly: true, properties: { password: text } } }),
        want: [],
      },
      {
        name: "facts about a password",
        given: returning("get", { has_password: { type: "boolean" }, passwordHint: text }),
        want: [],
      },
      { name: "the response of a POST", given: returning("post", { client_secret: text }), want: [] },
    ],
    "no-credentials-in-query": [
      {
        name: "tokens and keys",
        given: query("access_token", "apiKey", "token"),
        want: [0, 1, 2].map((index) => `/paths/~1a/get/parameters/${index}`),
      },
      {
        name: "a shared parameter",
        given: at(
          "/a",
          "get",
          { parameters: [ref("k", "parameters")] },
          { parameters: { k: { name: "api_key", in: "query" } } },
        ),
        want: ["/components/parameters/k"],
      },
      {
        name: "a scheme",
        given: { components: { securitySchemes: { k: { type: "apiKey", in: "query", name: "k" } } } },
        want: ["/components/securitySchemes/k/in"],
      },
      {
        name: "paging and sorting",
        given: query("page_token", "nextToken", "sort_key", "tokenId", "keyword"),
        want: [],
      },
      {
        name: "a header",
        given: at("/a", "get", { parameters: [{ name: "token", in: "header" }] }),
        want: [],
      },
    ],
    "webhook-signed": [
      { name: "no header", given: hook({}), want: [`/${hooks}/sent/post`] },
      {
        name: "one in the query",
        given: hook({ parameters: [{ name: "signature", in: "query" }] }),
        want: [`/${hooks}/sent/post`],
      },
      {
        name: "a shared header",
        given: hook(
          { parameters: [ref("s", "parameters")] },
          { s: { name: "X-Hub-Signature-256", in: "header" } },
        ),
        want: [],
      },
    ],
    "rate-limit-retry-after": [
      {
        name: "no header",
        given: at("/a", "get", { responses: { 429: ok } }),
        want: ["/paths/~1a/get/responses/429"],
      },
      {
        name: "a shared response",
        given: at("/a", "get", { responses: { 429: ref("slow", "responses") } }, { responses: { slow: ok } }),
        want: ["/components/responses/slow"],
      },
      {
        name: "a shared header, in any case",
        given: at(
          "/a",
          "get",
          { responses: { 429: { headers: { "retry-after": ref("h", "headers") } } } },
          { headers: { h: {} } },
        ),
        want: [],
      },
      { name: "a webhook's receiver", given: hook({}), want: [] },
    ],
  };

  describe.each(Object.keys(rules.rules))("%s", (code) => {
    test.each(cases[code])("$name", async ({ given, want }) => {
      const findings = await lint({ openapi, info: { title: "T", version: "1" }, paths: {}, ...given });
      expect(findings.filter((each) => each.code === code).map(({ path }) => toPointer(path))).toEqual(want);
      expect(findings.map((each) => each.code)).not.toContain("rule-failed");
    });
  });
});

test.each(Object.entries(rules.rules))("%s has a page with its level", (code, rule) => {
  expect(LINT_CODES[code].severity).toBe(rule.severity);
});
