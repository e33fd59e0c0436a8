import { resolve } from "node:path";
import type { Finding } from "../../findings/finding.js";
import { fails, inReadingOrder } from "../../findings/verdict.js";
import type { ReadSource } from "../../io/host.js";
import { readFromDisk, readStandardInput } from "../../io/read.js";
import { baselinePath, baselineText } from "../../project/baseline/file.js";
import { applyBaseline, told, updatedEntries, type Checked } from "../../project/baseline/match.js";
import { breaksSpec } from "../../project/config/severity.js";
import { lintTargets } from "../../project/pipeline/lint-targets.js";
import { loadProject, type Project } from "../../project/project.js";
import { notingStale, refuseSources, writeOutputs } from "../output.js";
import { withProgress } from "../progress.js";
import { sayVerdict, sayKnown } from "../report.js";
import { counted, say, shown } from "../terminal.js";
import type { FormatChoices, LintFlags } from "./command.js";
import { isInputRedirected, listDocuments, namesStandardInput } from "./documents.js";
import { reportTargets, writeReports } from "./reports.js";

export async function runLint(given: string[], flags: LintFlags, choices: FormatChoices): Promise<void> {
  const targets = reportTargets(choices, flags.output);
  const outputs = targets.map(({ path }) => path);
  const { project, checked } = await notingStale(outputs, () => check(given, flags));
  refuseSources(outputs, project);

  const report = async (findings: readonly Finding[]): Promise<boolean> => {
    const isShown = (each: Finding): boolean =>
      !flags.displayOnlyFailures || fails([each], flags.failSeverity);
    const ordered = inReadingOrder(findings.filter(isShown));
    await writeReports(ordered, targets, flags);
    const isPretty = targets.some(({ format, path }) => format === "pretty" && path === "-");
    return sayVerdict(ordered, flags.failSeverity, flags.quiet ? undefined : isPretty ? "\n" : "");
  };
  if (flags.updateBaseline) {
    if (await report(told(checked).filter(breaksSpec))) await updateBaseline(checked, project, flags);
    else say("The baseline is left as it was: it cannot hold errors that stop the build.");
    return;
  }
  const { findings, known } = await applyBaseline(checked, project);
  await report(findings);
  if (flags.quiet) return;
  sayKnown(known);
  if (findings.length === 0) say(known > 0 ? "No new findings." : "No findings.");
}

async function check(given: string[], flags: LintFlags): Promise<{ project: Project; checked: Checked[] }> {
  const readFile = flags.staged
    ? await (await import("../../io/git.js")).readFromIndex(process.cwd())
    : readFromDisk;
  const inputPath = resolve(flags.stdinFilepath ?? "<stdin>");
  let names = given.length === 0 && flags.stdinFilepath !== undefined ? ["-"] : given;
  let input: ReturnType<ReadSource> | undefined;
  const read: ReadSource = (path) =>
    path === inputPath && namesStandardInput(names) ? (input ??= readStandardInput(path)) : readFile(path);
  const project = await loadProject({ ...flags, read });
  // With no argument Spectral's CLI reads standard input. So do we, where there is no project to lint.
  if (names.length === 0 && !project.traced && isInputRedirected()) names = ["-"];

  const files = await listDocuments(names, { ...flags, inputPath });
  const checked = await withProgress((onStage) => lintTargets(files, project, onStage));
  const isWanted = ({ code }: Finding): boolean =>
    !flags.ignoreUnknownFormat || code !== "unrecognized-format";
  return { project, checked: checked.map((each) => ({ ...each, findings: each.findings.filter(isWanted) })) };
}

async function updateBaseline(
  checked: readonly Checked[],
  project: Project,
  { quiet }: LintFlags,
): Promise<void> {
  const entries = await updatedEntries(checked, project);
  const path = baselinePath(project);
  await writeOutputs([{ path, text: baselineText(entries) }]);
  const total = entries.reduce((sum, { count }) => sum + count, 0);
  if (!quiet) say(`Wrote ${shown(path)}: ${counted(total, "known finding")}.`);
}
