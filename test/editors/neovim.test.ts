import fs from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { CLI } from "../support/bundle.js";
import { ROOT, scratch } from "../support/scratch.js";
import { PROJECT } from "./project.js";

const SET_UP = /```lua\n(.*?)```/s.exec(fs.readFileSync(join(ROOT, "docs/editors.md"), "utf8"))![1]!;

test.each([
  ["work/my-api", true, "ebnf-openapi.yaml"],
  ["work/a stranger's, api", false, "ebnf-openapi.yml"],
])("Neovim, with the manual's set-up, in ~/%s", async (name, isTrusted, config) => {
  const home = scratch({ "init.lua": SET_UP });
  const inProject = (file: string) => join(name, file);
  home.write(Object.fromEntries(Object.entries(PROJECT).map(([file, text]) => [inProject(file), text])));
  fs.renameSync(home.path(inProject("ebnf-openapi.yaml")), home.path(inProject(config)));
  home.write({
    [inProject("node_modules/.bin/ebnf-openapi")]: `#!/bin/sh\ntouch ~/own-ran\nexec ebnf-openapi "$@"\n`,
  });
  fs.chmodSync(home.path(inProject("node_modules/.bin/ebnf-openapi")), 0o755);
  fs.mkdirSync(home.path("bin"));
  fs.symlinkSync(CLI, home.path("bin/ebnf-openapi"));

  const script = `lua dofile(${JSON.stringify(join(import.meta.dirname, "drive-neovim.lua"))})`;
  const { exitCode, message } = await home.exec(
    "nvim",
    ["--headless", "-n", "-u", home.path("init.lua"), "-c", script],
    {
      cwd: home.path(name),
      stdin: "ignore",
      timeout: 110_000,
      extendEnv: false,
      env: { HOME: home.folder, PATH: home.path("bin") + delimiter + process.env.PATH },
    },
  );
  expect(exitCode, message).toBe(0);

  expect(JSON.parse(home.read(inProject("seen.json")))).toEqual({
    finding: { line: 2, column: 33, message: expect.stringContaining("integr") },
    hover: expect.stringMatching(/Who gets the letter\..*"name"/s),
    definition: { file: "people.ebnf", line: 2 },
    completed: "addressee",
    overlayFinding: expect.objectContaining({ line: 4 }),
    scriptRan: isTrusted,
    servers: 1,
  });
  expect(home.read(inProject("api.ebnf"))).toContain("letter = to: addressee + pages: integer ;");
  expect(home.read(inProject("people.ebnf"))).toContain("addressee = name: string ;");
  expect(home.exists("own-ran")).toBe(isTrusted);
});
