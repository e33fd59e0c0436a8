import { describe, expect, test } from "vitest";
import { mendsToMatch } from "../../src/import/overlay/compare.js";
import { PlainForms } from "../../src/import/schemas/plain-forms.js";
import { imported } from "./imported.js";

const info = { title: "Shop", version: "1" };
const ref = (name: string, section = "schemas") => ({ $ref: `#/components/${section}/${name}` });
const [string, integer] = [{ type: "string" }, { type: "integer" }];
const record = (properties: object, more = {}) => ({ type: "object", properties, ...more });
const json = (schema: object) => ({ content: { "application/json": { schema } } });
const base = record({ id: integer, note: string }, { required: ["id"] });

function withSchema(a: unknown, openapi = "3.1.0"): any {
  return { openapi, info, paths: {}, components: { schemas: { a, base, count: integer } } };
}

describe("a schema", () => {
  test.each([
    [record({ "x.y": string, n: integer }, { required: ["n"] }), 'a = [ "x.y": string ] + n: integer ;'],
    [{ type: "array", items: ref("base"), minItems: 1, maxItems: 9 }, "a = 1{ base }9 ;"],
    [{ type: ["string", "null"], format: "date-time" }, "a = datetime | null ;"],
    [{ oneOf: [{ type: "null" }, ref("base")] }, "a = base | null ;"],
    [{ oneOf: [string, { type: "boolean" }] }, "a = string | boolean ;"],
    [{ oneOf: [string, { type: "array", items: {} }] }, "a = string | { any } ;"],
    [
      record({ to: { oneOf: [string, { type: "array", items: string }] } }),
      "a = [ to: ( string | { string } ) ] (* @structural one_of *) ;",
    ],
    [{ type: "object", additionalProperties: { type: ["string", "number"] } }, "a = map<string | number> ;"],
    [{ oneOf: [ref("count"), ref("base")] }, "(* @structural one_of *) a = count | base ;"],
    [{ type: "string", enum: ["x", 'say "y"'] }, `a = "x" | 'say "y"' ;`],
    [{ type: "object", additionalProperties: integer }, "a = map<integer> ;"],
    [record({ k: string }, { additionalProperties: false }), "(* @closed *) a = [ k: string ] ;"],
    [{ allOf: [ref("base"), record({ k: string })] }, "a = ...base + [ k: string ] ;"],
    [{ allOf: [ref("base"), { required: ["note"] }] }, "(* @structural all_of *) a = ...base + note: any ;"],
    [{ properties: { p: string } }, "(* @loose type *) a = [ p: string ] ;"],
    [{ type: "number", enum: [1, 2] }, "a = 1.0 | 2.0 ;"],
    [
      { anyOf: [record({ p: string }), record({ q: string })] },
      "(* @structural any_of *) a = ( [ p: string ] ) | ( [ q: string ] ) ;",
    ],
    [{ ...string, pattern: "^(a*)$" }, String.raw`pattern="^(a\u002a)$"`],
    [{ ...integer, description: "How many.", examples: [3] }, "(* How many. @example 3 *) a = integer ;"],
  ])("%j needs no overlay", async (schema, want) => {
    const { dictionary, overlay } = await imported(withSchema(schema));
    expect(dictionary).toContain(want);
    expect(overlay).toBeUndefined();
  });

  test.each([
    { not: string },
    record({ k: string }, { allOf: [ref("count")] }),
    { ...string, minLength: 3, maxLength: 2 },
    { ...integer, example: "none" },
    { type: "string", enum: ["two\nlines"] },
    record({ [`"'`]: string, k: string }),
    record({ self: ref("a") }, { required: ["self"] }),

    { type: "array", items: false },
    false,
  ])("%j comes back through the overlay", async (schema) => {
    const { built, overlay } = await imported(withSchema(schema));
    expect(built.components.schemas.a).toEqual(schema);
    expect(overlay).toMatch(/actions:\n {2}# \S/);
  });

  test.each([
    "Ends *) here",
    "(* Opens",
    "@doc no",
    "TODO: keep",
    "Title\n-----\ntext",
    "x = y ;",
    "Endpoint: GET /a",
    '"Quoted"',
    "a\tb",
  ])("keeps the description %j in the dictionary", async (description) => {
    const { built, overlay } = await imported(withSchema({ ...string, description }));
    expect([built.components.schemas.a.description, overlay]).toEqual([description, undefined]);
  });

  test.each([
    { ...string, nullable: true, enum: ["x"] },
    { allOf: [ref("base")], nullable: true },
    { ...ref("count"), maximum: 3 },
    { ...integer, minimum: 0, exclusiveMinimum: true },
  ])("%j keeps its meaning in 3.0", async (schema) => {
    const { built, overlay } = await imported(withSchema(schema, "3.0.3"));
    expect([built.components.schemas.a, overlay]).toEqual([schema, undefined]);
  });

  test("keeps a name that no rule can have", async () => {
    const schemas = { "v1.Pet": record({ next: ref("v1.Pet") }), 400: ref("v1.Pet"), string: integer };
    const { built } = await imported({ openapi: "3.1.0", info, paths: {}, components: { schemas } });
    expect(built.components.schemas).toEqual(schemas);
  });
});

describe("an operation", () => {
  const get = (operationId: string) => ({
    operationId,
    summary: "List.",
    parameters: [ref("Limit", "parameters")],
    responses: { 200: { description: "Fine", ...json(ref("base")) }, 404: ref("Missing", "responses") },
  });
  const shop = {
    openapi: "3.0.3",
    info,
    paths: { "/a": { get: get("listA") }, "/b": { get: get("b.list") } },
    components: {
      schemas: { base },
      parameters: { Limit: { name: "limit", in: "query", schema: integer } },
      responses: { Missing: { description: "Not there", ...json(string) } },
    },
  };

  test("names what it shares once, and the components keep their names", async () => {
    const { dictionary, built, share } = await imported(shop);
    expect(dictionary).toContain("listA = ...Limit ;");
    expect(dictionary!.match(/limit: integer/g)).toHaveLength(1);
    expect(built).toMatchObject(shop);
    expect(share.operations).toEqual({ all: 2, whole: 2 });
  });

  test("gets the usual security from the config", async () => {
    const security = [{ key: [] }];
    const components = { ...shop.components, securitySchemes: { key: { type: "http", scheme: "basic" } } };
    const { built, overlay } = await imported({ ...shop, security, components });
    expect(built.security).toEqual(security);
    expect(overlay).not.toContain("security:");
  });

  test("follows an edit of a shared rule", async () => {
    const { built } = await imported(shop, (text) => text.replace("limit: integer", "limit: number"));
    expect(built.components.parameters.Limit.schema).toEqual({ type: "number" });
    expect(built.paths["/b"].get.parameters).toEqual([ref("Limit", "parameters")]);
  });

  test("keeps what no endpoint can say", async () => {
    const post = {
      requestBody: { content: { "application/json": { schema: string, examples: { one: { value: "x" } } } } },
      responses: { 302: { description: "Moved *) on", links: { next: { operationId: "x" } } } },
      callbacks: { done: { "{$url}": { post: { responses: { 200: { description: "Seen" } } } } } },
    };
    const paths = { "/a": { post }, "/a?b=c": { post } };
    const { built } = await imported({ openapi: "3.2.0", info, paths });
    for (const { post: own } of Object.values<any>(built.paths))
      expect({ ...own, callbacks: built.components.callbacks }).toMatchObject(post);
  });

  test("has its own servers and the flags of its parameters with no overlay", async () => {
    const servers = [{ url: "https://{host}", variables: { host: { default: "example.com" } } }];
    const parameters = [{ name: "q", in: "query", allowReserved: true, schema: string }];
    const { built, overlay } = await imported({
      ...shop,
      paths: { ...shop.paths, "/c": { servers, get: { ...get("c"), parameters } } },
    });
    expect([built.paths["/c"].get, overlay]).toMatchObject([{ servers, parameters }, undefined]);
  });

  test("gets from defaults what most under its path share", async () => {
    const security = [{ key: [] }];
    const parameters = [{ name: "X-Trace", in: "header", schema: string }];
    const op = (n: number) => ({
      get: { ...get(`op${n}`), tags: ["Shop"], security: n > 0 ? security : [], parameters },
    });
    const paths = Object.fromEntries([0, 1, 2, 3, 4, 5].map((n) => [`/v1/p${n}`, op(n)]));
    const components = { ...shop.components, securitySchemes: { key: { type: "http", scheme: "basic" } } };
    const { dictionary } = await imported({ ...shop, paths, components });
    expect(dictionary).toContain(
      "(* @defaults /v1 @tag Shop @security key @response 404 Missing @with xTraceParameter *)",
    );
    expect(dictionary!.match(/@security \w+/g)).toEqual(["@security key", "@security none"]);
  });

  test("goes to its tag's file in a large spec", async () => {
    const many = Array.from({ length: 200 }, (_, n) => [
      `/p${n}`,
      { get: { ...get(`op${n}`), tags: [n % 2 ? "Odd" : "Even ones"] } },
    ]);
    const { files } = await imported({ ...shop, paths: Object.fromEntries(many) });
    expect([...files.keys()].filter((name) => name.endsWith(".ebnf")).sort()).toEqual(
      ["common", "even-ones", "odd"].map((name) => `dictionary/${name}.ebnf`),
    );
  });
});

test.each([
  { info: { ...info, description: null } },
  { info: { ...info, title: null, contact: { name: null } } },
  { servers: [{ url: "https://example.com", description: null }] },
  { servers: null },
])("an empty key, which a config passes over, comes back: %j", async (head) => {
  expect((await imported({ ...withSchema(string), ...head })).built).toMatchObject(head);
});

test.each([
  [record({ k: string }, { required: ["k"] }), record({ k: string })],
  [{ oneOf: [ref("count"), { type: "number" }] }, { anyOf: [ref("count"), { type: "number" }] }],
  [{ allOf: [ref("base"), record({ k: string })] }, record({ k: string })],
  [{ type: ["string", "null"] }, string],
  [ref("count"), string],
  [{ ...string, description: "Kept." }, string],
])("the comparison tells %j from %j", (wanted, built) => {
  expect(mendsToMatch(new PlainForms(withSchema(wanted)), withSchema(built))).not.toEqual([]);
});
