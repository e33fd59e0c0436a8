import { expect, test } from "vitest";
import { createHost } from "../../src/io/host.js";
import { loadSpec } from "../../src/spec/load.js";
import { readFrom, ref, sourceOf, withOperation, withSchemas } from "../overlay/support.js";

const to = ($ref: string) => ({ $ref });
const list = (items: object) => ({ type: "array", items });
const string = { type: "string" };
const route = (get: object) => ({ paths: { "/a": { get } } });
const PROSE = "# Hello\n\nNote: parcel #4\n- one\n";
const size = { name: "size", in: "query", type: "integer" };

test.each([
  {
    name: "prose and code are text",
    given: {
      info: { description: to("NOTES") },
      "x-code": [to("a.php")],
      "x-map": to("b"),
      "x-empty": to("c.md"),
    },
    files: { NOTES: PROSE, "a.php": "[1] # one", b: "k: 1", "c.md": "" },
    want: { info: { description: PROSE }, "x-code": ["[1] # one"], "x-map": { k: 1 }, "x-empty": "" },
  },
  {
    name: "a schema is read whatever its file is called",
    given: withSchemas({ a: to("a.schema") }),
    files: { "a.schema": "type: string" },
    want: withSchemas({ a: string }),
  },
  {
    name: "Swagger 2.0 has sections of its own",
    given: {
      swagger: "2.0",
      ...route({ parameters: [to("p.yaml#/size")], responses: { 200: to("ok.yaml") } }),
      definitions: { tree: string, Leaf: to("leaf.yaml") },
    },
    files: {
      "p.yaml": { size },
      "ok.yaml": {
        schema: to("tree.yaml"),
        headers: { H: to("leaf.yaml") },
        examples: { "a/b": to("data") },
      },
      "tree.yaml": { allOf: [to("leaf.yaml"), list(to("#"))] },
      "leaf.yaml": string,
    },
    want: {
      swagger: "2.0",
      ...route({ parameters: [to("#/parameters/size")], responses: { 200: to("#/responses/ok") } }),
      definitions: {
        tree: string,
        Leaf: string,
        "tree-2": { allOf: [to("#/definitions/Leaf"), list(to("#/definitions/tree-2"))] },
      },
      parameters: { size },
      responses: {
        ok: { schema: to("#/definitions/tree-2"), headers: { H: string }, examples: { "a/b": to("data") } },
      },
    },
  },
  {
    name: "index files name their components, at any depth",
    given: {
      ...withOperation({ parameters: [{ schema: to("box.yaml") }, { schema: to("index.yaml#/Lid") }] }),
      components: to("all.yaml"),
    },
    files: {
      "all.yaml": { schemas: to("index.yaml") },
      "index.yaml": { Box: to("box.yaml"), Lid: list(to("#/Box")) },
      "box.yaml": string,
    },
    want: {
      ...withOperation({ parameters: [{ schema: ref("Box") }, { schema: ref("Lid") }] }),
      ...withSchemas({ Box: string, Lid: list(ref("Box")) }),
    },
  },
  {
    name: "3.2's data, media types, default mapping and own address",
    given: {
      $self: "https://example.com/api",
      components: {
        examples: { e: { dataValue: to("data") } },
        mediaTypes: { m: { itemSchema: to("row.yaml"), example: to("data") } },
        schemas: {
          a: { discriminator: { defaultMapping: "row.yaml" } },
          b: to("https://example.com/api#/components/schemas/a"),
        },
      },
    },
    files: { "row.yaml": string },
    want: {
      $self: "https://example.com/api",
      components: {
        examples: { e: { dataValue: to("data") } },
        mediaTypes: { m: { itemSchema: ref("row"), example: to("data") } },
        schemas: { a: { discriminator: { defaultMapping: ref("row").$ref } }, b: ref("a"), row: string },
      },
    },
  },
])("$name", async ({ given, files, want }) => {
  const { value, findings } = await loadSpec(sourceOf("api.yaml", given), {
    host: createHost(readFrom(files)),
  });
  expect(findings).toEqual([]);
  expect(value?.root).toEqual(want);
});
