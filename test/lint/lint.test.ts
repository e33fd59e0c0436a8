import { describe, expect, test } from "vitest";
import { toPointer } from "../../src/json/pointer.js";
import { atLine, jsonBody, lint, ref } from "./support.js";

const HEAD = `openapi: 3.0.3
info: { title: Mail, version: "1", description: Sends mail., contact: {} }
servers: [{ url: "https://mail.test" }]
`;

describe("where a finding is", () => {
  const SPEC = `${HEAD}paths: {}
components:
  schemas:
    letter:
      properties:
        Größe: { $ref: "#/components/schemas/alias" }
        Ship~1To: { $ref: "#/components/schemas/place" }
    alias: { $ref: "#/components/schemas/place" }
    place: { type: string }
`;
  const FIELDS = "$.components.schemas.letter.properties";
  const camel = "function: casing, functionOptions: { type: camel }";
  test.each([
    { name: "about each key", given: `given: ${FIELDS}, then: { field: "@key", ${camel} }`, want: [9, 10] },
    { name: "about a key by ~", given: `given: "${FIELDS}[*]~", then: { ${camel} }`, want: [9, 10] },
    {
      name: "about a forbidden key",
      given: `given: ${FIELDS}, then: { field: Größe, function: undefined }`,
      want: [9],
    },
    {
      name: "about a value, once",
      given: `given: "${FIELDS}[*]", then: { field: title, function: truthy }`,
      want: [12],
    },
  ])("$name", async ({ given, want }) => {
    const findings = await lint(SPEC.replace("~1", " /"), { "r.yaml": `rules: { mine: { ${given} } }` });
    expect(findings.map(atLine)).toEqual(want.map((line) => `mine api.yaml:${line}`));
  });
});

describe("unused schemas", () => {
  const SPEC = `${HEAD}paths: {}
components:
  schemas:
    kept: { items: { $ref: "#/components/schemas/a%20b" } }
    a b: {}
    tree: { items: { $ref: "#/components/schemas/tree" } }
`;
  test.each(["/project/api.yaml", "/c# 100%25/a~1/api.yaml"])("in %s", async (documentPath) => {
    const findings = await lint(SPEC, {}, { documentPath, usedSchemas: new Set(["kept"]) });
    expect(findings.filter(({ code }) => code.includes("unused")).map(({ path }) => path)).toEqual([
      ["components", "schemas", "tree"],
    ]);
  });
});

describe("a broken document", () => {
  test.each([
    { name: "no OpenAPI", given: "name: x", want: "unrecognized-format" },
    { name: "a dangling $ref", given: `${HEAD}paths: { /a: { $ref: "#/gone" } }`, want: "invalid-ref" },
    {
      name: "a $ref to itself",
      given: `${HEAD}paths: 1\nx-a: { $ref: "#/x-a" }\nx-b: { $ref: "#" }`,
      want: "oas3-schema",
    },
    {
      name: "nulls",
      given: `${HEAD}paths: { /auth/a: { get: { responses: , security: [~] } }, /b: }`,
      want: "oas3-schema",
    },
    {
      name: "an integer past 2^53",
      given: `${HEAD}components: { schemas: { a: { type: integer, maximum: 9007199254740993, example: x } } }`,
      want: "oas3-valid-schema-example",
    },
  ])("with $name gets findings", async ({ given, want }) => {
    const codes = (await lint(given)).map(({ code }) => code);
    expect(codes).toContain(want);
    expect(codes).not.toContain("rule-failed");
  });
});

function withSchemas(schemas: object, example: unknown) {
  const responses = { 200: { description: "OK", ...jsonBody(ref("s0"), { example }) } };
  return {
    openapi: "3.1.0",
    info: { title: "Mail", version: "1", description: "Sends mail.", contact: {} },
    servers: [{ url: "https://mail.test" }],
    tags: [{ name: "a" }],
    paths: { "/a": { get: { operationId: "a", description: "Gets a.", tags: ["a"], responses } } },
    components: { schemas },
  };
}

test("a field named like a member of every object is a field like any other", async () => {
  const properties = JSON.parse(
    '{"constructor": {"type": "string"}, "__proto__": {"$ref": "#/components/schemas/s1"}}',
  );
  expect(await lint(withSchemas({ s0: { properties }, s1: { type: "string" } }, {}))).toEqual([]);
});

describe("schemas that are too much to inline", () => {
  const EXAMPLE = "oas3-valid-media-example /paths/~1a/get/responses/200/content/application~1json/example";
  const USER_RULE = {
    "r.yaml":
      "extends: spectral:oas\nrules: { no-title: { given: $.components..title, then: { function: falsy } } }",
  };
  test.each([
    { name: "a chain of aliases", count: 20_000, link: (next) => next },
    { name: "a chain of records", count: 20_000, link: (next) => ({ type: "object", properties: { next } }) },
    {
      name: "a doubling chain",
      count: 60,
      link: (next) => ({ type: "object", properties: { a: next, b: next } }),
    },
  ])("$name", async ({ count, link }) => {
    const schemas = Object.fromEntries(
      Array.from({ length: count }, (_, n) => [`s${n}`, link(ref(`s${n + 1}`))]),
    );
    const spec = withSchemas({ ...schemas, [`s${count}`]: { type: "object", title: "End" } }, 7);
    const found = async (files = {}) =>
      (await lint(spec, files)).map(({ code, path }) => `${code} ${toPointer(path)}`);
    expect(await found()).toEqual([EXAMPLE]);
    expect(await found(USER_RULE)).toEqual([EXAMPLE, `no-title /components/schemas/s${count}/title`]);
  });
});
