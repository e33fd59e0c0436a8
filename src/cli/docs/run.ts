import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Dictionary } from "../../dictionary/dictionary.js";
import { CannotRun } from "../../findings/cannot-run.js";
import type { Staged } from "../../findings/finding.js";
import { isRegularFile } from "../../io/read.js";
import { timed } from "../../io/timing.js";
import { applyBaseline } from "../../project/baseline/match.js";
import { hasEditions } from "../../project/config/editions.js";
import { buildProject } from "../../project/pipeline/pipeline.js";
import { loadProject, type Project, type ProjectOptions } from "../../project/project.js";
import { DICTIONARY_FILE, isOwnPage, pageText, REFERENCE_FILE, type Page } from "../../site/page.js";
import { buildSite } from "../../site/site.js";
import type { ProjectFlags, ReportFlags } from "../options.js";
import {
  isStandardOutput,
  notingStale,
  refuseOthersPlaces,
  refuseSources,
  staleNotices,
  writeOutputs,
} from "../output.js";
import { withProgress } from "../progress.js";
import { report, sayKnown } from "../report.js";
import { say, shown } from "../terminal.js";
import { brandOf, embedSpecLogo } from "./logos.js";

export interface DocsFlags extends ProjectFlags, ReportFlags {
  readonly output?: string;
  readonly lint: boolean;
}

export type DocsRequest = DocsFlags & ProjectOptions;

/** Builds the project and reports its findings. There are pages only if `build` would write the spec. */
export async function buildPages(
  project: Project,
  flags: DocsFlags,
): Promise<Staged<readonly Page[] | undefined>> {
  const seen: Dictionary[] = [];
  const through = flags.lint ? "lint" : "merge";
  const { value: spec, findings: all } = await withProgress((onStage) =>
    buildProject(project, { through, onStage, onDictionary: (dictionary) => seen.push(dictionary) }),
  );
  // With editions, this one build does not count as complete: the baseline's entries are for all of them, so
  // it cannot show that an entry is stale.
  const complete = flags.lint && spec !== undefined && !hasEditions(project.config);
  const { findings, known } = await applyBaseline([{ findings: all, complete }], project);
  const passed = report(findings, flags);
  sayKnown(known);
  const [dictionary] = seen;
  if (!passed || !spec || !dictionary) return { value: undefined, findings };
  const brand = await brandOf(project);
  await embedSpecLogo(spec, project);
  const { pages, omissions } = await timed("pages", () => buildSite(dictionary, spec, brand));
  omissions.forEach(say);
  return { value: pages, findings };
}

function defaultFolder({ output, edition }: Project): string {
  return join(dirname(output), edition ? `docs-${edition.name}` : "docs");
}

function filesIn(folder: string): string[] {
  return [REFERENCE_FILE, DICTIONARY_FILE].map((file) => join(folder, file));
}

/**
 * Throws if a target exists and is not a page of ours: `-o` names only a folder, which may hold someone's
 * own.
 */
function refuseOthersPages(targets: readonly string[]): void {
  for (const target of targets.filter(isRegularFile)) {
    const text = readFileSync(target, "utf8");
    if (text.trim() === "" || isOwnPage(text)) continue;
    throw new CannotRun(
      `${shown(target)} was not written by this command, so nothing is replaced. Move it away, or name another folder with -o.`,
    );
  }
}

export async function runDocs(request: DocsRequest): Promise<void> {
  const { output } = request;
  if (isStandardOutput(output)) throw new CannotRun("There are two pages, so -o must name a folder.");
  const project = await notingStale(output === undefined ? [] : filesIn(output), () => loadProject(request));
  const folder = output ?? defaultFolder(project);
  const targets = filesIn(folder);
  refuseOthersPlaces(targets, project, (other) => join(defaultFolder(other), REFERENCE_FILE));
  refuseOthersPages(targets);
  const { value: pages } = await notingStale(targets, () => buildPages(project, request));
  if (!pages) return say(staleNotices(targets).join("\n") || "Nothing was written.");
  refuseSources(targets, project);
  const files = pages.map((page) => ({ path: join(folder, page.file), text: pageText(page) }));
  await notingStale(targets, () => writeOutputs(files));
  say(`Wrote ${targets.map(shown).join(" and ")}.`);
}
