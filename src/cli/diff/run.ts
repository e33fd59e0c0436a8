import { existsSync } from "node:fs";
import { extname, resolve } from "node:path";
import { diffSpecs } from "../../diff/diff.js";
import { CHANGE_KINDS } from "../../diff/kinds.js";
import { markdownOf } from "../../diff/markdown.js";
import type { ChangeFinding } from "../../diff/report.js";
import { CannotRun } from "../../findings/cannot-run.js";
import { findingKey, type Finding } from "../../findings/finding.js";
import { fails, inReadingOrder } from "../../findings/verdict.js";
import type { ReadSource } from "../../io/host.js";
import { timed } from "../../io/timing.js";
import { appendTo } from "../../json/collections.js";
import { applySeverity, breaksSpec } from "../../project/config/severity.js";
import type { Outcome } from "../../project/pipeline/pipeline.js";
import { specOrProject } from "../../project/pipeline/spec-or-project.js";
import { loadProject, type Project, type ProjectOptions } from "../../project/project.js";
import { toldOnce, type FindingsOfBuild } from "../../project/told-once.js";
import type { ProjectFlags, ReportFlags } from "../options.js";
import { report } from "../report.js";
import { EXIT, exitWith, print, say, shown } from "../terminal.js";

export interface DiffFlags extends ProjectFlags, Omit<ReportFlags, "format"> {
  readonly base?: string;
  readonly accept?: readonly string[];
  readonly allow?: readonly string[];
  readonly format: ReportFlags["format"] | "markdown";
}

export async function diff(
  first: string | undefined,
  second: string | undefined,
  flags: DiffFlags,
): Promise<void> {
  const { base } = flags;
  if (base === undefined && first === undefined) {
    throw new CannotRun("Name the old spec or dictionary, or a commit with --base, such as --base main.");
  }
  if (base === undefined && first && !extname(first) && !existsSync(first)) {
    throw new CannotRun(`There is no file ${first}. To compare with a commit, write --base ${first}.`);
  }
  if (base !== undefined && second !== undefined) {
    throw new CannotRun("With --base, name at most one file: it is compared with itself at that commit.");
  }
  const unknown = flags.allow?.find((kind) => !CHANGE_KINDS.some((each) => each === kind));
  if (unknown !== undefined) {
    throw new CannotRun(
      `No kind of change is named \`${unknown}\`. The kinds are ${CHANGE_KINDS.join(", ")}.`,
    );
  }
  const project = await loadProject(flags);
  const { oldRead, newRead } = base === undefined ? {} : await readersAt(base, first, project);
  // Two dictionaries are compared before their schemas are rewritten for client generators, so that findings
  // name their own branches. A spec file is rewritten already.
  const plainForms = [first, second].every((file) => file === undefined || isDictionary(file, project));
  const { diff: policy, severity } = project.config;
  const accept = { ...Object.fromEntries(flags.accept?.map((id) => [id, ""]) ?? []), ...policy?.accept };
  const allow = [...(flags.allow ?? []), ...(policy?.allow ?? [])];
  const coversEditions = base !== undefined && flags.edition === undefined && plainForms;
  const editions = coversEditions
    ? await editionsAtBoth(project, { ...flags, read: newRead }, { ...flags, read: oldRead })
    : [];
  const compared: FindingsOfBuild<ChangeFinding>[] = [];
  const inexact: Finding[] = [];
  for (const edition of [flags.edition, ...editions]) {
    const now = await sideOf(
      base === undefined ? second : first,
      { ...flags, edition, read: newRead },
      plainForms,
    );
    const old = await sideOf(first, { ...flags, edition, read: oldRead }, plainForms);
    if (!old.value || !now.value) {
      show([...old.findings, ...now.findings].filter(breaksSpec), flags);
      exitWith(EXIT.findings);
      const broken = now.value
        ? base === undefined
          ? "The old side"
          : `The project at ${base}`
        : "The new side";
      return say(
        `${broken} has errors${edition === undefined ? "" : ` in the edition \`${edition}\``}, so nothing was compared.`,
      );
    }
    const specs = [old.value, now.value] as const;
    const findings = await timed("diff", () => diffSpecs(...specs, { oldRevision: base, accept, allow }));
    compared.push({
      findings,
      of: edition === undefined || edition === flags.edition ? undefined : { kind: "edition", name: edition },
    });
    // Numbers that lost digits when read are reported, since a change in those digits cannot be seen.
    inexact.push(...[...old.findings, ...now.findings].filter(({ code }) => code === "inexact-number"));
  }
  const found = toldOnce(inCommonWords(compared));
  const changes = applySeverity(found, severity);

  show([...changes, ...new Map(inexact.map((note) => [findingKey(note), note])).values()], flags);
  if (changes.length === 0)
    say(
      found.length === 0
        ? `No changes${inexact.length > 0 ? " in the digits that were read" : ""}.`
        : "No changes but those that the config turns off.",
    );
  const unused = Object.keys(accept).filter(
    (id) => !compared.some(({ findings }) => findings.some((change) => change.id === id)),
  );
  if (unused.length > 0) say(`Accepted, but not among these changes: ${unused.join(", ")}.`);
}

/**
 * Gives a change in an edition the message of the same change in an earlier build, if that one covers all its
 * operations. The change is then reported only once.
 */
function inCommonWords(
  compared: readonly FindingsOfBuild<ChangeFinding>[],
): FindingsOfBuild<ChangeFinding>[] {
  const earlier = new Map<string, ChangeFinding[]>();
  const keyOf = (change: ChangeFinding): string => findingKey({ ...change, message: change.statement });
  return compared.map((build) => {
    const findings = build.findings.map((change) => {
      const fuller = earlier
        .get(keyOf(change))
        ?.find(
          ({ id, effects }) => id === change.id && change.effects.every((each) => effects.includes(each)),
        );
      return fuller ? { ...change, message: fuller.message } : change;
    });
    for (const change of findings) appendTo(earlier, keyOf(change), change);
    return { ...build, findings };
  });
}

/** The editions that both commits have. The others cannot be compared, and a line is printed for each. */
async function editionsAtBoth(
  { cwd }: Project,
  ...sides: [now: ProjectOptions, old: ProjectOptions]
): Promise<string[]> {
  const [now = [], old = []] = await Promise.all(
    sides.map(async (side) => Object.keys((await loadProject({ ...side, cwd })).config.editions ?? {})),
  );
  for (const name of now.filter((each) => !old.includes(each)))
    say(`The edition \`${name}\` is new, so it is not compared.`);
  for (const name of old.filter((each) => !now.includes(each)))
    say(`The edition \`${name}\` is no longer in the config, so it is not compared.`);
  return now.filter((name) => old.includes(name));
}

function isDictionary(file: string, { dictionaries }: Project): boolean {
  return /\.ebnf$/i.test(file) || dictionaries.some(({ path }) => path === resolve(file));
}

/**
 * Loads one side of the comparison. A dictionary is built in place of the project's, with its config and
 * overlays.
 */
async function sideOf(
  file: string | undefined,
  options: ProjectOptions,
  plainForms: boolean,
): Promise<Outcome> {
  const project = await loadProject(options);
  if (file === undefined || !isDictionary(file, project)) return specOrProject(file, project, { plainForms });
  return specOrProject(undefined, await loadProject({ ...options, dictionaries: [file] }), { plainForms });
}

async function readersAt(
  base: string,
  file: string | undefined,
  project: Project,
): Promise<{ oldRead?: ReadSource; newRead?: ReadSource }> {
  const { readFromRange } = await import("../../io/git.js");
  const readers = await readFromRange(project.cwd, base);
  const start = file === undefined ? project.traced?.origins.root.source.path : resolve(file);
  if (start === undefined) return readers;
  const { value, findings } = await readers.oldRead(start);
  if (value || findings.length > 0) return readers;
  throw new CannotRun(`${shown(start)} does not exist at ${base}, so there is nothing to compare it with.`);
}

function show(findings: readonly Finding[], { format, failSeverity }: DiffFlags): void {
  if (format !== "markdown") return void report(findings, { format, failSeverity });
  print(markdownOf(inReadingOrder(findings), process.cwd()));
  if (fails(findings, failSeverity)) exitWith(EXIT.findings);
}
