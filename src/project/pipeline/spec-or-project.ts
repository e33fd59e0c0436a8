import type { Compiled } from "../../emit/compile.js";
import { applyBaseline } from "../baseline/match.js";
import type { Project } from "../project.js";
import { buildProject, loadSpecFile, type Outcome, type PipelineOptions } from "./pipeline.js";

/** The spec that a command's argument names or, without one, the project built but not linted. */
export async function specOrProject(
  file: string | undefined,
  project: Project,
  { plainForms }: Pick<PipelineOptions, "plainForms"> = {},
): Promise<Outcome & Partial<Pick<Compiled, "componentNames" | "schemaless" | "requestRules">>> {
  if (file !== undefined) return loadSpecFile(file, project);
  const built = await buildProject(project, { through: "merge", plainForms });
  const { findings } = await applyBaseline([{ findings: built.findings, complete: false }], project);
  return { ...built, findings };
}
