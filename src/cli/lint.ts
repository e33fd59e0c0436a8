import { Option, type Command } from "commander";
import { baselinePath, baselineText } from "../project/baseline/file.js";
import { applyBaseline, updatedEntries, type Checked } from "../project/baseline/match.js";
import { breaksSpec } from "../project/config/severity.js";
import { lintTargets } from "../project/pipeline/lint-targets.js";
import { loadProject, type Project } from "../project/project.js";
import { addOptions, USUAL, type ProjectFlags, type ReportFlags } from "./options.js";
import { writeOutputs } from "./output.js";
import { withProgress } from "./progress.js";
import { report, sayKnown } from "./report.js";
import { counted, say, shown } from "./terminal.js";

interface LintFlags extends ProjectFlags, ReportFlags {
  readonly staged?: boolean;
  readonly updateBaseline?: boolean;
}

export function addLintCommand(program: Command): void {
  addOptions(program.command("lint"), "overlay", "authOverlay", "openapi", "ruleset", ...USUAL)
    .description("lint the project, or any OpenAPI files, and write no spec")
    .argument("[file...]", "OpenAPI files; none, or the project's own sources, mean the project")
    .option("--staged", "read every file from git's index, as it would be committed")
    .addOption(
      new Option(
        "--update-baseline",
        "record today's findings, so that only new ones are reported",
      ).conflicts("staged"),
    )
    .action(lint);
}

async function lint(files: string[], flags: LintFlags): Promise<void> {
  const read = flags.staged ? await (await import("../io/git.js")).readFromIndex(process.cwd()) : undefined;
  const project = await loadProject({ ...flags, read });
  const checked = await withProgress((onStage) => lintTargets(files, project, onStage));
  if (flags.updateBaseline) return updateBaseline(checked, project, flags);

  const { findings, known } = await applyBaseline(checked, project);
  report(findings, flags);
  sayKnown(known);
  if (findings.length === 0) say(known > 0 ? "No new findings." : "No findings.");
}

async function updateBaseline(
  checked: readonly Checked[],
  project: Project,
  flags: LintFlags,
): Promise<void> {
  const faults = checked.flatMap(({ findings }) => findings).filter(breaksSpec);
  if (!report(faults, flags))
    return say("The baseline is left as it was: it cannot hold errors that stop the build.");
  const entries = await updatedEntries(checked, project);
  const path = baselinePath(project);
  await writeOutputs([{ path, text: baselineText(entries) }]);
  const total = entries.reduce((sum, { count }) => sum + count, 0);
  say(`Wrote ${shown(path)}: ${counted(total, "known finding")}.`);
}
