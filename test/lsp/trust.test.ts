import { expect, test } from "vitest";
import { QUIET, startEditor } from "./editor.js";

const API =
  "(* Order.\n   Endpoint: POST /orders\n   Places it. *)\norder = note: string ;\nspare = string ;\n";
const UNUSED = "oas3-unused-component:5 spare";
/** Leaves a file behind, and prints in each way that there is. */
const TRACE = `const fs = require("fs"); fs.writeFileSync(__dirname + "/ran", "");
console.log("noise"); process.stdout.write("noise"); fs.writeSync(1, "noise");`;
const PLUGIN = `${TRACE} module.exports = () => ({ id: "own" });`;

const SCRIPTED: { what: string; files: Record<string, string>; trace?: string; config?: string }[] = [
  {
    what: "a function",
    trace: "functions/ran",
    files: {
      ".spectral.yaml":
        "extends: spectral:oas\nfunctions: [own]\nrules: { own: { given: $, then: { function: own } } }",
      "functions/own.js": `${TRACE} module.exports = () => [];`,
    },
  },
  {
    what: "a ruleset in JavaScript",
    files: { ".spectral.js": `${TRACE} module.exports = { extends: ["spectral:oas"] };` },
  },
  {
    what: "an extended script",
    files: {
      ".spectral.yaml": "extends: [spectral:oas, ./base.js]\nrules: { own: off }",
      "base.js": `${TRACE} module.exports = { rules: { own: { given: "$", then: { function: () => [] } } } };`,
    },
  },
  {
    what: "a Redocly plugin",
    config: "redocly: redocly.yaml",
    files: { "redocly.yaml": "plugins: [./own.cjs]", "own.cjs": PLUGIN },
  },
  {
    what: "a plugin in Redocly's default place",
    config: "redocly: spec",
    trace: "@theme/ran",
    files: { "@theme/plugin.js": PLUGIN },
  },
];

const filesWith = (files: object, config = "") => ({
  "ebnf-openapi.yaml": `dictionary: api.ebnf\n${QUIET}${config}`,
  "api.ebnf": API,
  ...files,
});

test.each(SCRIPTED)(
  "$what runs only where the workspace is trusted",
  async ({ files, trace = "ran", config }) => {
    for (const trusted of [false, true]) {
      const editor = await startEditor(filesWith(files, config), trusted ? { trusted } : {});
      editor.type("api.ebnf");
      await editor.shown("api.ebnf").toContain(UNUSED);
      editor.type("api.ebnf", API.replace("spare", "other"));
      await editor.shown("api.ebnf").toContain(UNUSED.replace("spare", "other"));
      expect(editor.exists(trace)).toBe(trusted);
      expect(editor.messages).toEqual(trusted ? [] : [expect.stringContaining("not trusted")]);
      expect(editor.printed.stdout).not.toContain("noise");
    }
  },
);

test.each([false, true])(
  "a JSONPath filter is a script too, and the other rules run; trusted: %s",
  async (trusted) => {
    const ruleset = `aliases: { Filtered: ["$.paths[?(@.post)]"] }
rules:
  plain: { given: $.paths.*, then: { field: get, function: truthy } }
  filter: { given: "$.paths[?(@.post)]", then: { field: get, function: truthy } }
  alias: { given: "#Filtered", then: { field: get, function: truthy } }
  field: { given: $.paths, then: { field: "$[?(@.post)]", function: falsy } }`;
    const editor = await startEditor(filesWith({ ".spectral.yaml": ruleset }), { trusted });
    editor.type("api.ebnf");
    const codes = () =>
      editor
        .findings("api.ebnf")
        ?.map((one) => one.split(":")[0])
        .sort();
    await editor.eventually(codes).toEqual(trusted ? ["alias", "field", "filter", "plain"] : ["plain"]);
  },
);

test("a script that ends its process is reported, and the server goes on", async () => {
  const editor = await startEditor(filesWith({ ".spectral.js": "process.exit(3);" }), { trusted: true });
  editor.type("api.ebnf");
  await editor.eventually(() => editor.messages).toEqual([expect.stringContaining("Lint ended")]);
  editor.write({ ".spectral.js": 'module.exports = { extends: ["spectral:oas"] };' });
  await editor.shown("api.ebnf").toContain(UNUSED);
});

test("a remote ruleset is a finding, and is not fetched", async () => {
  const editor = await startEditor(
    filesWith({ ".spectral.yaml": "extends: [https://rules.invalid/a.yaml]" }),
    { trusted: true },
  );
  editor.type("api.ebnf");
  await editor.shown(".spectral.yaml").toEqual(["ruleset-invalid:1 https://rules.invalid/a.yaml"]);
  expect(editor.printed.stdout).toContain("was not fetched");
});
