import { describe, expect, test } from "vitest";
import { joinFiles } from "../../src/project/pipeline/join-files.js";
import { loadProject } from "../../src/project/project.js";
import { OK, placeOf, readFrom, ref, withSchemas } from "../overlay/support.js";

/** Joins specs named 1.yaml, 2.yaml and so on. A spec's `prefix` key is its `--prefix`. */
async function joined(...specs: any[]) {
  const files = Object.fromEntries(
    specs.map((spec, index) => [
      `${index + 1}.yaml`,
      { openapi: "3.0.3", info: { title: "API", version: "1" }, ...spec, prefix: undefined },
    ]),
  );
  const prefixes = new Map(specs.map(({ prefix = "" }, index) => [`/project/${index + 1}.yaml`, prefix]));
  const project = await loadProject({ cwd: "/project", read: readFrom(files) });
  const { value, findings } = await joinFiles([...prefixes.keys()], prefixes, project);
  return {
    root: value?.root as any,
    findings,
    labels: findings.map(({ code, span }) => `${code} ${placeOf(span)}`),
  };
}

const at = (route: string, operation: object = {}, method = "get") => ({
  paths: { [route]: { [method]: { ...OK, ...operation } } },
});
const [string, integer] = [{ type: "string" }, { type: "integer" }];

describe("names", () => {
  test("a schema that differs is renamed with all that use it, and one that is the same is shared", async () => {
    const schemas = (Id: object) =>
      withSchemas({ Id, Page: { items: ref("Id") }, Same: { items: ref("Same") } });
    const { root, labels, findings } = await joined(schemas(string), schemas(integer), schemas(integer));
    expect(root.components.schemas).toEqual({
      ...schemas(string).components.schemas,
      Id2: integer,
      Page2: { items: ref("Id2") },
    });
    expect(labels).toEqual(
      ["2.yaml:7", "2.yaml:9", "3.yaml:7", "3.yaml:9"].map((place) => `join-rename ${place}`),
    );
    expect(findings[0].message).toMatch(/`schemas\/Id` is renamed to `Id2`.* 1.yaml:7/);
  });

  test("a new name is not one of the spec's own, and references into the schema follow", async () => {
    const own = (name: string) => ({
      [name]: { items: integer },
      constructor2: { not: ref(`${name}/items`) },
    });
    const { root } = await joined(withSchemas({ constructor: string }), withSchemas(own("constructor")));
    expect(root.components.schemas).toEqual({ constructor: string, ...own("constructor3") });
  });

  test.each([
    {
      name: "a branch",
      schemas: (Cat: object) => ({
        Cat,
        Pet: { oneOf: [ref("Cat")], discriminator: { propertyName: "kind" } },
      }),
    },
    {
      name: "an heir",
      schemas: (own: object) => ({
        Cat: { allOf: [ref("Pet"), own] },
        Pet: { discriminator: { propertyName: "kind" } },
      }),
    },
  ])("the discriminator value of $name outlives its name", async ({ schemas }) => {
    const { root } = await joined(withSchemas(schemas({ title: "A" })), withSchemas(schemas({ title: "B" })));
    expect(root.components.schemas.Pet2.discriminator.mapping).toEqual({ Cat: ref("Cat2").$ref });
    expect(root.components.schemas.Pet.discriminator.mapping).toBeUndefined();
  });

  test("an operation id is renamed in links too", async () => {
    const links = (operationId: string) => ({ responses: { 200: { links: { next: { operationId } } } } });
    const { root, labels } = await joined(
      at("/a", { operationId: "list" }),
      at("/b", { operationId: "list", ...links("list") }),
    );
    expect(root.paths["/b"].get).toEqual({ operationId: "list2", ...links("list2") });
    expect(labels).toEqual(["join-rename 2.yaml:13"]);
  });

  test("operations keep their own scheme when two share a name", async () => {
    const secured = (route: string, name: string) => ({
      security: [{ key: [] }],
      ...at(route),
      components: { securitySchemes: { key: { type: "apiKey", in: "header", name } } },
    });
    const { root, labels } = await joined(secured("/a", "X-A"), secured("/b", "X-B"));
    expect([root.security, root.paths["/b"].get.security]).toEqual([[{ key: [] }], [{ key2: [] }]]);
    expect(root.components.securitySchemes.key2.name).toBe("X-B");
    expect(labels).toEqual(["join-rename 2.yaml:15", "join-change 2.yaml:5"]);
  });
});

describe("root keys", () => {
  const security = [{ key: [] }];
  const servers = [{ url: "https://b.example.com" }];
  test.each([
    { name: "a public API stays public", first: { security }, second: {}, want: { security: [] } },
    { name: "security does not spread to the first", first: {}, second: { security }, want: { security } },
    {
      name: "servers that differ",
      first: { servers: [{ url: "/a" }] },
      second: { servers },
      want: { servers },
    },
    {
      name: "what is the same stays at the root",
      first: { security, servers },
      second: { security, servers },
      want: {},
    },
  ])("$name", async ({ first, second, want }) => {
    const { root, findings } = await joined({ ...first, ...at("/a") }, { ...second, ...at("/b") });
    const info = { title: "API", version: "1" };
    expect(root).toStrictEqual({
      openapi: "3.0.3",
      info,
      ...first,
      paths: { ...at("/a").paths, ...at("/b", want).paths },
    });
    expect(findings.map(({ code }) => code)).toEqual(Object.keys(want).map(() => "join-change"));
  });

  test("a tag or extension that is left out is reported", async () => {
    const named = (text: string) => ({ "x-logo": text, tags: [{ name: "t", description: text }] });
    const { root, labels } = await joined(named("a"), named("b"));
    expect(root).toMatchObject(named("a"));
    expect(labels).toEqual(["join-change 2.yaml:5", "join-change 2.yaml:8"]);
  });

  test("a 3.0 spec is converted beside a 3.1 one", async () => {
    const { root, labels } = await joined(
      { "x-webhooks": { a: { post: OK } }, ...withSchemas({ A: { ...string, nullable: true } }) },
      { openapi: "3.1.0", webhooks: { b: { post: OK } } },
    );
    expect(root).toMatchObject({ openapi: "3.1.0", ...withSchemas({ A: { type: ["string", "null"] } }) });
    expect(Object.keys(root.webhooks)).toEqual(["a", "b"]);
    expect(labels).toEqual(["join-change 1.yaml:1"]);
  });
});

describe("paths", () => {
  test("a prefix moves paths, and the links to them", async () => {
    const linked = (operationRef: string) => ({ responses: { 200: { links: { next: { operationRef } } } } });
    const { root } = await joined(at("/a"), { prefix: "/v2", ...at("/a", linked("#/paths/~1a/get")) });
    expect(root.paths).toEqual({ ...at("/a").paths, ...at("/v2/a", linked("#/paths/~1v2~1a/get")).paths });
  });

  test("a prefix also moves an empty path, a percent-encoded link and a reference into the paths", async () => {
    const second = (route: string, id: string) => ({
      paths: {
        [`${route}/empty`]: {},
        [`${route}/a/{id}`]: {
          get: {
            responses: {
              200: { links: { self: { operationRef: `#/paths/${route.replace("/", "~1")}~1a~1${id}/get` } } },
              201: { $ref: `#/paths/${route.replace("/", "~1")}~1a~1{id}/get/responses/200` },
            },
          },
        },
      },
    });
    const { root } = await joined({}, { prefix: "/v2", ...second("", "%7Bid%7D") });
    expect(root.paths).toEqual(second("/v2", "{id}").paths);
  });

  test("components of every kind come through, also boolean schemas and extensions", async () => {
    const first = {
      schemas: { Any: true, Box: { properties: { lid: false }, items: true } },
      "x-kept": { a: 1 },
    };
    const second = { headers: { Rate: { schema: integer } }, schemas: { Name: string } };
    const { root } = await joined(
      { openapi: "3.1", components: first },
      { openapi: "3.1.0", components: second },
    );
    expect(root.components).toEqual({
      ...first,
      ...second,
      schemas: { ...first.schemas, ...second.schemas },
    });
  });

  test("other methods share a path, and 3.0 webhooks and empty paths are kept", async () => {
    const { root } = await joined(
      { ...at("/a"), "x-webhooks": { a: { post: OK } } },
      { paths: { "/a": { put: OK }, "/hidden": {} }, "x-webhooks": { b: { post: OK } } },
    );
    expect(root.paths).toStrictEqual({ "/a": { get: OK, put: OK }, "/hidden": {} });
    expect(Object.keys(root["x-webhooks"])).toEqual(["a", "b"]);
    expect(root).not.toHaveProperty("webhooks");
  });

  const first = { ...at("/a/{id}"), "x-webhooks": { made: { post: OK } } };
  test.each([
    {
      name: "one operation twice",
      given: at("/a/{id}"),
      want: "join-conflict 2.yaml:7",
      says: "`GET /a/{id}` is also at 1.yaml:7",
    },
    {
      name: "one path under two parameter names",
      given: at("/a/{key}", {}, "put"),
      want: "join-conflict 2.yaml:6",
      says: "same URLs",
    },
    {
      name: "one webhook twice",
      given: { "x-webhooks": first["x-webhooks"] },
      want: "join-conflict 2.yaml:7",
      says: "POST made",
    },
    {
      name: "a reference that another spec could answer by chance",
      given: withSchemas({ A: ref("B") }),
      want: "unresolved-ref 2.yaml:8",
      says: "schemas/B",
    },
    {
      name: "another version",
      given: { openapi: "2.0" },
      want: "invalid-spec 2.yaml:1",
      says: "3.1 and 3.2",
    },
  ])("$name is refused", async ({ given, want, says }) => {
    const { root, labels, findings } = await joined(first, given);
    expect([root, labels]).toEqual([undefined, [want]]);
    expect(findings[0].message).toContain(says);
  });
});

describe("what can be kept", () => {
  const query = (name: string, required = false) => ({ name, in: "query", required });
  const groups = (...pairs: [string, string[]][]) => ({
    "x-tagGroups": pairs.map(([name, tags]) => ({ name, tags })),
  });
  const onPath = (item: object) => ({ paths: { "/a": item } });
  test.each([
    {
      name: "prose that one side of a path has",
      given: [onPath({ summary: "S", get: OK }), onPath({ description: "D", put: OK })],
      want: onPath({ summary: "S", description: "D", get: OK, put: OK }),
      notes: 0,
    },
    {
      name: "prose that differs",
      given: [onPath({ summary: "S", get: OK }), onPath({ summary: "T", put: OK })],
      want: onPath({ summary: "S", get: OK, put: { ...OK, summary: "T" } }),
      notes: 1,
    },
    {
      name: "a path's parameters and servers reach only its own operations",
      given: [
        onPath({ parameters: [query("a"), query("b")], get: { parameters: [query("b", true)] } }),
        onPath({ servers: [{ url: "/s" }], put: OK }),
      ],
      want: onPath({
        get: { parameters: [query("b", true), query("a")] },
        put: { ...OK, servers: [{ url: "/s" }] },
      }),
      notes: 2,
    },
    {
      name: "a reference to a parameter that moves",
      given: [
        onPath({ get: OK }),
        {
          paths: {
            "/a": { parameters: [query("a")], put: {} },
            "/b": { parameters: [{ $ref: "#/paths/~1a/parameters/0" }] },
          },
        },
      ],
      want: {
        paths: { "/a": { get: OK, put: { parameters: [query("a")] } }, "/b": { parameters: [query("a")] } },
      },
      notes: 1,
    },
    {
      name: "a shared path that is a reference",
      given: [{ paths: { "/b": { get: OK }, "/a": { $ref: "#/paths/~1b" } } }, onPath({ put: OK })],
      want: { paths: { "/b": { get: OK }, "/a": { get: OK, put: OK } } },
      notes: 0,
    },
    {
      name: "tag groups, also for a spec that has none",
      given: [groups(["G", ["a"]]), groups(["G", ["b"]], ["H", ["c"]]), at("/d", { tags: ["a", "d"] })],
      want: groups(["G", ["a", "b"]], ["H", ["c"]], ["API", ["d"]]),
      notes: 1,
    },
    {
      name: "a tag's keys and an extension's",
      given: [
        { tags: [{ name: "t" }], components: { "x-kept": { a: 1 } } },
        { tags: [{ name: "t", description: "D" }], components: { "x-kept": { b: 2 } } },
      ],
      want: { tags: [{ name: "t", description: "D" }], components: { "x-kept": { a: 1, b: 2 } } },
      notes: 0,
    },
    {
      name: "a second link to documents, but no second info",
      given: [
        { externalDocs: { url: "/1" } },
        { externalDocs: { url: "/2" }, info: { title: "B" }, ...at("/a") },
      ],
      want: { externalDocs: { url: "/1" }, ...at("/a", { externalDocs: { url: "/2" } }) },
      notes: 2,
    },
    {
      name: "3.2's methods and media types, beside 3.0",
      given: [
        at("/a"),
        {
          openapi: "3.2.0",
          $self: "https://example.com/b",
          ...onPath({ query: OK, additionalOperations: { COPY: OK } }),
          components: { mediaTypes: { rows: { itemSchema: string } } },
        },
      ],
      want: {
        openapi: "3.2.0",
        $self: undefined,
        ...onPath({ get: OK, query: OK, additionalOperations: { COPY: OK } }),
        components: { mediaTypes: { rows: { itemSchema: string } } },
      },
      notes: 2,
    },
  ])("$name", async ({ given, want, notes }) => {
    const { root, findings } = await joined(...given);
    expect(findings.map(({ code }) => code)).toEqual(Array(notes).fill("join-change"));
    for (const [key, value] of Object.entries(want)) expect(root[key]).toEqual(value);
  });

  test.each([
    { key: "$id", name: "https://example.com/code", use: "https://example.com/code" },
    { key: "$anchor", name: "code", use: "#code" },
  ])("$key on different schemas is renamed, and on the same one is shared", async ({ key, name, use }) => {
    const schemas = (type: object, suffix = "", number = "") => ({
      [`Code${number}`]: { [key]: name + suffix, ...type },
      [`List${number}`]: { items: { $ref: use + suffix } },
    });
    const spec = (type: object) => ({ openapi: "3.1.0", ...withSchemas(schemas(type)) });
    const { root } = await joined(spec(string), spec(integer), spec(string));
    expect(root.components.schemas).toEqual({ ...schemas(string), ...schemas(integer, "-2", "2") });
  });
});
