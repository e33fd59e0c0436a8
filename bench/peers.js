// The tools that we compare against. They have a package of their own, installed on first use.
import { execFileSync } from "node:child_process";

import { join } from "node:path";
import { fileURLToPath } from "node:url";

const INSTALL = fileURLToPath(new URL("../scripts/install.js", import.meta.url));
export const PEERS_FOLDER = fileURLToPath(new URL("peers", import.meta.url));

/** The environment in which the compared tools send no telemetry and look for no updates. */
export const PEER_ENV = {
  ...process.env,
  REDOCLY_TELEMETRY: "off",
  REDOCLY_SUPPRESS_UPDATE_NOTICE: "true",
  SCARF_ANALYTICS: "false",
  DO_NOT_TRACK: "1",
  NO_COLOR: "1",
};

/** The exit codes of a linter that has done its work, which it has even if it reports an error. */
export const LINTED = [0, 1];

/** Installs a package of the benchmark's if need be, and gives its `node_modules`. */
export function installed(name) {
  const folder = join(import.meta.dirname, name);
  execFileSync(process.execPath, [INSTALL, folder], { env: PEER_ENV, stdio: [0, 2, 2] });
  return join(folder, "node_modules");
}

/** The script behind `spectral`, `redocly`, `tsp`, `openapi-typescript` or `tsc`, to run with Node. */
export function peer(command) {
  return join(installed("peers"), ".bin", command);
}

export function redoclyJob(cwd, spec) {
  return { script: peer("redocly"), args: ["lint", "--format", "stylish", spec], cwd, exits: LINTED };
}
