import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { labels, scratch } from "../support/scratch.js";

const FILES = {
  "ebnf-openapi.yaml": "dictionary: api.ebnf\nredocly: redocly.yaml\n",
  ".spectral.yaml": "rules: {}",
  "api.ebnf": "(* Endpoint: POST /Letters *)\nletter = pages ;\npages = integer ;\n",
  "redocly.yaml": "rules: { paths-kebab-case: error }",
  "api.yaml": 'openapi: 3.0.3\ninfo: { title: Mail, version: "1" }\npaths:\n  /a: { $ref: a.yaml }\n',
  "a.yaml": "summary: A\nget:\n  responses: { 200: { description: OK } }\n",
};
const KEBAB = "paths-kebab-case api.ebnf:1";
const SUMMARY = "rules: { operation-summary: warn }";
const PLUGIN = `() => ({ id: "own", rules: { oas3: { no: () => ({ Operation: (_, { report }) => report({ message: "No." }) }) } } })`;

test.each<{ name: string; given: Record<string, string>; file?: string; want: string[] }>([
  { name: "at the dictionary's line", given: {}, want: [KEBAB] },
  {
    name: "under severity",
    given: { "ebnf-openapi.yaml": `${FILES["ebnf-openapi.yaml"]}severity: { paths-kebab-case: off }` },
    want: [],
  },
  {
    name: "in a spec's other file",
    given: { "redocly.yaml": SUMMARY },
    file: "api.yaml",
    want: ["operation-summary a.yaml:2"],
  },
  {
    name: "less those of its ignore file",
    given: {
      "redocly.yaml": SUMMARY,
      ".redocly.lint-ignore.yaml": "a.yaml: { operation-summary: ['#/get/summary'] }",
    },
    file: "api.yaml",
    want: [],
  },
  {
    name: "with the rules of the file's entry in apis",
    given: { "redocly.yaml": `apis: { main: { root: api.yaml, ${SUMMARY} } }` },
    file: "api.yaml",
    want: ["operation-summary a.yaml:2"],
  },
  {
    name: "from a plugin",
    given: {
      "redocly.yaml": "plugins: [./own.mjs]\nrules: { own/no: warn }",
      "own.mjs": `export default ${PLUGIN}`,
    },
    want: ["own/no api.ebnf:1"],
  },
  {
    name: "and a key that it does not know",
    given: { "redocly.yaml": "\nrulez: {}\nrules: { info-license: off }" },
    want: ["redocly-config redocly.yaml:2"],
  },
  {
    name: "and a config with no rules",
    given: { "redocly.yaml": "apis: {}" },
    want: [expect.stringContaining("redocly-config ebnf-openapi.yaml")],
  },
  {
    name: "or a config that is not YAML",
    given: { "redocly.yaml": "\na: b: c" },
    want: ["yaml-syntax redocly.yaml:2"],
  },
  {
    name: "or a config that is missing",
    given: { "ebnf-openapi.yaml": "dictionary: api.ebnf\nredocly: recomended" },
    want: ["ruleset-invalid ebnf-openapi.yaml:2"],
  },
])("Redocly's findings, $name", async ({ given, file, want }) => {
  const { stdout } = await scratch({ ...FILES, ...given }).run([
    "lint",
    "-f",
    "json",
    ...(file ? [file] : []),
  ]);
  expect(labels(stdout)).toEqual(want);
});

test("the baseline holds the findings of a preset", async () => {
  const { run } = scratch({ ...FILES, "ebnf-openapi.yaml": "dictionary: api.ebnf\nredocly: recommended" });
  expect(await run("lint")).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining("security-defined"),
  });
  await run("lint --update-baseline");
  expect(await run("build -F warn")).toMatchObject({ exitCode: 0, stdout: "" });
});

test("a remote config is fetched only when that is allowed", async () => {
  let requests = 0;
  const server = createServer((_, response) => {
    requests += 1;
    response.end(FILES["redocly.yaml"]);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as any).port}/style.yaml`;
  const { run } = scratch({ ...FILES, "redocly.yaml": `extends: [${url}]` });
  expect(await run("lint")).toMatchObject({ exitCode: 2, stdout: expect.stringContaining("--allow-remote") });
  expect(requests).toBe(0);
  expect(labels((await run("lint -f json --allow-remote")).stdout)).toEqual([KEBAB]);
});
