import { finding, type Finding } from "../findings/finding.js";
import { describePlace, type Span } from "../findings/source.js";
import { capitalised, joined } from "../findings/wording.js";
import { memo } from "../json/collections.js";
import type { Spec } from "../json/origins.js";
import type { Path } from "../json/pointer.js";
import type { ChangeLog } from "./change-log.js";
import { VERDICTS, type Both, type Change, type Use, type Verdict } from "./change.js";
import { MOST_USES } from "./compare/schema-graph.js";

const EFFECTS: Record<Verdict, string> = {
  breaking: "Breaks",
  unjudged: "May break",
  risky: "May affect",
  safe: "Safe for",
};

/** All that one edit was seen to do. */
interface Edit {
  change: Change;
  readonly subjects: Set<string>;
  readonly uses: Map<Use, Verdict>;
  verdict: Verdict;
}

function spanAt({ origins, root }: Spec, path: Path): Span {
  const { source, start, end } = origins.at(root, path);
  return { source, start, end };
}

function worse(a: Verdict, b: Verdict | undefined): Verdict {
  return b && VERDICTS.indexOf(b) < VERDICTS.indexOf(a) ? b : a;
}

/** One finding for each edit, though it may show in several schemas, and in both directions. */
export function findingsOf(log: ChangeLog, oldRevision: string | undefined): Finding[] {
  const { specs } = log;
  const edits = new Map<string, Edit>();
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
    const edit = memo(edits, key, () => ({ change, subjects: new Set<string>(), uses: new Map(), verdict }));
    if (remoteness(specs, change) < remoteness(specs, edit.change)) edit.change = change;
    edit.subjects.add(subject);
    edit.verdict = worse(verdict, edit.verdict);
    for (const use of uses) edit.uses.set(use, worse(verdict, edit.uses.get(use)));
  }
  return [...edits.values()].map((edit) => toFinding(specs, edit, oldRevision));
}

/** How far the edited text is from the start of the rule that it was seen in: the nearest rule wrote it. */
function remoteness(specs: Both<Spec>, { was, path = [] }: Change): number {
  const [spec, edited, owner] = was ? [specs.old, was.path, was.owner] : [specs.new, path, path];
  const [part, rule] = [spanAt(spec, edited), spanAt(spec, owner.slice(0, 3))];
  return part.source.path === rule.source.path && part.start >= rule.start
    ? part.start - rule.start
    : Infinity;
}

function toFinding(
  specs: Both<Spec>,
  { change, subjects, uses, verdict }: Edit,
  oldRevision?: string,
): Finding {
  const { subject, predicate, path, was } = change;
  const oldSpan = was && spanAt(specs.old, was.path);
  const isInOldFile = oldSpan && !path && oldRevision === undefined;
  const span = isInOldFile ? oldSpan : spanAt(specs.new, path ?? was?.path ?? []);
  const others = [...subjects].filter((other) => other !== subject);
  const asides = [
    ...(others.length > 0 ? [`so too ${joined(others, "and")}`] : []),
    ...(oldSpan && !isInOldFile
      ? [`was at ${describePlace(oldSpan, span)}${oldRevision ? ` in ${oldRevision}` : ""}`]
      : []),
  ];
  const statement = `${capitalised(subject)} ${predicate}${asides.length > 0 ? ` (${asides.join("; ")})` : ""}.`;
  const message = [statement, ...VERDICTS.flatMap((each) => effectOf(each, uses))].join(" ");
  const { remedy, ...told } = finding(`${verdict}-change`, span, message, { path: path ?? was?.path });
  return verdict === "safe" ? told : { ...told, remedy };
}

function effectOf(verdict: Verdict, uses: ReadonlyMap<Use, Verdict>): string[] {
  const phrases = (["request", "response"] as const).flatMap((role) => {
    const names = [...uses].flatMap(([use, each]) =>
      each === verdict && use.role === role ? use.operation : [],
    );
    const shown = names.length > MOST_USES ? [...names.slice(0, MOST_USES), "more"] : names;
    return names.length > 0
      ? `the ${role}${names.length > 1 ? "s" : ""} of ${joined(shown, "and", Infinity)}`
      : [];
  });
  return phrases.length > 0 ? [`${EFFECTS[verdict]} ${phrases.join(", and ")}.`] : [];
}
