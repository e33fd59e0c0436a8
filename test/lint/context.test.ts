// What rules and their functions see of a spec's files.
import { describe, expect, test } from "vitest";
import { labels, scratch } from "../support/scratch.js";
import { lint, ref } from "./support.js";

const HEAD = 'openapi: 3.0.3\ninfo: { title: Mail, version: "1" }\n';
const FILES = {
  "api.yaml": `${HEAD}paths:\n  /letters:\n    get: { $ref: ops/list.yaml }\n    post: { $ref: ops/list.yaml }\n`,
  "ops/list.yaml": `responses:
  "404": { description: Gone }
  "200":
    description: OK
    content:
      application/json:
        schema: { $ref: "../parts.yaml#/letter" }
        example: { $ref: ../letter.json }`,
  "parts.yaml":
    "letter:\n  required: [pages]\n  properties:\n    pages: { $ref: '#/count' }\ncount: { type: integer }",
  "letter.json": '{\n"pages": "many" }',
};

async function found(files: Record<string, string>, ruleset = "r.yaml") {
  const { stdout } = await scratch({ ...FILES, ...files }).run(`lint api.yaml -r ${ruleset} -f json`);
  return { labels: labels(stdout), findings: JSON.parse(stdout) };
}

describe("a spec in several files", () => {
  test.each([
    { rule: "{ resolved: false, given: $.paths.*.*, then: { field: $ref, function: truthy } }", want: [] },
    { rule: "{ given: $.paths.*.*, then: { field: summary, function: truthy } }", want: ["r list.yaml:1"] },
    { rule: "{ given: $.components, then: { function: falsy } }", want: [] },
    { rule: "{ given: $..responses, then: { function: alphabetical } }", want: ["r list.yaml:2"] },
    { rule: "{ given: $..pages.type, then: { function: falsy } }", want: ["r parts.yaml:5"] },
  ])("$rule", async ({ rule, want }) => {
    expect((await found({ "r.yaml": `rules: { r: ${rule} }` })).labels).toEqual(want);
  });

  test("has its examples checked in their own files", async () => {
    const ruleset =
      "extends: [[spectral:oas, off]]\nrules: { oas3-valid-media-example: error, oas3-schema: error }";
    expect((await found({ "r.yaml": ruleset })).labels).toEqual(["oas3-valid-media-example letter.json:2"]);
  });

  test.each([
    { files: "other.yaml#/count", want: [["components", "schemas", "count", "type"]] },
    { files: "**#/count", want: [] },
    { files: "api.yaml#/components/schemas/count", want: [] },
  ])("names parts by their bundled paths, with an override for $files", async ({ files, want }) => {
    const { findings } = await found({
      "r.yaml": `rules: { r: { given: $..pages.type, then: { function: falsy } } }
overrides: [{ files: ["${files}"], rules: { r: off } }]`,
    });
    expect(findings.map(({ path }: any) => path)).toEqual(want);
  });

  test.each([
    {
      asks: "document instanceof Document && document.parserResult.data.paths['/letters'].get.$ref",
      want: "ops/list.yaml",
    },
    { asks: "document.getRangeForJsonPath(['paths', '/letters', 'post']).start.line", want: "5" },
    { asks: "Object.keys(inventory.resolved.paths['/letters'].get.responses)", want: "404,200" },
    {
      asks: "inventory.graph.dependenciesOf(document.source).map((each) => basename(each))",
      want: "letter,letter.json,list.yaml",
    },
    {
      asks: "Object.keys(inventory.referencedDocuments).map((each) => basename(each))",
      want: "list.yaml,parts.yaml,letter.json",
    },
    {
      asks: "inventory.findAssociatedItemForPath(['paths', '/letters', 'get', 'responses'], true).document.source.slice(-9)",
      want: "list.yaml",
    },
  ])("gives a function $asks", async ({ asks, want }) => {
    const { findings } = await found({
      "r.yaml": "functions: [ask]\nrules: { r: { given: $, then: { function: ask } } }",
      "functions/ask.js": `import { basename } from "node:path";
import { Document } from "@stoplight/spectral-core";
export default (_, __, { document, documentInventory: inventory }) => [{ message: String(${asks}) }];`,
    });
    expect(findings.map(({ message }: any) => message)).toEqual([want]);
  });
});

describe("modules resolve as in Node", () => {
  const RULES =
    '{ r: { given: "$.info", then: { function: require("@stoplight/spectral-functions").falsy } } }';
  test.each<{ name: string; given: Record<string, string> }>([
    { name: "a folder", given: { "rules/index.js": `module.exports = ${RULES}` } },
    {
      name: "a folder's main",
      given: {
        "rules/package.json": '{ "main": "lib/all" }',
        "rules/lib/all.js": `module.exports = ${RULES}`,
      },
    },
    {
      name: "a name that is worked out",
      given: {
        "rules.js":
          'exports.r = { given: require(__dirname + "/given.json"), then: { function: () => [{ message: "No." }] } }',
        "given.json": '"$.info"',
      },
    },
    {
      name: "a package beside the file that names it, and an optional one",
      given: {
        "rules/index.js": 'try { require("absent"); } catch {}\nmodule.exports = require("style");',
        "rules/node_modules/style/index.js": `module.exports = ${RULES}`,
      },
    },
  ])("$name", async ({ given }) => {
    const files = { "r.cjs": 'module.exports = { rules: require("./rules") };', ...given };
    expect((await found(files, "r.cjs")).labels).toEqual(["r api.yaml:2"]);
  });
});

test("a ruleset in a legacy encoding is noted", async () => {
  const text = "rules: { r: { description: Gr\xf6\xdfe, given: $.none, then: { function: falsy } } }";
  const { run } = scratch({ ...FILES, "r.yaml": Buffer.from(text, "latin1") });
  expect(labels((await run("lint api.yaml -r r.yaml -f json")).stdout)).toEqual(["legacy-encoding r.yaml:1"]);
});

test.each([
  { name: "a reference in a mapping", mapping: { a: ref("card").$ref }, card: {}, want: ["pay"] },
  { name: "a name in a mapping", mapping: { a: "card", b: "pay" }, card: {}, want: ["pay"] },
  { name: "inheriting a discriminator", mapping: undefined, card: { allOf: [ref("pay")] }, want: [] },
  { name: "nothing else", mapping: {}, card: {}, want: ["pay", "card"] },
])("a schema is used by $name", async ({ mapping, card, want }) => {
  const pay = { discriminator: { propertyName: "kind", ...(mapping && { mapping }) } };
  const findings = await lint({ openapi: "3.0.3", paths: {}, components: { schemas: { pay, card } } });
  expect(findings.filter(({ code }) => code === "oas3-unused-component").map(({ path }) => path[2])).toEqual(
    want,
  );
});
