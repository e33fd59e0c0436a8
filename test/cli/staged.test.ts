import fs from "node:fs";
import { expect, test } from "vitest";
import { CLI } from "../support/bundle.js";
import { labels, scratch } from "../support/scratch.js";
import { CONFIG, DICTIONARY } from "../support/shop.js";

const FAULTY = DICTIONARY.replace("sku + quantity", "sku + quantty");
const PROJECT = {
  "api.ebnf": DICTIONARY,
  "ebnf-openapi.yaml": `${CONFIG}overlays: [docs.yaml]`,
  "docs.yaml": "components: { schemas: { order: { properties: { note: { $ref: note.yaml } } } } }",
  "note.yaml": "type: string",
  ".spectral.yaml": "extends: [./house.yaml]",
  "house.yaml": "rules:\n  titled: { given: $.info, then: { field: title, function: truthy } }",
  "ebnf-openapi.baseline.yaml": "version: 1",
};

/** A repository with the project staged in a subfolder, no commit yet, and the hook installed. */
async function repository() {
  const inFolder = (files) =>
    Object.fromEntries(Object.entries<string>(files).map(([name, text]) => [`the api/${name}`, text]));
  const home = scratch(inFolder(PROJECT));
  await home.git("init", "-q");
  await home.git("add", "-A");
  const hook = `#!/bin/sh\ncd "the api" && exec "${process.execPath}" "${CLI}" lint --staged\n`;
  fs.mkdirSync(home.path(".git/hooks"), { recursive: true });
  fs.writeFileSync(home.path(".git/hooks/pre-commit"), hook, { mode: 0o755 });
  return {
    ...home,
    edit: (files) => home.write(inFolder(files)),
    lint: () => home.run(["lint", "--staged", "-f", "json", "--config", "the api/ebnf-openapi.yaml"]),
    commit: async (...args) => {
      const { exitCode, stderr } = await home.exec("git", ["commit", "-qm", "A commit", ...args]);
      return exitCode === 0 ? "committed" : (/^[\w.]+:\d+/m.exec(stderr)?.[0] ?? stderr);
    },
  };
}

test("a staged fault stops even the first commit, at its line, though the working tree is mended", async () => {
  const { edit, git, commit } = await repository();
  edit({ "api.ebnf": FAULTY });
  await git("add", "-A");
  edit({ "api.ebnf": DICTIONARY });
  expect(await commit()).toBe("api.ebnf:4");
});

test("an unstaged fault stops only the commits that would take it", async () => {
  const { edit, commit } = await repository();
  edit({ "api.ebnf": FAULTY });
  expect(await commit()).toBe("committed");
  edit({ "note.yaml": "type: integer" });
  expect(await commit("-a")).toBe("api.ebnf:4");
  expect(await commit("the api/api.ebnf")).toBe("api.ebnf:4");
  expect(await commit("the api/note.yaml")).toBe("committed");
});

test("the hook works in a linked worktree", async () => {
  const { git, commit, write, exec } = await repository();
  await commit();
  await git("worktree", "add", "-q", "linked");
  write({ "linked/the api/api.ebnf": FAULTY });
  expect((await exec("git", ["-C", "linked", "commit", "-am", "A commit"])).stderr).toMatch(/^api.ebnf:4:/);
});

test("no input is read from the working tree", async () => {
  const { edit, lint, path } = await repository();
  edit(Object.fromEntries(Object.keys(PROJECT).map((name) => [name, "[ broken"])));
  expect(await lint()).toMatchObject({ exitCode: 0, stdout: "[]\n" });
  fs.rmSync(path("the api"), { recursive: true });
  expect(await lint()).toMatchObject({ exitCode: 0, stdout: "[]\n" });
});

test.each([
  { given: "docs.yaml", want: [2, "missing-file ebnf-openapi.yaml:4"] },
  { given: "note.yaml", want: [1, "unresolved-ref docs.yaml:1"] },
])("$given, which was never added, gives $want", async ({ given, want }) => {
  const { git, lint } = await repository();
  await git("rm", "-q", "--cached", `the api/${given}`);
  const { exitCode, stdout } = await lint();
  expect([exitCode, ...labels(stdout)]).toEqual(want);
});
