import type { Compiled } from "../../emit/compile.js";
import { canonical } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { OPENAPI_3, versionOf } from "../../spec/version.js";
import type { Project } from "../project.js";
import { conclude, type Outcome } from "./pipeline.js";
import { compileStage, mergeStage, readAll, readSpec, reshapedCopy, reshapeStage } from "./stages.js";

/** The project's dictionary, compiled, if `generate` writes just this spec from it. */
async function compiledBehind({ root }: Spec, project: Project): Promise<Compiled | undefined> {
  if (project.dictionaries.length === 0 || "swagger" in root) return undefined;
  const sources = (await readAll(project.dictionaries, project)).value.map(({ source }) => source);
  const { value: compiled } = await compileStage(sources, { ...project, version: versionOf(root) });
  return compiled && canonical(await reshapedCopy(compiled)) === canonical(root) ? compiled : undefined;
}

/**
 * What `merge` does, which needs no meaning of a spec, and so takes Swagger 2.0 too. Overlays address the
 * plain forms, so for the output of `generate` it goes back to those.
 */
export async function mergeSpecFile(file: string, project: Project): Promise<Outcome> {
  const overlays = await readAll(project.overlays, project);
  const checkedBy = overlays.value.length > 0 ? "overlays" : undefined;
  const loaded = await readSpec(file, project, { versions: ["2.0", ...OPENAPI_3], checkedBy });
  const compiled = loaded.value && (await compiledBehind(loaded.value, project));
  const merged = loaded.value && (await mergeStage(compiled?.spec ?? loaded.value, overlays.value, project));
  if (merged && compiled) await reshapeStage(merged.value, compiled);
  return conclude(merged?.value, [loaded.findings, overlays.findings, merged?.findings ?? []], project);
}
