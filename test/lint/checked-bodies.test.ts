import { expect, test } from "vitest";
import { draftOf } from "../../src/project/pipeline/draft.js";
import { buildProject } from "../../src/project/pipeline/pipeline.js";
import { lintStage, readAll } from "../../src/project/pipeline/stages.js";
import { loadProject } from "../../src/project/project.js";
import { readFrom } from "../overlay/support.js";
import { built } from "../support/project.js";
import { ROOT } from "../support/scratch.js";

const DICTIONARY = "(* Endpoint: POST /orders *)\norder = sku: string + count: integer ;\n";

test.each(["print-and-mail", "integration-platform"])(
  "passing over the generated examples of %s changes neither the spec nor a finding",
  async (name) => {
    const project = await loadProject({ cwd: `${ROOT}/examples/${name}` });
    const quick = await buildProject(project, { through: "lint" });
    const unlinted = await buildProject(project, { through: "merge" });
    const { usedSchemas } = unlinted;
    const slow = await lintStage(unlinted.value!, project, { documentPath: project.output, usedSchemas });
    expect(JSON.stringify(quick.value!.root)).toBe(JSON.stringify(unlinted.value!.root));
    const told = (findings) => findings.map(({ code, message }) => `${code} ${message}`);
    expect(told(quick.findings)).toEqual(told([...unlinted.findings, ...slow]));
  },
);

test.each([
  { overlay: "builtin:auth.tokens", isPassedOver: true },
  {
    overlay: "builtin:auth.tokens",
    more: "(* Endpoint: POST /auth/tokens/short *)\nask = a: string ;",
    isPassedOver: false,
  },
  {
    overlay: { components: { securitySchemes: { key: { type: "http", scheme: "basic" } } } },
    isPassedOver: true,
  },
  { overlay: { components: { schemas: { order: { maxProperties: 5 } } } }, isPassedOver: false },
  { overlay: { paths: { "/orders": { post: { summary: "Order" } } } }, isPassedOver: false },
  {
    overlay: {
      overlay: "1.0.0",
      info: { title: "a", version: "1" },
      actions: [{ target: "$.info", update: { title: "b" } }],
    },
    isPassedOver: false,
  },
])(
  "lint reads the generated examples if an overlay may change their schemas: %j",
  async ({ overlay, more = "", isPassedOver }) => {
    const config = { dictionary: "api.ebnf", overlays: [typeof overlay === "string" ? overlay : "o.yaml"] };
    const files = { "ebnf-openapi.yaml": config, "api.ebnf": DICTIONARY + more, "o.yaml": overlay };
    const project = await loadProject({ cwd: "/project", read: readFrom(files) });
    const sources = (await readAll(project.dictionaries, project)).value.map(({ source }) => source);
    const { value } = await draftOf(sources, (await readAll(project.overlays, project)).value, project, {});
    expect(value!.checkedBodies.length > 0).toBe(isPassedOver);
  },
);

test("a team's own rule sees the generated examples", async () => {
  const rule = { given: "$.paths..examples[*]", then: { field: "x-reviewed", function: "truthy" } };
  const files = { "api.ebnf": DICTIONARY, ".spectral.yaml": { rules: { reviewed: rule } } };
  const { labels } = await built(files, { ruleset: ".spectral.yaml" }, { through: "lint" });
  expect(labels).toContain("reviewed api.ebnf:2");
});
