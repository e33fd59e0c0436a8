// One edit may show in several schemas, in both directions, and in many operations. It is told once.
import { createHash } from "node:crypto";
import type { Span } from "../findings/source.js";
import { memo } from "../json/collections.js";
import type { Spec } from "../json/origins.js";
import type { Path } from "../json/pointer.js";
import type { ChangeLog } from "./change-log.js";
import { VERDICTS, type Both, type Change, type TouchedMessage, type Verdict } from "./change.js";

/** All that one edit was seen to do. */
export interface Edit {
  change: Change;
  readonly subjects: Set<string>;
  readonly uses: Map<TouchedMessage, Verdict>;
  verdict: Verdict;
  /** In how many places of the source it was made. */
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
    // Rules share an edit through a spread or a merged enum. Parameters and operations only share a line.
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
    // The finding stands where the change does most harm.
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

/** How far the edited text is from the start of the rule that it was seen in: the nearest rule wrote it. */
function remoteness(specs: Both<Spec>, { was, path = [] }: Change): number {
  const [spec, edited, owner] = was ? [specs.old, was.path, was.owner] : [specs.new, path, path];
  const [part, rule] = [spanAt(spec, edited), spanAt(spec, owner.slice(0, 3))];
  return part.source.path === rule.source.path && part.start >= rule.start
    ? part.start - rule.start
    : Infinity;
}

/**
 * What a config accepts it by. No line or file name goes into it, so other edits leave it as it is.
 * A rule's name says where a change is; for anything else the operations that it harms do.
 */
export function idOf({ change: { identity, subject, isOfRule }, uses }: Edit): string {
  const harmed = [...uses].flatMap(([use, verdict]) =>
    verdict === "safe" ? [] : `${use.role} ${use.operation}`,
  );
  const facts = JSON.stringify([identity, subject, isOfRule ? [] : harmed.sort()]);
  return `${identity[0]}-${createHash("sha256").update(facts).digest("hex").slice(0, 8)}`;
}
