import { isAbsolute, join } from "node:path";
import { RULESET_NAMES } from "../../lint/ruleset-names.js";
import type { Project } from "../project.js";
import { readInput } from "./inputs.js";

/**
 * The path of the ruleset that a flag or the config names, else of the first file that has one of Spectral's
 * default names.
 */
export async function findRuleset({ ruleset, folder, host }: Project): Promise<string | undefined> {
  if (ruleset) {
    if (isAbsolute(ruleset.path)) await readInput(ruleset, host);
    return ruleset.path;
  }
  for (const name of RULESET_NAMES) {
    const { value, findings } = await host.read(join(folder, name));
    if (value || findings.length > 0) return join(folder, name);
  }
  return undefined;
}
