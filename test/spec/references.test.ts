// Every command reads a spec through one loader, so they agree on references, versions and operations.
import { expect, test } from "vitest";
import { callbacksOf, operationsOf } from "../../src/spec/operations.js";
import { resolveRef } from "../../src/spec/resolve.js";
import { OK, ref } from "../overlay/support.js";
import { scratch } from "../support/scratch.js";

const spec = (schema: object, schemas: object = {}, more: object = {}) =>
  JSON.stringify({
    openapi: "3.1.0",
    info: { title: "T", version: "1" },
    paths: { "/a": { post: { requestBody: { content: { "application/json": { schema } } }, ...OK } } },
    components: { schemas },
    ...more,
  });

test.each([
  { given: "#/schemas/b", from: "", want: "schemas/b" },
  { given: "#named", from: "", want: "schemas/b" },
  { given: "#/$defs/x", from: "schemas/a/items", want: "schemas/a/$defs/x" },
  { given: "#named", from: "schemas/a/items", want: "schemas/a/$defs/x" },
  { given: "#", from: "schemas/a/items", want: "schemas/a" },
  { given: "c", from: "schemas/a/items", want: "schemas/c" },
  { given: "https://x.test/a#/$defs/x", from: "", want: "schemas/a/$defs/x" },
  { given: "urn:x:d#inner", from: "", want: "schemas/d/not" },
  { given: "#/schemas/b", from: "schemas/a/items", want: "schemas/b" },
  { given: "#/$defs/x", from: "schemas/b", want: undefined },
  { given: "#nameless", from: "", want: undefined },
])("$given from /$from names $want", ({ given, from, want }) => {
  const schemas = {
    a: { $id: "https://x.test/a", items: {}, $defs: { x: { $anchor: "named" } } },
    b: { $anchor: "named" },
    c: { $id: "https://x.test/c" },
    d: { $id: "urn:x:d", not: { $dynamicAnchor: "inner" } },
  };
  expect(resolveRef({ schemas }, given, from.split("/").filter(Boolean))?.join("/")).toBe(want);
});

test.each([
  { name: "an anchor", use: { $ref: "#n" }, schemas: (n) => ({ N: { $anchor: "n", ...n } }) },
  { name: "an $id", use: { $ref: "urn:x:n" }, schemas: (n) => ({ N: { $id: "urn:x:n", ...n } }) },
  {
    name: "a pointer in an $id",
    use: ref("N"),
    schemas: (n) => ({ N: { $id: "urn:x:n", $ref: "#/$defs/n", $defs: { n } } }),
  },
  {
    name: "a $dynamicRef",
    use: { $dynamicRef: "#n" },
    schemas: (n) => ({ N: { $dynamicAnchor: "n", ...n } }),
  },
])("diff, the Postman export and lint follow $name", async ({ use, schemas }) => {
  const { run } = scratch({
    "old.json": spec(use, schemas({ enum: ["a"] })),
    "new.json": spec(use, schemas({ enum: [7] })),
  });
  expect((await run("diff old.json new.json -f json")).stdout).toContain("breaking-change");
  expect(JSON.parse((await run("postman export new.json")).stdout).item[0].request.body.raw).toBe("7");
  expect((await run("lint new.json -f json")).stdout).not.toContain("invalid-ref");
});

test("a $dynamicRef with several targets is reported when one changes", async () => {
  const schemas = (type: string) => ({
    A: { $id: "urn:x:a", $dynamicAnchor: "n", items: { $dynamicRef: "#n" } },
    B: { $id: "urn:x:b", $dynamicAnchor: "n", type },
  });
  const { run } = scratch({
    "old.json": spec(ref("A"), schemas("array")),
    "new.json": spec(ref("A"), schemas("string")),
  });
  const { exitCode, stderr } = await run("diff old.json new.json");
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining("`$dynamicRef` may name several")]);
});

const loop = { components: { parameters: { a: ref("b", "parameters"), b: ref("a", "parameters") } } };
test.each([
  { given: spec(ref("Gone")), want: "unresolved-ref", commands: ["diff", "postman", "join", "merge"] },
  { given: spec({ $ref: "#gone" }), want: "unresolved-ref", commands: ["diff"] },
  { given: spec({}, {}, loop), want: "does not lead to a parameter", commands: ["diff"] },
  { given: '{ "swagger": "2.0" }', want: "swagger: 2.0", commands: ["diff", "postman", "join"] },
  { given: '{ "openapi": "4.0.0" }', want: "invalid-spec", commands: ["diff", "merge"] },
  { given: '{ "name": "x" }', want: "no `openapi` key", commands: ["diff", "merge"] },
])("$commands stop at $want", async ({ given, want, commands }) => {
  const { run } = scratch({ "a.json": given, "o.yaml": "x-a: 1" });
  const lines = {
    diff: "diff a.json a.json",
    postman: "postman export a.json",
    join: "join a.json",
    merge: "merge a.json o.yaml",
  };
  for (const command of commands) {
    const { exitCode, stdout, stderr } = await run(lines[command]);
    expect([exitCode, stdout + stderr]).toEqual([1, expect.stringContaining(want)]);
  }
});

test("operations are listed beside a path's $ref, under 3.2's keys, and in callbacks", () => {
  const root = {
    paths: {
      "/a": { $ref: "#/x-item", put: { callbacks: { done: { "{$url}": { post: OK } } } } },
      "x-no": { get: OK },
    },
    "x-item": { get: OK, query: OK, additionalOperations: { COPY: OK } },
  };
  const operations = operationsOf(root);
  expect(operations.map(({ method }) => method)).toEqual(["get", "query", "copy", "put"]);
  expect(callbacksOf(root, operations[3]!).map(({ route }) => route)).toEqual(["{$url}"]);
});
