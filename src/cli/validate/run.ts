import { resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import { hasError, type Finding } from "../../findings/finding.js";
import { readStandardInput } from "../../io/read.js";
import { timed } from "../../io/timing.js";
import { readInput } from "../../project/config/inputs.js";
import { applySeverity, breaksSpec } from "../../project/config/severity.js";
import { loadSpecFile } from "../../project/pipeline/pipeline.js";
import { specOrProject } from "../../project/pipeline/spec-or-project.js";
import { loadProject, type Project } from "../../project/project.js";
import type { BodyChoice } from "../../validate/body.js";
import { findPayloadSchema } from "../../validate/target.js";
import { payloadValidator } from "../../validate/validate.js";
import type { ProjectFlags, ReportFlags } from "../options.js";
import { report } from "../report.js";
import { counted, say } from "../terminal.js";

export interface ValidateFlags extends ProjectFlags, ReportFlags, BodyChoice {
  readonly spec?: string;
  readonly dictionary?: readonly string[];
}

const STANDARD_INPUT = "<stdin>";

export async function validate(rule: string, files: readonly string[], flags: ValidateFlags): Promise<void> {
  const project = await loadProject({ ...flags, dictionaries: flags.dictionary });
  const { value: spec, findings: faults, ...rules } = await specToCheckAgainst(project, flags);
  if (!spec) {
    report(faults.filter(breaksSpec), flags);
    return say("No payload can be checked until these are mended.");
  }
  const check = payloadValidator(spec, findPayloadSchema(spec.root, rule, rules, flags));
  const results: Finding[][] = [];
  for (const file of new Set(files)) {
    const { value: source, findings } = await (file === "-"
      ? readStandardInput(STANDARD_INPUT)
      : readInput({ path: resolve(file), role: "file" }));
    results.push([...findings, ...(source ? await timed("validate", () => check(source)) : [])]);
  }
  report(applySeverity(results.flat(), project.config.severity), flags);
  const valid = results.filter((findings) => !hasError(findings)).length;
  say(`Valid: ${valid} of ${counted(results.length, "payload")}.`);
}

/**
 * The spec to validate against. The config's overlays are the project's, so `--spec` gets only those of
 * `--overlay`.
 */
function specToCheckAgainst(
  project: Project,
  { spec, overlay }: ValidateFlags,
): ReturnType<typeof specOrProject> {
  if (spec !== undefined) return loadSpecFile(spec, project, { overlays: overlay ? project.overlays : [] });
  if (project.dictionaries.length > 0 || project.traced)
    return specOrProject(undefined, project, { plainForms: true });
  throw new CannotRun(
    "There is no config here that names a dictionary. Name one with --dictionary FILE, or an OpenAPI file with --spec FILE.",
  );
}
