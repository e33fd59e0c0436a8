import { isAbsolute, join } from "node:path";
import { RULESET_NAMES } from "../../lint/ruleset-names.js";
import type { Project } from "../project.js";
import { readInput } from "./inputs.js";

/** The ruleset that was named, else the first under one of Spectral's file names, else none. */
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
