import { resolve } from "node:path";
import type { Staged } from "../../findings/finding.js";
import { timed } from "../../io/timing.js";
import { joinSpecs, type JoinInput } from "../../join/join.js";
import type { JsonObject } from "../../json/json.js";
import { convertTo31 } from "../../overlay/convert.js";
import { applySeverity } from "../config/severity.js";
import type { Project } from "../project.js";
import { loadSpecFile } from "./pipeline.js";
/**
 * Loads several spec files and joins them into one. `prefixes` has each file's prefix, keyed by its absolute
 * path.
 */
export async function joinFiles(
  files: readonly string[],
  prefixes: ReadonlyMap<string, string>,
  project: Project,
): Promise<Staged<{ root: JsonObject } | undefined>> {
  const inputs: JoinInput[] = [];
  const loaded = [];
  for (const file of files) {
    const { value: spec, findings } = await loadSpecFile(file, project);
    if (spec) inputs.push({ spec, prefix: prefixes.get(resolve(file)) ?? "" });
    loaded.push(findings);
  }
  if (inputs.length < files.length) return { value: undefined, findings: loaded.flat() };
  const { value: root, findings } = await timed("join", () => joinSpecs(inputs, convertTo31));
  return {
    value: root && { root },
    findings: [...loaded.flat(), ...applySeverity(findings, project.config.severity)],
  };
}
