// The tools that we compare against. They have a package of their own, installed on first use.
import { execFileSync } from "node:child_process";

import { join } from "node:path";
import { fileURLToPath } from "node:url";

const INSTALL = fileURLToPath(new URL("../scripts/install.js", import.meta.url));
export const PEERS_FOLDER = fileURLToPath(new URL("peers", import.meta.url));

/** With this environment no peer reports its use or looks for updates. */
export const PEER_ENV = {
  ...process.env,
  REDOCLY_TELEMETRY: "off",
  REDOCLY_SUPPRESS_UPDATE_NOTICE: "true",
  SCARF_ANALYTICS: "false",
  DO_NOT_TRACK: "1",
  NO_COLOR: "1",
};

/** The script behind `spectral`, `redocly`, `tsp`, `openapi-typescript` or `tsc`, to run with Node. */
export function peer(command) {
  const script = join(PEERS_FOLDER, "node_modules", ".bin", command);
  execFileSync(process.execPath, [INSTALL, PEERS_FOLDER], { env: PEER_ENV, stdio: [0, 2, 2] });
  return script;
}
