import { describe, expect, test } from "vitest";
import { merged, OK, placeOf, ref, withOperation, withSchemas } from "./support.js";

const dry = { name: "dry", in: "query" };
const example = (value: unknown) => ({ components: { examples: { e: { value } } } });

describe("merging", () => {
  test.each([
    {
      name: "a new method joins a path",
      base: withOperation(OK),
      given: { paths: { "/a": { get: OK } } },
      want: { paths: { "/a": { post: OK, get: OK } } },
    },
    {
      name: "parameters match by name and location",
      base: withOperation({ parameters: [dry, { name: "X-Id", in: "header" }] }),
      given: withOperation({
        parameters: [
          { ...dry, in: "cookie" },
          { ...dry, required: true },
          { name: "x-id", in: "header" },
        ],
      }),
      want: withOperation({
        parameters: [
          { ...dry, required: true },
          { name: "x-id", in: "header" },
          { ...dry, in: "cookie" },
        ],
      }),
    },
    {
      name: "a parameter matches the reference that names it, and changes this use alone",
      base: {
        ...withOperation({ parameters: [ref("dry", "parameters")] }),
        components: { parameters: { dry } },
      },
      given: withOperation({ parameters: [ref("dry", "parameters"), { ...dry, required: true }] }),
      want: {
        ...withOperation({ parameters: [{ ...dry, required: true }] }),
        components: { parameters: { dry } },
      },
    },
    {
      name: "a reference replaces a response that was written out",
      base: withOperation(OK),
      given: {
        ...withOperation({ responses: { 200: ref("r", "responses") } }),
        components: { responses: { r: {} } },
      },
      want: {
        ...withOperation({ responses: { 200: ref("r", "responses") } }),
        components: { responses: { r: {} } },
      },
    },
    {
      name: "tags match by name and servers by url",
      base: { tags: [{ name: "a" }], servers: [{ url: "/v1" }] },
      given: {
        tags: [{ name: "b" }, { name: "a", description: "A" }],
        servers: [{ url: "/v1", description: "V" }],
      },
      want: {
        tags: [{ name: "a", description: "A" }, { name: "b" }],
        servers: [{ url: "/v1", description: "V" }],
      },
    },
    {
      name: "security is replaced",
      base: { security: [{ a: [] }] },
      given: { security: [] },
      want: { security: [] },
    },
    { name: "data is replaced", base: example({ a: 1 }), given: example([1, 1]), want: example([1, 1]) },
    {
      name: "other lists are appended without duplicates",
      base: { "x-a": [1, { b: 1, c: 2 }] },
      given: { "x-a": [{ c: 2, b: 1 }, 2, 2, 1] },
      want: { "x-a": [1, { b: 1, c: 2 }, 2] },
    },
    {
      name: "a fragment with `openapi` only fills the gaps in `info`",
      base: { info: { title: "API", description: "Ours" } },
      given: {
        openapi: "3.1.0",
        info: { title: "T", version: "9", description: "Its", contact: { name: "C" } },
      },
      want: { info: { title: "API", description: "Ours", contact: { name: "C" } } },
    },
    {
      name: "a fragment without `openapi` sets `info`",
      base: { info: { title: "API" } },
      given: "info: { title: New, version: 2.20 }",
      want: { info: { title: "New", version: "2.20" } },
    },
    {
      name: "emptied keys change nothing",
      base: { ...withSchemas({ a: { example: {} } }), tags: [{ name: "a" }], security: [{}] },
      given: "components:\n  schemas:\n    a:\n      example:\n  links:\ntags:\nsecurity: null\npaths:\n",
      want: { ...withSchemas({ a: { example: {} } }), tags: [{ name: "a" }], security: [{}] },
    },
    { name: "a written null is data", base: example({ a: 1 }), given: example(null), want: example(null) },
    {
      name: "a scheme without scopes is not dropped, which would make it optional",
      base: {},
      given: "security:\n  - key:\n",
      want: { security: [{ key: null }] },
    },
    {
      name: "fields named like keywords are fields",
      base: withSchemas({ a: { properties: { security: { maxLength: 1 }, example: { maxLength: 1 } } } }),
      given: withSchemas({
        a: { properties: { security: { title: "S" }, example: { title: "E" }, const: {} } },
      }),
      want: withSchemas({
        a: {
          properties: {
            security: { maxLength: 1, title: "S" },
            example: { maxLength: 1, title: "E" },
            const: {},
          },
        },
      }),
    },
    {
      name: "the default response is merged, not replaced as data",
      base: withOperation({ responses: { default: { description: "D" } } }),
      given: withOperation({ responses: { default: { headers: {} } } }),
      want: withOperation({ responses: { default: { description: "D", headers: {} } } }),
    },
    {
      name: "a $ref in example data is data",
      base: {},
      given: example({ $ref: "no.yaml" }),
      want: example({ $ref: "no.yaml" }),
    },
    {
      name: "webhooks take the spec's key",
      base: { openapi: "3.0.3" },
      given: { webhooks: { a: { post: OK } } },
      want: { openapi: "3.0.3", "x-webhooks": { a: { post: OK } } },
    },
    {
      name: "x-webhooks take the spec's key",
      base: { openapi: "3.1.0" },
      given: { "x-webhooks": { a: { post: OK } } },
      want: { openapi: "3.1.0", webhooks: { a: { post: OK } } },
    },
  ])("$name", async ({ base, given, want }) => {
    const { root, labels } = await merged(base, [given]);
    expect(root).toEqual(want);
    expect(labels).toEqual([]);
  });

  test("a field called __proto__ is a field", async () => {
    const field = (keyword: string) =>
      `components: { schemas: { a: { properties: { __proto__: { ${keyword} } } } } }`;
    const { root } = await merged(field("type: string"), [field("title: P")]);
    expect(Object.entries(root.components.schemas.a.properties)).toEqual([
      ["__proto__", { type: "string", title: "P" }],
    ]);
    expect({}).not.toHaveProperty("title");
  });

  test("an origin tells what was replaced, and by whom", async () => {
    const { originAt } = await merged("x-a: 1\nx-b: 1", ["x-b: 1\nx-a: 2", "\n\nx-a: 3"]);
    const last = originAt("x-a");
    const history = [last, last.replaced!.origin, last.replaced!.origin.replaced!.origin];
    expect(history.map(placeOf)).toEqual(["2.yaml:3", "1.yaml:2", "base.yaml:1"]);
    expect(last.replaced!.value).toBe(2);
    expect(placeOf(originAt("x-b"))).toBe("base.yaml:2");
  });
});

describe("findings", () => {
  const base = {
    paths: { "/boxes": { post: OK }, "/boxes/{id}": { get: OK } },
    ...withSchemas({ box: { type: "object", properties: { tokenType: {}, id: {} } }, crate: ref("box") }),
    "x-owner": "mail",
  };
  const field = (schema: string, name: string) => withSchemas({ [schema]: { properties: { [name]: {} } } });

  test.each([
    {
      name: "a list for a map",
      given: ["paths: []"],
      want: ["overlay-invalid 1.yaml:1"],
      says: "a map (base.yaml:1)",
    },
    { name: "an empty file", given: ["# later\n"], want: ["overlay-no-match 1.yaml:1"], says: "is empty" },
    { name: "a file that is a list", given: ["- a"], want: ["overlay-invalid 1.yaml:1"], says: "a list" },
    {
      name: "actions without `overlay`",
      given: ["actions: [{ target: $ }]"],
      want: ["overlay-invalid 1.yaml:1"],
      says: "1.1.0",
    },
    {
      name: "another spelling of a field",
      given: [field("box", "token_type")],
      want: ["overlay-field-clash 1.yaml:5"],
      says: "@case snake",
    },
    {
      name: "the same through a reference",
      given: [field("crate", "token-type")],
      want: ["overlay-field-clash 1.yaml:5"],
      says: "`tokenType`",
    },
    { name: "a leading underscore is another field", given: [field("box", "_id")], want: [], says: "" },
    {
      name: "another type",
      given: [withSchemas({ box: { type: "string" } })],
      want: ["overlay-type-conflict 1.yaml:4"],
      says: "`object`",
    },
    {
      name: "a value that an earlier fragment set",
      given: ["\nx-owner: a", "x-owner: b"],
      want: ["overlay-override 2.yaml:1"],
      says: "1.yaml:2",
    },
    {
      name: "a value that an earlier fragment restated",
      given: ["x-owner: mail", "x-owner: b"],
      want: ["overlay-override 2.yaml:1"],
      says: "1.yaml:1",
    },
    { name: "the same value again", given: ["x-owner: a", "x-owner: a"], want: [], says: "" },
    {
      name: "a value that a shipped fragment set",
      given: ["x-owner: a", "x-owner: b"],
      shipped: [1],
      want: [],
      says: "",
    },
    {
      name: "a misspelt path",
      given: ["paths:\n  /boxs:\n    post: { summary: S }"],
      want: ["overlay-new-operation 1.yaml:3"],
      says: "mean `POST /boxes`",
    },
    {
      name: "a renamed parameter",
      given: ["paths:\n  /boxes/{boxNumber}:\n    get: {}"],
      want: ["overlay-new-operation 1.yaml:3"],
      says: "mean `GET /boxes/{id}`",
    },
    {
      name: "another method",
      given: ["paths:\n  /boxes:\n    put: {}"],
      want: ["overlay-new-operation 1.yaml:3"],
      says: "mean `POST /boxes`",
    },
    {
      name: "a reference to nothing",
      given: [withSchemas({ a: ref("bx") })],
      want: ["unresolved-ref 1.yaml:4"],
      says: "schemas/box`?",
    },
    {
      name: "a mapping to nothing",
      given: [withSchemas({ a: { discriminator: { mapping: { a: "box", b: "no" } } } })],
      want: ["unresolved-ref 1.yaml:7"],
      says: "schemas/no",
    },
    {
      name: "a reference that a later overlay answers",
      given: [withSchemas({ a: ref("b") }), withSchemas({ b: {} })],
      want: [],
      says: "",
    },
    {
      name: "a reference to an anchor",
      given: [withSchemas({ a: { $ref: "#b" }, b: { $anchor: "b" } })],
      want: [],
      says: "",
    },
    {
      name: "a reference into an overlay that is not YAML",
      given: ["a: [", withSchemas({ a: ref("b") })],
      want: ["yaml-syntax 1.yaml:1"],
      says: "",
    },
  ])("$name", async ({ given, shipped, want, says }) => {
    const { labels, findings } = await merged(base, given, { shipped });
    expect(labels).toEqual(want);
    expect(findings.map(({ message, remedy }) => `${message} ${remedy}`).join()).toContain(says);
  });
});
