// The built CLI, whose bundle holds Spectral with some of its imports exchanged.
import { describe, expect, test } from "vitest";
import { labels, scratch } from "../support/scratch.js";

const HEAD = `openapi: 3.0.3
info: { title: Mail, version: "1", description: Sends mail., contact: {} }
servers: [{ url: "https://mail.test" }]
`;

describe("lint FILE", () => {
  test.each([
    {
      name: "a spec in several files",
      given: {
        "api.yaml": `${HEAD}tags: [{ name: a }]\npaths:\n  /a/{id}: { $ref: paths/a.yaml }\n`,
        "paths/a.yaml": `parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
get:
  operationId: a
  tags: [a]
  responses:
    200:
      description: OK
      content: { application/json: { schema: { $ref: "../schemas.yaml#/letter" } } }`,
        "schemas.yaml": `letter:
  properties:
    sent_at: { type: string }
    pages: { type: integer, example: many }
    reply: { $ref: "#/letter" }
    to: { $ref: gone.yaml }`,
      },
      want: [
        "oas3-valid-schema-example schemas.yaml:4",
        "operation-description a.yaml:2",
        "timestamp-format schemas.yaml:3",
        "unresolved-ref schemas.yaml:6",
      ],
    },
    {
      name: "Swagger 2 in two files",
      given: {
        "api.yaml": `swagger: "2.0"
info: { title: Mail, version: "1", description: Sends mail., contact: {} }
host: mail.test
schemes: [https]
tags: [{ name: a }]
paths:
  /a: { get: { operationId: a, description: A., tags: [a], responses: { 200: { description: OK, schema: { $ref: a.yaml } } } } }`,
        "a.yaml": "type: integer\nexample: many",
      },
      want: ["oas2-valid-schema-example a.yaml:2"],
    },
    {
      name: "a version that is a number",
      given: { "api.yaml": `${HEAD.replace('"1"', "1.0")}paths: {}` },
      want: ["oas3-schema api.yaml:2"],
    },
    {
      name: "a duplicate key, of which the later counts",
      given: { "api.yaml": `${HEAD}paths: {}\npaths: { /a/: {} }` },
      want: ["path-keys-no-trailing-slash api.yaml:5", "yaml-syntax api.yaml:5"],
    },
    {
      name: "a duplicate key that the ruleset allows",
      given: {
        "api.yaml": `${HEAD}paths: {}\npaths: {}`,
        ".spectral.yaml": "extends: spectral:oas\nparserOptions: { duplicateKeys: off }",
      },
      want: [],
    },
    {
      name: "a function that checks its input and options, and logs",
      given: {
        "api.yaml": `${HEAD}paths: {}`,
        ".spectral.yaml": `extends: [spectral:oas, spectral:asyncapi]
functions: [longer]
rules: { long: { given: $.info.*, then: { function: longer, functionOptions: { than: 2 } } } }`,
        "functions/longer.js": `import { createRulesetFunction } from "@stoplight/spectral-core";
export default createRulesetFunction(
  { input: { type: "string", minLength: 2 }, options: { type: "object", required: ["than"], properties: { than: {} } } },
  (text, { than }) => { console.log(text); return text.length > than ? [{ message: text }] : []; },
);`,
      },
      want: ["long api.yaml:2"],
    },
    {
      name: "a ruleset with wrong options",
      given: {
        "api.yaml": `${HEAD}paths: {}`,
        ".spectral.yaml":
          "rules:\n  a:\n    given: $\n    then:\n      function: length\n      functionOptions: { mx: 1 }",
      },
      want: ["ruleset-invalid .spectral.yaml:6"],
    },
  ])("$name", async ({ given, want }) => {
    const { stdout } = await scratch(given).run("lint api.yaml -f json");
    expect([...new Set(labels(stdout))].sort()).toEqual(want);
  });
});

test("a remedy names the file that the user has to change", async () => {
  const { run } = scratch({
    "api.ebnf": "(* Endpoint: POST /letters *)\nletter = text: string ;\nspare = string ;",
    "more.yaml": 'components:\n  schemas:\n    extra: { items: { $ref: "#/gone" } }',
    "ebnf-openapi.yaml": "dictionary: api.ebnf\noverlays: [more.yaml]\ninfo: { title: Mail, version: '1' }",
  });
  const { stdout } = await run("lint");
  const finding = (start: string) => stdout.split("\n\n").find((each) => new RegExp(start).test(each));
  expect(finding("ebnf-openapi.yaml:3.* info-contact")).toContain("`info.contact`");
  expect(finding("api.ebnf:1.* operation-description")).toContain("`@description`");
  expect(finding("api.ebnf:3.* oas3-unused-component")).toContain("@reserved");
  expect(finding("more.yaml:3.* oas3-unused-component")).toContain("Refer to it with a `$ref`");
  expect(stdout.match(/(invalid|unresolved)-ref/g)).toEqual(["unresolved-ref"]);
});
