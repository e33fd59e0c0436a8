import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { createHost } from "../../src/io/host.js";
import { scratch } from "../support/scratch.js";
import { atLine, lint } from "./support.js";

/** Stock rules find no contact (line 2); ours find the timestamp (line 9). */
const SPEC = `openapi: 3.0.3
info: { title: Mail, version: "1", description: Sends mail. }
servers: [{ url: "https://mail.test" }]
paths: {}
components:
  schemas:
    letter:
      properties:
        sent_at: { type: string }
        To: { $ref: "#/components/schemas/place" }
    place: { type: string }
`;
const CONTACT = "info-contact api.yaml:2";
const TIMESTAMP = "timestamp-format api.yaml:9";
const TITLE = "title api.yaml:2";

const titleRule = (fn = "falsy") => `rules:\n  title: { given: $.info.title, then: { function: ${fn} } }\n`;
const SCRIPT_RULES = 'rules: { title: { given: "$.info.title", then: { function: falsy } } }';
const FLAGS = '() => [{ message: "No." }]';

async function found(files: Record<string, string>, options = {}) {
  return (await lint(SPEC, files, { usedSchemas: new Set(["letter"]), ...options })).map(atLine).sort();
}

describe("extends", () => {
  test.each([
    { given: "spectral:oas", want: [CONTACT] },
    { given: "ebnf-openapi:recommended", want: [CONTACT, TIMESTAMP] },
    { given: "[spectral:oas, ebnf-openapi:recommended]", want: [CONTACT, TIMESTAMP] },
    { given: "[[spectral:oas, off], ebnf-openapi:recommended]", want: [TIMESTAMP] },
    { given: "[./quiet.yaml, [ebnf-openapi:recommended, recommended]]", want: [TIMESTAMP] },
    { given: "[[ebnf-openapi:recommended, off], ./title.json]", want: [TITLE] },
    { given: "[[ebnf-openapi:recommended, off]]\nrules: { timestamp-format: true }", want: [TIMESTAMP] },
    { given: "ebnf-openapi:recommended\nrules: { info-contact: off, timestamp-format: off }", want: [] },
    { given: "[spectral:recommended, spectral:oas]", want: [CONTACT, "ruleset-skipped .spectral.yaml:1"] },
    { given: "[spectral:oas, spectral:asyncapi, spectral:arazzo]", want: [CONTACT] },
    { given: "[title.json, quiet.yaml]", want: [TITLE] },
  ])("$given", async ({ given, want }) => {
    const files = {
      ".spectral.yaml": `extends: ${given}`,
      "quiet.yaml": "extends: spectral:oas\nrules: { info-contact: off }",
      "title.json": '{"rules": {"title": {"given": "$.info.title", "then": {"function": "falsy"}}}}',
    };
    expect(await found(files)).toEqual(want);
  });

  test("all switches on the rules that are not recommended", async () => {
    const files = { "r.yaml": "extends: [[ebnf-openapi:recommended, all]]" };
    expect(await found(files)).toContain("info-license api.yaml:2");
  });

  test.each([
    { name: "YAML", main: "index.yaml", text: titleRule() },
    {
      name: "a script",
      main: "index.js",
      text: `const falsy = ${FLAGS}; module.exports = { ${SCRIPT_RULES} };`,
    },
  ])("an npm package in $name", async ({ main, text }) => {
    const { path } = scratch({
      "node_modules/@team/style/package.json": JSON.stringify({ main }),
      [`node_modules/@team/style/${main}`]: text,
      ".spectral.yaml": "extends: '@team/style'",
    });
    expect(await found({}, { ruleset: path(".spectral.yaml"), host: createHost() })).toEqual([TITLE]);
  });
});

describe("rulesets as people write them", () => {
  test.each([
    {
      name: "an ES module",
      given: {
        "r.mjs": `import { falsy } from "@stoplight/spectral-functions";
          import { oas } from "@stoplight/spectral-rulesets";
          import { DiagnosticSeverity } from "@stoplight/types";
          export const level = DiagnosticSeverity.Error;
          export default { extends: [oas], ${SCRIPT_RULES} };`,
      },
      want: [CONTACT, TITLE],
    },
    {
      name: "CommonJS in several files",
      given: {
        "r.cjs": `const { falsy } = require("./lib"); module.exports = { extends: "ebnf-openapi:recommended", ${SCRIPT_RULES} };`,
        "lib/index.js": `exports.falsy = () => [require("../words.json")];`,
        "words.json": '{ "message": "No." }',
      },
      want: [CONTACT, TIMESTAMP, TITLE],
    },
    {
      name: "ours imported by its name",
      given: { "r.js": 'import ours from "ebnf-openapi:recommended"; export default { extends: [ours] };' },
      want: [CONTACT, TIMESTAMP],
    },
    {
      name: "a custom function",
      given: {
        "r.yaml": `functions: [mine]\n${titleRule("mine")}`,
        "functions/mine.js": `import { createRulesetFunction } from "@stoplight/spectral-core";
          export default createRulesetFunction({ input: { type: "string" }, options: null }, ${FLAGS});`,
      },
      want: [TITLE],
    },
    {
      name: "an async CommonJS function in a folder of its own",
      given: {
        "r.yaml": `functionsDir: checks\nfunctions: [mine]\n${titleRule("mine")}`,
        "checks/mine.js": `module.exports = async ${FLAGS};`,
      },
      want: [TITLE],
    },
    {
      name: "aliases, formats and parser options",
      given: {
        "r.yaml": `parserOptions: { duplicateKeys: warn, incompatibleValues: off }
aliases:
  Title: { targets: [{ formats: [oas3.0], given: [$.info.title] }] }
rules:
  title: { given: "#Title", formats: [oas3.0], then: { function: falsy } }
  other: { given: $.info, formats: [oas3_1, json-schema-2020-12], then: { function: falsy } }`,
      },
      want: [TITLE],
    },
    {
      name: "an override for the file",
      given: {
        "r.yaml": `extends: spectral:oas
overrides:
  - { files: [api.yaml], extends: [ebnf-openapi:recommended], rules: { info-contact: off } }
  - { files: [other.yaml], rules: { timestamp-format: off } }`,
      },
      want: [TIMESTAMP],
    },
    {
      name: "an override for a pointer",
      given: {
        "r.yaml": `extends: ebnf-openapi:recommended
overrides:
  - files: ["**#/components/schemas/letter"]
    rules: { timestamp-format: off, info-contact: off }`,
      },
      want: [CONTACT],
    },
    {
      name: "Spectral 5's except and rule names",
      given: {
        "r.yaml":
          'extends: spectral:oas\nrules: { operation-2xx-response: off }\nexcept: { "#/info": [info-contact] }',
      },
      want: [],
    },
  ])("$name", async ({ given, want }) => {
    expect(await found(given)).toEqual(want);
  });
});

describe("a broken ruleset is an error at its line", () => {
  const rule = (body: string) => ({ "r.yaml": `rules:\n  mine:\n    ${body.replaceAll("\n", "\n    ")}` });
  test.each([
    { given: { "r.yaml": "\nrulez: a: b" }, want: "yaml-syntax r.yaml:2", says: "" },
    { given: { "r.yaml": "" }, want: "r.yaml:1", says: "is a map" },
    { given: { "r.yaml": "extends: spectral:oas\nrule: {}" }, want: "r.yaml:2", says: "`rules`" },
    {
      given: { "r.yaml": "extends:\n  - spectral:oas\n  - ./gone.yaml" },
      want: "r.yaml:3",
      says: "gone.yaml",
    },
    { given: { "r.yaml": "\nextends: spectral:oaz" }, want: "r.yaml:2", says: "`spectral:oas`" },
    { given: { "r.yaml": "extends:\n  - [spectral:oas, some]" }, want: "r.yaml:2", says: "`all`" },
    {
      given: { "r.yaml": "extends: b.yaml", "b.yaml": "\nextends: r.yaml" },
      want: "b.yaml:2",
      says: "itself",
    },
    {
      given: { "r.yaml": "extends: b.yaml", "b.yaml": "rules:\n  gone: off" },
      want: "b.yaml:2",
      says: "gone",
    },
    {
      given: { "r.yaml": "extends: spectral:oas\nrules:\n  info-contct: off" },
      want: "r.yaml:3",
      says: "`info-contact`",
    },
    {
      given: { "r.yaml": "extends: spectral:oas\noverrides:\n  - files: ['*']\n    rules: { gone: off }" },
      want: "r.yaml:4",
      says: "gone",
    },
    { given: rule("given: $\nthen: { function: truthi }"), want: "r.yaml:4", says: "`truthy`" },
    { given: rule("given: $\nthen: { function: truthy }\nseverity: loud"), want: "r.yaml:5", says: "warn" },
    { given: rule("given: $\nformats: [oas4]"), want: "r.yaml:4", says: "oas4" },
    {
      given: rule("given: $\nthen:\n  function: casing\n  functionOptions: { type: wavy }"),
      want: "r.yaml:6",
      says: "camel",
    },
    {
      given: rule("given: $\nthen: { function: pattern, functionOptions: { match: '(' } }"),
      want: "r.yaml:4",
      says: "regular",
    },
    { given: rule("then: { function: truthy }\ngiven: '#Gone'"), want: "r.yaml:4", says: "Gone" },
    {
      given: rule("then: { function: truthy }\ngiven: $..[?(@.match(/a/))]"),
      want: "r.yaml:4",
      says: "`mine`",
    },
    { given: { "r.yaml": "rules: {}\nfunctions: [gone]" }, want: "r.yaml:2", says: "gone.js" },
    {
      given: { "r.yaml": "functions: [f]", "functions/f.js": "\nexport default (;" },
      want: "f.js:2",
      says: "token",
    },
    { given: { "r.js": "\nimport a from './gone.js';\nexport default a;" }, want: "r.js:2", says: "gone.js" },
    {
      given: { "r.js": "\nimport a from 'not-installed';\nexport default a;" },
      want: "r.js:2",
      says: "not-installed",
    },
    { given: { "r.js": "\nexport default { rules: gone };" }, want: "r.js:2", says: "gone" },
    {
      given: { "r.js": "export default { rules: {\n  mine: { given: '$' } } };" },
      want: "r.js:2",
      says: "then",
    },
  ])("$want: $says", async ({ given, want, says }) => {
    const { name, findings } = await lint(SPEC, given).catch((error) => error);
    expect(name).toBe("CannotRun");
    expect(findings.map(atLine)).toEqual([want.includes(" ") ? want : `ruleset-invalid ${want}`]);
    expect(findings[0].message + findings[0].remedy).toContain(says);
  });
});

test.each([
  { name: "throws", given: '() => { throw new Error("Oops"); }' },
  { name: "rejects", given: 'async () => { throw new Error("Oops"); }' },
  { name: "returns no list", given: '() => "Oops"' },
])("a function that $name is an error that names its rule", async ({ given }) => {
  const findings = await lint(SPEC, {
    "r.yaml": `functions: [mine]\n${titleRule("mine")}`,
    "functions/mine.js": `export default ${given};`,
  });
  expect(findings).toMatchObject([
    { code: "rule-failed", severity: "error", message: expect.stringContaining("`title`") },
  ]);
});

test("a remote ruleset and its function are fetched only when that is allowed", async () => {
  const requests: string[] = [];
  const server = createServer(({ url }, response) => {
    requests.push(url!);
    response.end(url === "/style" ? `functions: [mine]\n${titleRule("mine")}` : `export default ${FLAGS};`);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const base = `http://127.0.0.1:${(server.address() as any).port}`;
  const byExtends = { "r.yaml": `extends: ${base}/style` };
  const byImport = { "r.js": `import falsy from "${base}/f.js"; export default { ${SCRIPT_RULES} };` };

  for (const files of [byExtends, byImport]) {
    await expect(found(files)).rejects.toMatchObject({
      findings: [{ remedy: expect.stringContaining("--allow-remote") }],
    });
  }
  await expect(found({}, { ruleset: `${base}/style` })).rejects.toThrow("--allow-remote");
  expect(requests).toEqual([]);

  for (const files of [byExtends, byImport])
    expect(await found(files, { allowRemote: true })).toEqual([TITLE]);
  expect(requests).toEqual(["/style", "/functions/mine.js", "/f.js"]);
});
