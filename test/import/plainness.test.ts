// What the owners of a spec read after an import.
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { imported } from "./imported.js";

const ref = (name: string, section = "schemas") => ({ $ref: `#/components/${section}/${name}` });
const string = { type: "string" };
const record = (properties: object, more = {}) => ({ type: "object", properties, ...more });
const json = (schema: object, more = {}) => ({ content: { "application/json": { schema, ...more } } });
const get = (more = {}) => ({ get: { responses: { 200: { description: "OK" } }, ...more } });
const spec = (paths: object, components = {}, openapi = "3.1.0") => ({
  openapi,
  info: { title: "Shop", version: "1" },
  paths,
  components,
});
const withSchemas = (schemas: object, openapi?: string) => spec({}, { schemas }, openapi);
const targetsIn = (overlay?: string) => parse(overlay!).actions.map(({ target }) => target);

describe("the dictionary", () => {
  test("fills its lines with an enum's values", async () => {
    const values = Array.from({ length: 30 }, (_, n) => `value-${n}`);
    const { files } = await imported(
      withSchemas({ a: { enum: values }, b: record({ k: { enum: values } }) }),
    );
    const lines = files.get("api.ebnf")!.split("\n");
    expect(lines.length).toBeLessThan(18);
    expect(lines.filter(({ length }) => length > 100)).toEqual([]);
  });

  test.each([
    [record({ object: string, number: string }), "a = [ object: string ] + [ number: string ] ;"],
    [{ type: "array", items: record({ string }, { required: ["string"] }) }, 'a = { "string": string } ;'],
    [{ ...string, example: "Crème brûlée" }, "(* @example Crème brûlée *)"],
    [{ type: "array", items: string, example: ["x", "y"] }, '(* @example ["x", "y"] *)'],
    [{ ...string, title: "Größe (cm), or []" }, "(* @title Größe (cm), or [] *)"],
    [{ ...string, title: '"Big" (*)' }, String.raw`(* @title "\"Big\" (\u002a)" *)`],
  ])("quotes only what it must of %j", async (a, want) => {
    const { dictionary, overlay } = await imported(withSchemas({ a }));
    expect(dictionary).toContain(want);
    expect(overlay).toBeUndefined();
  });

  test("has the endpoints of a path item that is a reference", async () => {
    const { dictionary, built } = await imported(
      spec({ "/a": ref("shared", "pathItems") }, { pathItems: { shared: get() } }),
    );
    expect(dictionary).toContain("Endpoint: GET /a");
    expect(Object.keys(built.paths["/a"])).toEqual(["get"]);
  });

  test("holds the style of a form's part, and a description within a parameter's schema", async () => {
    const media = {
      schema: record({ ids: { type: "array", items: string } }),
      encoding: { ids: { style: "form" } },
    };
    const post = {
      parameters: [
        { name: "q", in: "query", schema: { ...string, description: "What to find." }, example: "cats" },
      ],
      requestBody: { content: { "application/x-www-form-urlencoded": media } },
      responses: { 200: { description: "OK" } },
    };
    const { dictionary, overlay } = await imported(spec({ "/a": { post } }));
    for (const words of ["@style form", "What to find.", "cats"]) expect(dictionary).toContain(words);
    expect(overlay).toBeUndefined();
  });

  test("gives a response no text that its status gives it anyway", async () => {
    const responses = { 200: { description: "OK", ...json(ref("a")) }, 404: { description: "No shop" } };
    const { dictionary, overlay } = await imported(
      spec({ "/a": get({ responses }) }, { schemas: { a: string } }),
    );
    expect(dictionary).toContain('@response 200 a @response 404 "No shop"');
    expect(overlay).toBeUndefined();
  });

  test("has one rule for a named response that is used once, and for its record", async () => {
    const responses = { Found: { description: "It is there.", ...json(record({ k: string })) } };
    const paths = { "/a": get({ responses: { 200: ref("Found", "responses") } }) };
    const { dictionary, built } = await imported(spec(paths, { responses }));
    expect(dictionary).toContain("(* It is there. @name Found *) Found = body ( [ k: string ] ) ;");
    expect(built.paths["/a"].get.responses[200]).toEqual(ref("Found", "responses"));
  });

  test.each([
    ["The shop.", "getAId = id: string (* The shop. *) ;"],
    ["The shop. ".repeat(12).trim(), "getAId = ...idParameter ;"],
  ])("names a repeated path parameter only if it takes more than a line: %s", async (description, want) => {
    const parameters = [{ name: "id", in: "path", required: true, description, schema: string }];
    const paths = Object.fromEntries(["a", "b", "c"].map((name) => [`/${name}/{id}`, get({ parameters })]));
    expect((await imported(spec(paths))).dictionary).toContain(want);
  });

  test("tells an endpoint from the schema of its name by a word", async () => {
    const post = { operationId: "addShop", requestBody: json(ref("addShop")), responses: {} };
    const { dictionary } = await imported(spec({ "/a": { post } }, { schemas: { addShop: string } }));
    expect(dictionary).toContain("addShopEndpoint = [ body addShop ] ;");
  });

  test("names a branch by what only it has", async () => {
    const kind = { enum: ["media"] };
    const oneOf = [
      record({ kind, act: { enum: ["skip_to"] } }),
      record({ kind, act: { enum: ["play", "pause"] } }),
      record({ kind, volume: string }),
      record({ kind }),
    ].map((branch) => ({ ...branch, deprecated: true }));
    const { dictionary } = await imported(withSchemas({ a: { oneOf } }));
    expect(dictionary).toContain("a = aSkipTo | aPlayOrPause | aWithVolume | aFourthForm ;");
  });

  test("names a shared type after what all its uses have in common, or else does not share it", async () => {
    const item = (description: string) => ({ type: "array", items: { ...string, description } });
    const [tags, short] = [item("A tag."), { type: "array", items: { ...string, maxLength: 9 } }];
    const { dictionary } = await imported(
      withSchemas({
        a: record({ tags, p: short, cats: item("An id.") }),
        b: record({ tags, q: short, dogs: item("An id.") }),
      }),
    );
    expect(dictionary!.match(/\w+(?= = )/g)).toEqual(["a", "tag", "stringUpTo9", "aCat", "b", "bDog"]);
  });

  test("has files that are named as the tags are read", async () => {
    const tags = ["OAuth2", "giftCards", "API Keys"];
    const paths = Array.from({ length: 240 }, (_, n) => [`/p${n}`, get({ tags: [tags[n % 3]] })]);
    const { files } = await imported(spec(Object.fromEntries(paths)));
    expect([...files.keys()].filter((name) => name.endsWith(".ebnf"))).toEqual(
      ["oauth2", "gift-cards", "api-keys"].map((name) => `dictionary/${name}.ebnf`),
    );
  });

  test("has one header where an operation restates its path's in other letters", async () => {
    const header = (name: string) => [{ name, in: "header", schema: string }];
    const paths = { "/a": { parameters: header("X-Id"), ...get({ parameters: header("x-id") }) } };
    const { dictionary, overlay } = await imported(spec(paths));
    expect(dictionary).toContain("getA = [ header x-id: string ] ;");
    expect(overlay).toBeUndefined();
  });

  test("loses neither of two headers of one operation that differ only in their letters", async () => {
    const parameters = ["X-Id", "x-id"].map((name) => ({ name, in: "header", schema: string }));
    const { built } = await imported(spec({ "/a": get({ parameters }) }));
    expect(built.paths["/a"].get.parameters).toEqual(parameters);
  });
});

describe("the overlays", () => {
  test("keep examples and extensions apart from what changes the contract", async () => {
    const found = { description: "OK", ...json(string, { examples: { one: ref("One", "examples") } }) };
    const { files } = await imported(
      spec(
        { "/a": get({ parameters: [ref("Q", "parameters")], responses: { 200: found } }) },
        {
          parameters: { Q: { name: "q", in: "query", schema: string } },
          examples: { One: { value: "x" } },
          "x-kept": 1,
          securitySchemes: { key: { type: "http", scheme: "basic" } },
        },
      ),
    );
    const [examples, extensions, rest] = parse(files.get("ebnf-openapi.yaml")!).overlays.map((name) =>
      files.get(name),
    );
    expect(extensions).toContain("x-kept: 1");
    expect(examples).toContain("value: x");
    expect(parse(rest).actions).toEqual([
      { target: "$.components", update: { securitySchemes: { key: { type: "http", scheme: "basic" } } } },
    ]);
  });

  test("give one update to several fields in one action", async () => {
    const field = { ...string, contentEncoding: "base32" };
    const { overlay } = await imported(withSchemas({ a: record({ p: field, q: string, r: field }) }));
    expect(targetsIn(overlay)).toEqual(["$.components.schemas.a.properties['p', 'r']"]);
  });

  test.each([
    ["3.1.0", { ...string, nullable: true }, "nullable has no effect"],

    [
      "3.1.0",
      record({ k: string }, { discriminator: { propertyName: "k" } }),
      "Add a new rule to this mapping",
    ],
  ])("say what to do in %s about %j", async (openapi, a, want) => {
    expect((await imported(withSchemas({ a }, openapi))).overlay).toContain(want);
  });
});
