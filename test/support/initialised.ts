import fs from "node:fs";
import { CLI } from "./bundle.js";
import { scratch } from "./scratch.js";

/** Make as from a shell, though the tests themselves may run under make. */
export const MAKE_ENV = { MAKEFLAGS: undefined, MAKELEVEL: undefined, DICTIONARY: undefined };

/** A scratch folder with the CLI where npm would install it, after `init` with these arguments. */
export async function initialised(files = {}, args: string[] = []) {
  const project = scratch(files);
  fs.mkdirSync(project.path("node_modules/.bin"), { recursive: true });
  fs.symlinkSync(CLI, project.path("node_modules/.bin/ebnf-openapi"));
  const init = await project.run(["init", ...args]);
  const make = (targets: string[], env = {}) =>
    project.exec("make", targets, { env: { ...MAKE_ENV, ...env } });
  return { ...project, init, make };
}
