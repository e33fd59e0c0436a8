import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PEERS_FOLDER } from "./peers.js";

export const CLI = join(import.meta.dirname, "../dist/cli.cjs");
/** The folder of real specs, outside this repository. Where it is missing, their rows are left out. */
export const CORPUS = join(import.meta.dirname, "../../shared/corpus");

/** Calls `use` with a new folder of these files, made where TypeSpec can find its libraries. */
export function inFolder(files, use) {
  mkdirSync(join(PEERS_FOLDER, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(PEERS_FOLDER, ".tmp", "run-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The timed job for our own tool: compile api.ebnf, merge the auth overlay, lint, and write. */
export function buildJob(cwd, output, ...more) {
  return {
    script: CLI,
    args: ["build", "api.ebnf", "--overlay", "builtin:auth.tokens", "-o", output, ...more],
    cwd,
  };
}
