import fs from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { positionAt } from "../../src/findings/source.js";
import { packagePath } from "../../src/io/package-folder.js";
import { readDocument } from "../../src/json/read.js";
import { parseConfig } from "../../src/project/config/config.js";
import { loadProject } from "../../src/project/project.js";
import { readFrom } from "../overlay/support.js";

const sourceOf = (text) => ({ path: "/ebnf-openapi.yaml", text });
const schema = JSON.parse(fs.readFileSync(packagePath("config.schema.json"), "utf8"));
const editorAccepts = (text) =>
  new Ajv({ allowUnionTypes: true }).validate(schema, readDocument(sourceOf(text)).value!.root);

function faultsOf(text) {
  try {
    parseConfig(sourceOf(text));
    return [];
  } catch (error: any) {
    return error.findings.map(
      ({ span, message, remedy }) => `${positionAt(span.source, span.start).line + 1}: ${message} ${remedy}`,
    );
  }
}

const EVERY_KEY = `
dictionary: [a.ebnf, b.ebnf]
overlays: [builtin:webhooks, docs.yaml]
ruleset: rules.yaml
output: out.json
openapi: "3.1"
info: { title: Shop, version: "1", contact: { name: Team }, license: { name: MIT }, x-logo: { url: a.png } }
servers: [{ url: "https://{region}.example.com", variables: { region: { default: eu, enum: [eu, us] } } }]
fieldCase: snake
closed: true
describeFrom: annotations
tokens: { limit: 3 }
severity: { duplicate-rule: error, undefined-rule: warn, operation-tags: off, our-own-rule: hint }
postman: { name: Shop, folderStrategy: tags }
`;

test("every key is accepted, by the tool and by editors", () => {
  expect([faultsOf(EVERY_KEY), editorAccepts(EVERY_KEY)]).toEqual([[], true]);
});

test.each([
  { given: "", want: {} },
  { given: "# nothing yet\n", want: {} },
  { given: "overlays:\ninfo:\n  title:\n", want: { info: {} } },
  { given: "openapi: 3.0", want: { openapi: "3.0" } },
  { given: "info: { version: 2.20 }", want: { info: { version: "2.20" } } },
])("$given is read as $want", ({ given, want }) => {
  expect(parseConfig(sourceOf(given)).value.root).toEqual(want);
});

test.each([
  { given: "closed: true\noverlay: [a.yaml]", want: /^2: Unknown key `overlay`\. Did you mean `overlays`\?/ },
  { given: "field_case: snake", want: /Did you mean `fieldCase`/ },
  { given: "title: Shop", want: /Move it under `info`/ },
  {
    given: "constructor: 1",
    want: /Unknown key `constructor`\. The keys here are dictionary, language, overlays/,
  },
  { given: "info:\n  titel: Shop", want: /^2: Unknown key `titel` in `info`\. Did you mean `title`/ },
  {
    given: "info: { title: 2024 }",
    want: /`info.title` must be text, but is a number\. Put the value in quotes/,
  },
  { given: "overlays: a.yaml", want: /`overlays` must be a list, but is text/ },
  {
    given: "overlays:\n  - a.yaml\n  - builtin: webhooks",
    want: /^3: `overlays\[1\]` must be text.*no space/,
  },
  { given: "dictionary: []", want: /`dictionary` is empty/ },
  { given: "servers:\n  - description: Live", want: /^2: `servers\[0\]` has no `url`/ },
  { given: "openapi: 2.0", want: /`openapi` cannot be `2.0`\. It takes one of 3\.0, 3\.1/ },
  { given: "fieldCase: snake_case", want: /Did you mean `snake`/ },
  { given: "closed: yes", want: /`closed` must be true or false/ },
  { given: "severity: { duplicate-rule: warning }", want: /Did you mean `warn`/ },
  { given: "postman: { folderStrategy: flat }", want: /one of none, tags, paths/ },
  { given: "- a.ebnf", want: /The file must be a map of keys, but is a list/ },
])("$given is refused, by editors too", ({ given, want }) => {
  expect(faultsOf(given)).toEqual([expect.stringMatching(want)]);
  expect(editorAccepts(given)).toBe(false);
});

test.each([
  { given: "syntax: warn", want: /`syntax` cannot be lowered/ },
  { given: "rule-failed: off", want: /`rule-failed` cannot be lowered/ },
  { given: "unresolved-ref: off", want: /`unresolved-ref` cannot be lowered/ },
])("the severity $given is refused", ({ given, want }) => {
  expect(faultsOf(`severity:\n  ${given}`)).toEqual([expect.stringMatching(want)]);
});

test("a severity for what is nearly a code is refused, unless it may be a rule of one's own", async () => {
  const load = (files) =>
    loadProject({
      cwd: "/project",
      read: readFrom({ "ebnf-openapi.yaml": "severity: { duplicate-rules: error }", ...files }),
    });
  await expect(load({})).rejects.toMatchObject({ findings: [{ remedy: "Did you mean `duplicate-rule`?" }] });
  expect((await load({ ".spectral.yaml": "rules: {}" })).config.severity).toEqual({
    "duplicate-rules": "error",
  });
});

test("every fault is reported in one run", () => {
  expect(faultsOf("closed: 1\noutputs: a\nopenapi: 4").map((fault) => fault[0])).toEqual(["1", "2", "3"]);
});
