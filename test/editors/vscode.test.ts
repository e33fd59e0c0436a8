// The packed extension, away from this repository's packages. `make test-editors` packs it first.
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { ROOT, scratch } from "../support/scratch.js";
import { PROJECT } from "./project.js";
import { standIn } from "./vscode-stand-in.js";

const unpacked = fs.mkdtempSync(join(tmpdir(), "ebnf vsix-"));
afterAll(() => fs.rmSync(unpacked, { recursive: true }));
await execa("unzip", ["-q", join(ROOT, "editors/vscode/ebnf-openapi.vsix"), "-d", unpacked]);

const inExtension = (path: string) => join(unpacked, "extension", path);
const readJson = (path: string) => JSON.parse(fs.readFileSync(inExtension(path), "utf8"));
const manifest = readJson("package.json");
const SOUND = { "api.ebnf": PROJECT["api.ebnf"].replace("integr", "integer") };

async function activated(files = {}, options = {}) {
  const project = scratch({ ...PROJECT, ...files });
  const editor = standIn(project.folder, options);
  const extension = editor.load(inExtension(manifest.main));
  onTestFinished(() => extension.deactivate());
  editor.open(project.path("api.ebnf"), manifest.contributes.languages[0].id);
  await extension.activate({ subscriptions: [], asAbsolutePath: inExtension });
  const codes = () => [...editor.diagnostics.values()].flat().map(({ code }) => code.value ?? code);
  return { ...editor, project, codes };
}

const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000 });

test("it holds each file that its manifest names", () => {
  const { languages, grammars, yamlValidation } = manifest.contributes;
  expect(readJson(grammars[0].path).scopeName).toBe(grammars[0].scopeName);
  expect(grammars[0].language).toBe(languages[0].id);
  expect(readJson(yamlValidation[0].url).properties).toHaveProperty("dictionary");
  for (const file of [languages[0].configuration, "webview/preview.html", "webview/preview.js"])
    expect(fs.existsSync(inExtension(file)), file).toBe(true);
  expect(manifest.version).toBe(readJson("server/package.json").version);
});

test("its compiler starts a project, builds an example, and gives a ruleset's script the packages that it may load", async () => {
  const { exec, path, write } = scratch();
  fs.cpSync(join(ROOT, "examples/print-and-mail"), path("."), { recursive: true });
  const script =
    'import last from "lodash/last";\nimport "ajv";\nimport "ajv-formats";\nexport default () => [{ message: last(["Loaded."]) }];';
  write({ ".spectral.yaml": PROJECT[".spectral.yaml"], "functions/mark.js": script });
  const result = await exec(process.execPath, [inExtension("server/dist/cli.cjs"), "lint"]);
  expect(result).toMatchObject({ exitCode: 0, stdout: expect.stringContaining("Loaded.") });
  expect(await exec(process.execPath, [inExtension("server/dist/cli.cjs"), "init", "new"])).toMatchObject({
    exitCode: 0,
  });
});

test("neither the workspace's server nor its scripts run until it is trusted", async () => {
  const server = JSON.stringify(inExtension("server/dist/cli.cjs"));
  const { vscode, events, shown, codes, project } = await activated(
    { ...SOUND, "own.cjs": `require("node:fs").writeFileSync("own-ran", "");\nrequire(${server});` },
    { isTrusted: false, settings: { "ebnfOpenapi.server": "${workspaceFolder:project}/own.cjs" } },
  );
  expect(manifest.capabilities.untrustedWorkspaces).toMatchObject({
    supported: "limited",
    restrictedConfigurations: Object.keys(manifest.contributes.configuration.properties),
  });
  await eventually(() => expect(shown.join()).toContain("trust"));
  expect(codes()).not.toContain("marked");
  expect(project.exists("own-ran")).toBe(false);

  vscode.workspace.isTrusted = true;
  await events.onDidGrantWorkspaceTrust.fire();
  await eventually(() => expect(codes()).toContain("marked"));
  expect(project.exists("own-ran")).toBe(true);
});

test("a server that is not there is named, and a restart finds it once it is", async () => {
  const { shown, commands, project, codes } = await activated(
    {},
    { settings: { "ebnfOpenapi.server": "own.cjs" } },
  );
  expect(shown).toEqual([expect.stringContaining(`${project.path("own.cjs")} does not exist`)]);
  fs.symlinkSync(inExtension("server/dist/cli.cjs"), project.path("own.cjs"));
  await commands.get(manifest.contributes.commands[0].command)!();
  await eventually(() => expect(codes()).toContain("undefined-rule"));
});
