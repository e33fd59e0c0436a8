// Groups changes into edits. One edit may show in many schemas and operations, but is reported once.
import { createHash } from "node:crypto";
import type { Span } from "../findings/source.js";
import { memo } from "../json/collections.js";
import type { Spec } from "../json/origins.js";
import type { Path } from "../json/pointer.js";
import type { ChangeLog } from "./change-log.js";
import { VERDICTS, type Both, type Change, type TouchedMessage, type Verdict } from "./change.js";

/** One edit of the source, with the schemas and messages that it changes and its worst verdict. */
export interface Edit {
  change: Change;
  readonly subjects: Set<string>;
  readonly uses: Map<TouchedMessage, Verdict>;
  verdict: Verdict;
  /** In how many places of the source the same edit was made. */
  places: number;
}

export function spanAt({ origins, root }: Spec, path: Path): Span {
  const { source, start, end } = origins.at(root, path);
  return { source, start, end };
}

export function editsIn(log: ChangeLog): Edit[] {
  const { specs } = log;
  const byPlace = new Map<string, Edit>();
  for (const [change, uses] of log.changes()) {
    const { verdict, subject, predicate, was } = change;
    const { source, start } = was ? spanAt(specs.old, was.path) : spanAt(specs.new, change.path ?? []);
    // Changes to schemas that share a source line, through a spread or a merged enum, count as one edit.
    const key = JSON.stringify([
      Boolean(was),
      source.path,
      start,
      predicate,
      subject.startsWith("`") || subject,
    ]);
    const edit = memo(byPlace, key, () => ({
      change,
      subjects: new Set<string>(),
      uses: new Map(),
      verdict,
      places: 1,
    }));
    if (remoteness(specs, change) < remoteness(specs, edit.change)) edit.change = change;
    absorb(
      edit,
      verdict,
      [subject],
      Array.from(uses, (use) => [use, verdict]),
    );
  }
  const byMeaning = new Map<string, Edit>();
  for (const edit of byPlace.values()) {
    const { subject, predicate, identity } = edit.change;
    const first = memo(byMeaning, JSON.stringify([subject, predicate, identity]), () => edit);
    if (first === edit) continue;
    // The edit is reported at the change with the worst verdict.
    if (worse(first.verdict, edit.verdict) !== first.verdict) first.change = edit.change;
    first.places++;
    absorb(first, edit.verdict, edit.subjects, edit.uses);
  }
  return [...byMeaning.values()];
}

function absorb(
  edit: Edit,
  verdict: Verdict,
  subjects: Iterable<string>,
  uses: Iterable<[TouchedMessage, Verdict]>,
): void {
  edit.verdict = worse(verdict, edit.verdict);
  for (const subject of subjects) edit.subjects.add(subject);
  for (const [use, effect] of uses) edit.uses.set(use, worse(effect, edit.uses.get(use)));
}

function worse(a: Verdict, b: Verdict | undefined): Verdict {
  return b && VERDICTS.indexOf(b) < VERDICTS.indexOf(a) ? b : a;
}

/**
 * The distance in the source from the start of a schema to a change in it. If several schemas show one edit,
 * as through a spread, the one with the least distance is where it was made.
 */
function remoteness(specs: Both<Spec>, { was, path = [] }: Change): number {
  const [spec, edited, owner] = was ? [specs.old, was.path, was.owner] : [specs.new, path, path];
  const [part, rule] = [spanAt(spec, edited), spanAt(spec, owner.slice(0, 3))];
  return part.source.path === rule.source.path && part.start >= rule.start
    ? part.start - rule.start
    : Infinity;
}

/**
 * The id by which `diff.accept` in the config names an edit. The id depends on no line or file, so it
 * survives other edits. Outside component schemas it includes the harmed operations, to tell edits apart.
 */
export function idOf({ change: { identity, subject, isOfRule }, uses }: Edit): string {
  const harmed = [...uses].flatMap(([use, verdict]) =>
    verdict === "safe" ? [] : `${use.role} ${use.operation}`,
  );
  const facts = JSON.stringify([identity, subject, isOfRule ? [] : harmed.sort()]);
  return `${identity[0]}-${createHash("sha256").update(facts).digest("hex").slice(0, 8)}`;
}
