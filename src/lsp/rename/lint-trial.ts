// Carries a rename into the ruleset and the baseline, which name components to say which findings do not
// count.
import { basename, sep } from "node:path";
import { isCannotRun } from "../../findings/cannot-run.js";
import type { Finding } from "../../findings/finding.js";
import type { ReadSource } from "../../io/host.js";
import { baselinePath, readBaseline } from "../../project/baseline/file.js";
import { applyBaseline } from "../../project/baseline/match.js";
import { findRuleset } from "../../project/config/ruleset.js";
import { buildProject } from "../../project/pipeline/pipeline.js";
import type { Project } from "../../project/project.js";
import { loadRoot, type Analysis, type Root } from "../workspace/analysis.js";
import type { Drafts, NewComponentNames } from "./drafts.js";
import { renamedBaseline } from "./in-baseline.js";
import { RenameRefusal, refuseNewFaults } from "./refusal.js";

interface Linted {
  readonly project: Project;
  readonly findings: readonly Finding[];
  /** The files that only lint has read. */
  readonly rulesets: readonly string[];
}

export async function hasOwnRules(project: Project): Promise<boolean> {
  return project.config.redocly !== undefined || (await findRuleset(project).catch(() => "")) !== undefined;
}

async function lint(root: Root, read: ReadSource, isTrusted: boolean): Promise<Linted> {
  const project = await loadRoot(root, { read, skipScript: isTrusted ? undefined : () => undefined });
  let known = new Set<string>();
  const onStage = (): void => void (known = new Set(project.filesRead));
  const { findings } = await buildProject(project, { through: "lint", onStage }).catch((error: unknown) => {
    // If the ruleset cannot be used here, as with a remote one, the project is built again without lint.
    if (isCannotRun(error)) return buildProject(project, { through: "merge" });
    throw error;
  });
  return { project, findings, rulesets: [...project.filesRead].filter((path) => !known.has(path)) };
}

async function unknownOf({ project, findings }: Linted): Promise<readonly Finding[]> {
  return (await applyBaseline([{ findings, complete: false }], project)).findings;
}

/**
 * Puts the new names into the ruleset and the baseline, and throws a refusal if lint then has more to say.
 * Returns the paths of the ruleset's files.
 */
export async function tryLint(
  { root, reads, project }: Analysis,
  drafts: Drafts,
  names: NewComponentNames,
  isTrusted: boolean,
  onStart: () => void,
): Promise<readonly string[]> {
  const entries = await readBaseline(project).catch((error: unknown) => {
    throw isCannotRun(error) ? new RenameRefusal(`${error.message} Mend it first.`) : error;
  });
  if (entries.length === 0 && !(await hasOwnRules(project))) return [];
  onStart();
  const before = await lint(root, reads.read, isTrusted);
  const isSpec = (file: string): boolean =>
    basename(file).includes("*") || basename(file) === basename(project.output);
  for (const path of before.rulesets.filter((path) => !path.split(sep).includes("node_modules"))) {
    const { value: source } = await reads.read(path);
    if (source) drafts.renameComponentsIn(source, names, isSpec);
  }
  const after = await lint(root, drafts.read, isTrusted);
  const { value: baseline } = await reads.read(baselinePath(project));
  if (baseline)
    drafts.set(baseline, renamedBaseline(baseline, entries, [before.findings, after.findings], names));
  refuseNewFaults(await unknownOf(before), await unknownOf(after));
  return before.rulesets;
}
