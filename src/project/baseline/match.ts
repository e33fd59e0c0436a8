import { finding, type Finding } from "../../findings/finding.js";
import { textOf } from "../../findings/source.js";
import { inReadingOrder } from "../../findings/verdict.js";
import { toPointer, type Path } from "../../json/pointer.js";
import { applySeverity, breaksSpec, isBuildCode } from "../config/severity.js";
import type { Project } from "../project.js";
import { keyOf, readBaseline, type BaselineEntry, type Identity, type WrittenEntry } from "./file.js";

const LONGEST_TEXT = 120;

/** The findings of one spec. */
export interface Checked {
  /** As in a baseline's entry. */
  readonly spec?: string;
  readonly findings: readonly Finding[];
  /** Every stage ran, lint too: only then does an entry without a finding show that it is mended. */
  readonly complete: boolean;
}

export interface Remaining {
  /** Those that the baseline does not know, then one for each entry that is stale. */
  readonly findings: readonly Finding[];
  /** How many it passed over. */
  readonly known: number;
}

export async function applyBaseline(checked: readonly Checked[], project: Project): Promise<Remaining> {
  const entries = await readBaseline(project);
  const all = checked.flatMap(({ findings }) => findings);
  if (entries.length === 0) return { findings: all, known: 0 };

  const unmatched = new Map<string, number>();
  for (const entry of entries) unmatched.set(keyOf(entry), (unmatched.get(keyOf(entry)) ?? 0) + entry.count);
  const moved = new Set<string>();
  let known = 0;
  const fresh = checked.flatMap(({ spec, findings }) =>
    inReadingOrder(findings).filter((candidate) => {
      const keyAt = (path: Path): string => keyOf(identityOf({ ...candidate, path }, spec));
      const own = keyAt(candidate.path);
      // One part may have been copied to several places, so these match however often they have before.
      const former = unmatched.has(own)
        ? []
        : (candidate.formerPaths ?? []).map(keyAt).filter((key) => unmatched.has(key));
      const isKnown = former.length > 0 || (unmatched.get(own) ?? 0) > 0;
      if (!isKnown || breaksSpec(candidate)) return true;
      if (former.length === 0) unmatched.set(own, (unmatched.get(own) ?? 0) - 1);
      for (const key of former) moved.add(key);
      known += 1;
      return false;
    }),
  );
  const completeSpecs = new Set(checked.filter(({ complete }) => complete).map(({ spec }) => spec));
  const stale = entries
    .filter((entry) => completeSpecs.has(entry.spec) && !moved.has(keyOf(entry)))
    .flatMap((entry) => staleFinding(entry, unmatched.get(keyOf(entry)) ?? 0));
  return { findings: [...fresh, ...applySeverity(stale, project.config.severity)], known };
}

/** Today's findings for the specs that were checked, and the old entries of all others. */
export async function updatedEntries(
  checked: readonly Checked[],
  project: Project,
): Promise<BaselineEntry[]> {
  const specs = new Set(checked.map(({ spec }) => spec));
  const kept = (await readBaseline(project)).filter(({ spec }) => !specs.has(spec));
  const entries = new Map<string, BaselineEntry>();
  for (const { spec, findings } of checked) {
    for (const identity of inReadingOrder(findings).map((each) => identityOf(each, spec))) {
      const key = keyOf(identity);
      entries.set(key, { ...identity, count: (entries.get(key)?.count ?? 0) + 1 });
    }
  }
  return [...kept, ...entries.values()];
}

export function identityOf({ code, path, span }: Finding, spec: string | undefined): Identity {
  // For a lint rule an empty path is the spec's root, whose source line is only a stand-in.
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
