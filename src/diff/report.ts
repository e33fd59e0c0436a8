import { finding, type Finding } from "../findings/finding.js";
import { describePlace } from "../findings/source.js";
import { capitalised, joined } from "../findings/wording.js";
import type { Spec } from "../json/origins.js";
import { VERDICTS, type Both, type Change, type TouchedMessage, type Verdict } from "./change.js";
import { MOST_USES } from "./compare/schema-graph.js";
import { idOf, spanAt, type Edit } from "./edits.js";

const EFFECTS: Record<Verdict, string> = {
  breaking: "Breaks",
  unjudged: "May break",
  risky: "May affect",
  safe: "Safe for",
};

export interface DiffOptions {
  /** The git revision that the old spec was built from, whose files the reader cannot open. */
  readonly oldRevision?: string;
  /** The ids of the changes that the config accepts, each with the reason given. */
  readonly accept?: Readonly<Record<string, string>>;
  /** The kinds of change that the config allows. */
  readonly allow?: readonly string[];
}

export interface ChangeFinding extends Finding {
  /** The id to list under `diff.accept` in the config. A safe change has none. */
  readonly id?: string;
  /** The message's first sentence, which says what has changed. */
  readonly statement: string;
  /** The change's verdict for each request and response that it touches, each as one text. */
  readonly effects: readonly string[];
}

export function findingOfEdit(specs: Both<Spec>, edit: Edit, options: DiffOptions): ChangeFinding {
  const { change, subjects, uses, verdict, places } = edit;
  const { subject, predicate, path, was } = change;
  const { oldRevision } = options;
  const oldSpan = was && spanAt(specs.old, was.path);
  const isInOldFile = oldSpan && !path && oldRevision === undefined;
  const span = isInOldFile ? oldSpan : spanAt(specs.new, path ?? was?.path ?? []);
  const others = [...subjects].filter((other) => other !== subject);
  const asides = [
    ...(others.length > 0 ? [`so too ${joined(others, "and")}`] : []),
    ...(oldSpan && !isInOldFile
      ? [`was at ${describePlace(oldSpan, span)}${oldRevision ? ` in ${oldRevision}` : ""}`]
      : []),
    ...(places > 1 ? [`in ${places} places`] : []),
  ];
  const statement = `${capitalised(subject)} ${predicate}${asides.length > 0 ? ` (${asides.join("; ")})` : ""}.`;
  const message = [statement, ...VERDICTS.flatMap((each) => effectOf(each, uses))].join(" ");
  const { remedy, ...told } = finding(`${verdict}-change`, span, message, { path: path ?? was?.path });
  const effects = Array.from(uses, ([{ role, operation }, each]) => `${each} ${role} ${operation}`);
  const parts = { statement, effects };
  if (verdict === "safe") return { ...told, ...parts };
  const id = idOf(edit);
  const excuse = excuseFor(id, change, options);
  if (!excuse)
    return {
      ...told,
      ...parts,
      id,
      remedy: `${remedy} To let it pass, list \`${id}\` under \`diff.accept\` in the config.`,
    };
  return {
    ...finding("accepted-change", span, `${message} ${excuse}`, { path: told.path }),
    ...parts,
    id,
    remedy: undefined,
  };
}

function excuseFor(
  id: string,
  { identity: [kind] }: Change,
  { accept, allow }: DiffOptions,
): string | undefined {
  const reason = accept?.[id]?.trim();
  if (reason !== undefined) return reason ? `Accepted: ${reason.replace(/[^.!?]$/, "$&.")}` : "Accepted.";
  return allow?.includes(kind) ? `Allowed, as is every \`${kind}\`.` : undefined;
}

function effectOf(verdict: Verdict, uses: ReadonlyMap<TouchedMessage, Verdict>): string[] {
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
