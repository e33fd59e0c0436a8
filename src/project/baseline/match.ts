import { finding, type Finding } from "../../findings/finding.js";
import { textOf } from "../../findings/source.js";
import { inReadingOrder } from "../../findings/verdict.js";
import { groupBy } from "../../json/collections.js";
import { toPointer, type Path } from "../../json/pointer.js";
import { applySeverity, breaksSpec, isBuildCode } from "../config/severity.js";
import type { Project } from "../project.js";
import { toldOnce, type FindingsOfBuild } from "../told-once.js";
import { keyOf, readBaseline, type BaselineEntry, type Identity, type WrittenEntry } from "./file.js";

const LONGEST_TEXT = 120;

/** The findings of one spec. */
export interface Checked extends FindingsOfBuild {
  /**
   * The linted file, as a baseline entry names it. Undefined for the project and its editions, which share
   * their entries.
   */
  readonly spec?: string;
  /** Whether every stage ran, lint included. Only then is a baseline entry with no finding stale. */
  readonly complete: boolean;
}

export interface Remaining {
  /** The findings that are not in the baseline, then one finding for each stale entry. */
  readonly findings: readonly Finding[];
  /** How many findings the baseline suppressed. */
  readonly known: number;
}

/**
 * The findings to report. One that the project and its editions share is listed once; other specs keep their
 * own.
 */
export function told(checked: readonly Checked[]): Finding[] {
  return [...groupBy(checked, ({ spec }) => spec).values()].flatMap((builds) => toldOnce(builds));
}

export async function applyBaseline(checked: readonly Checked[], project: Project): Promise<Remaining> {
  const entries = await readBaseline(project);
  if (entries.length === 0) return { findings: told(checked), known: 0 };

  const counts = new Map<string, number>();
  for (const entry of entries) counts.set(keyOf(entry), (counts.get(keyOf(entry)) ?? 0) + entry.count);
  const leastUnmatched = new Map(counts);
  const moved = new Set<string>();
  const sorted = checked.map((build) => {
    const unmatched = new Map(counts);
    const isKnown = (candidate: Finding): boolean => {
      const keyAt = (path: Path): string => keyOf(identityOf({ ...candidate, path }, build.spec));
      const own = keyAt(candidate.path);
      // Rewriting schemas for generators may copy a part to several places, so a match by a former path does
      // not use up the entry's count.
      const former = unmatched.has(own)
        ? []
        : (candidate.formerPaths ?? []).map(keyAt).filter((key) => unmatched.has(key));
      if ((former.length === 0 && (unmatched.get(own) ?? 0) <= 0) || breaksSpec(candidate)) return false;
      if (former.length === 0) unmatched.set(own, (unmatched.get(own) ?? 0) - 1);
      for (const key of former) moved.add(key);
      return true;
    };
    const groups = groupBy(inReadingOrder(build.findings), isKnown);
    for (const [key, left] of unmatched)
      leastUnmatched.set(key, Math.min(left, leastUnmatched.get(key) ?? left));
    return {
      fresh: { ...build, findings: groups.get(false) ?? [] },
      known: { ...build, findings: groups.get(true) ?? [] },
    };
  });

  const isComplete = (spec?: string): boolean => {
    const builds = checked.filter((build) => build.spec === spec);
    return builds.length > 0 && builds.every(({ complete }) => complete);
  };
  const stale = entries
    .filter((entry) => isComplete(entry.spec) && !moved.has(keyOf(entry)))
    .flatMap((entry) => staleFinding(entry, leastUnmatched.get(keyOf(entry)) ?? 0));
  return {
    findings: [...told(sorted.map(({ fresh }) => fresh)), ...applySeverity(stale, project.config.severity)],
    known: told(sorted.map(({ known }) => known)).length,
  };
}

/**
 * The entries of an updated baseline: today's findings for the specs that were checked, and the old entries
 * of all others.
 */
export async function updatedEntries(
  checked: readonly Checked[],
  project: Project,
): Promise<BaselineEntry[]> {
  const specs = new Set(checked.map(({ spec }) => spec));
  const kept = (await readBaseline(project)).filter(({ spec }) => !specs.has(spec));
  const entries = new Map<string, BaselineEntry>();
  for (const { spec, findings } of checked) {
    const identities = inReadingOrder(findings).map((each) => identityOf(each, spec));
    // The project and its editions share their entries, so each entry gets the highest of their counts.
    for (const [key, same] of groupBy(identities, keyOf))
      entries.set(key, { ...same[0], count: Math.max(same.length, entries.get(key)?.count ?? 0) });
  }
  return [...kept, ...entries.values()];
}

export function identityOf({ code, path, span }: Finding, spec: string | undefined): Identity {
  // A finding with no path is identified by its source text, unless it is a lint rule's: there an empty path
  // means the spec's root.
  if (path.length > 0 || !isBuildCode(code)) return { spec, code, pointer: toPointer(path) };
  return { spec, code, text: textOf(span).trim().replace(/\s+/g, " ").slice(0, LONGEST_TEXT) };
}

function staleFinding({ code, pointer, text, count, span }: WrittenEntry, unmatched: number): Finding[] {
  if (unmatched <= 0) return [];
  const place = text === undefined ? pointer || "the root" : `\`${text}\``;
  const left = count - unmatched;
  const outcome = left > 0 ? `has ${left} of its ${count} findings left` : "is no longer reported";
  return [finding("baseline-stale", span, `${code} at ${place} ${outcome}.`)];
}
