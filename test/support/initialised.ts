import fs from "node:fs";
import { delimiter } from "node:path";
import { CLI } from "./bundle.js";
import { scratch } from "./scratch.js";

/** Make as from a shell, though the tests themselves may run under make. */
export const MAKE_ENV = { MAKEFLAGS: undefined, MAKELEVEL: undefined, DICTIONARY: undefined };

/** A PATH whose `npx` runs the project's program at once. Starting npm takes longer than most commands do. */
function withQuickNpx(projectFolder: string) {
  const tools = scratch({ npx: `#!/bin/sh\nexec "${projectFolder}/node_modules/.bin/$@"\n` });
  fs.chmodSync(tools.path("npx"), 0o755);
  return tools.folder + delimiter + process.env.PATH;
}

/** A scratch folder with the CLI where npm would install it, after `init` with these arguments. */
export async function initialised(files = {}, args: string[] = []) {
  const project = scratch(files);
  fs.mkdirSync(project.path("node_modules/.bin"), { recursive: true });
  fs.symlinkSync(CLI, project.path("node_modules/.bin/ebnf-openapi"));
  const init = await project.run(["init", ...args]);
  const make = (targets: string[], env = {}) =>
    project.exec("make", targets, { env: { ...MAKE_ENV, ...env } });
  const PATH = withQuickNpx(project.folder);
  const exec: typeof project.exec = (program, words, options) =>
    project.exec(program, words, { ...options, env: { PATH, ...options?.env } });
  return { ...project, init, make, exec };
}
