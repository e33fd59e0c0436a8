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
