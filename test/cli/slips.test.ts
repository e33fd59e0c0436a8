import { expect, test } from "vitest";
import { scratch } from "../support/scratch.js";

const DICTIONARY = `(* Endpoint: PUT /a/{id} *) a = id: integer + title: string + [ b ] ;
b = title: string ;`;

const onto = (rule: string, fields: string) =>
  `components:\n  schemas:\n    ${rule}:\n      properties:\n        ${fields}`;

test.each([
  {
    name: "a change to a rule that was copied",
    given: onto("a", "title: { maxLength: 3 }"),
    want: "overlay-no-effect",
    says: "`a` is written out",
  },
  {
    name: "an unquoted $ref",
    given: onto("b", "title: { $ref: #/components/schemas/a\n          }"),
    want: "overlay-invalid",
    says: "in quotes",
  },
  {
    name: "a misspelt field",
    given: onto("b", "titel: { maxLength: 3 }"),
    want: "possible-mistake",
    says: "`title`?",
  },
])("$name is reported at its line", async ({ given, want, says }) => {
  const { run } = scratch({ "api.ebnf": DICTIONARY, "o.yaml": given });
  const { stdout } = await run("build api.ebnf --overlay o.yaml --no-lint -f json");
  expect(JSON.parse(stdout)).toMatchObject([
    { code: want, message: expect.stringContaining(says), range: { start: { line: 4 } } },
  ]);
});

test("a change to a rule that is referred to is not", async () => {
  const { run } = scratch({ "api.ebnf": DICTIONARY, "o.yaml": onto("b", "title: { maxLength: 3 }") });
  expect(JSON.parse((await run("build api.ebnf --overlay o.yaml --no-lint -f json")).stdout)).toEqual([]);
});

test.each([
  { given: "overlays: [webhooks]", command: "build", says: "builtin:webhooks" },
  { given: "servers: [https://example.com]", command: "build", says: "{ url: https://example.com }" },
  { given: "", command: "diff main", says: "--base main" },
])("$command with `$given` suggests $says", async ({ given, command, says }) => {
  const { run } = scratch({ "api.ebnf": DICTIONARY, "ebnf-openapi.yaml": `dictionary: api.ebnf\n${given}` });
  expect(await run(command)).toMatchObject({
    exitCode: 2,
    all: expect.stringContaining(says),
  });
});

test("a security scheme that no overlay defines is one error, at its `@security`", async () => {
  const { run } = scratch({
    "api.ebnf": "(* Endpoint: GET /a\n@security Kye *) a = k: 1 ;",
    "o.yaml": "components: { securitySchemes: { Key: { type: apiKey, in: header, name: K } } }",
  });
  const { stdout, exitCode } = await run("build api.ebnf --overlay o.yaml -f json");
  expect(exitCode).toBe(1);
  expect(JSON.parse(stdout).filter(({ range }) => range.start.line === 1)).toMatchObject([
    { code: "unknown-scheme", message: expect.stringContaining("`Key`") },
  ]);
});

test("an overlay that does not parse makes no scheme unknown", async () => {
  const { run } = scratch({
    "api.ebnf": "(* Endpoint: GET /a\n@security Key *) a = k: 1 ;",
    "o.yaml": "components: { securitySchemes: { Key: { type: apiKey",
  });
  const { stdout } = await run("build api.ebnf --overlay o.yaml -f json");
  expect(JSON.parse(stdout).filter(({ severity }) => severity === 0)).toMatchObject([
    { code: "yaml-syntax" },
  ]);
});

test("a generic has each lint finding once, and no schema to validate against", async () => {
  const { run } = scratch({
    "api.ebnf":
      "(* Endpoint: POST /a *) a = j: dated<date> + k: dated<uri> ; dated<x> = x + sentAt: string ;",
    "ebnf-openapi.yaml": "dictionary: api.ebnf",
    "p.json": "{}",
  });
  const findings = JSON.parse((await run("lint -f json")).stdout);
  expect(findings.filter(({ code }) => code === "timestamp-format")).toHaveLength(1);
  expect((await run("validate dated p.json")).stderr).toContain("has no schema of its own");
});
