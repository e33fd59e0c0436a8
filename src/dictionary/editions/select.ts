// Chooses an edition's parts of a dictionary: first by its version, then by its audiences.
import type { Finding } from "../../findings/finding.js";
import { spanKey, type Span } from "../../findings/source.js";
import type { Blocks } from "../annotations/blocks.js";
import type { DraftEndpoint } from "../annotations/endpoint.js";
import { marksOf } from "../annotations/marks.js";
import type { Definition } from "../comments/attach.js";
import type { Defaults } from "../comments/defaults.js";
import { applyDefaults } from "../defaults.js";
import type { Marked, Marks, Notes } from "../model.js";
import { mapChildren, walk, type Expression, type Omission } from "../syntax/tree.js";
import { HiddenParts } from "./hidden-names.js";
import { afterRound } from "./round.js";
import { checkMarks, isForAudience, isInVersion, type EditionScope } from "./scope.js";

/** What the files of a dictionary state. Several rules may have one name. */
export interface Parts {
  readonly rules: readonly Definition[];
  readonly endpoints: readonly DraftEndpoint[];
  readonly defaults: readonly Defaults[];
  readonly blocks: Blocks;
}

/** A rule, an endpoint, or a member or branch of `rule`, with its edition annotations. */
export interface MarkedPart {
  readonly kind: "rule" | "endpoint" | "member";
  readonly rule?: string;
  readonly node?: Expression;
  readonly span: Span;
  readonly marks: Marks;
  /** Whether the version that is built has this part. */
  readonly isPresent: boolean;
}

export interface Selection {
  readonly parts: Parts;
  readonly hidden: HiddenParts;
  /** The rules that are not hidden themselves, but were dropped since only hidden parts used them. */
  readonly unused: ReadonlySet<string>;
  /** The parts with edition annotations. Empty for an edition with audiences, which must not reveal them. */
  readonly marked: readonly MarkedPart[];
  /** The `- field` omissions of fields that are hidden anyway. Filled in when types are made. */
  readonly idleOmissions: Set<Omission>;
  /** Findings on what the edition's clients would lack. The model is still sound, so the compiler goes on. */
  readonly losses: Finding[];
}

interface SelectionContext {
  readonly scope: EditionScope;
  readonly partMarks: ReadonlyMap<Span, Marked>;
  readonly fieldNotes: Map<Expression, Notes>;
  readonly findings: Finding[];
}

/** The state of one pass that removes an edition's hidden parts, by version or by audience. */
export interface Round extends SelectionContext, Pick<Selection, "hidden" | "losses"> {
  readonly isByAudience: boolean;
  readonly isHidden: (marks: Marks | undefined, span: Span) => boolean;
  readonly unused: Set<string>;
}

/** Each endpoint's `@audience`, `@added` and `@removed`, its own or from `@defaults`. */
export function marksOfEndpoints({ endpoints, defaults }: Parts): Map<DraftEndpoint, Marks | undefined> {
  const merged = applyDefaults(endpoints, defaults, [], []);
  return new Map(endpoints.map((endpoint, at) => [endpoint, marksOf(merged[at] ?? endpoint)]));
}

function markedParts(parts: Parts, { partMarks, scope }: SelectionContext): MarkedPart[] {
  const marked: MarkedPart[] = [];
  const add = (part: Omit<MarkedPart, "marks" | "isPresent">, marks: Marks | undefined): void =>
    void (marks && marked.push({ ...part, marks, isPresent: isInVersion(marks, scope) }));
  for (const [{ span }, marks] of marksOfEndpoints(parts)) add({ kind: "endpoint", span }, marks);
  for (const { name: rule, nameSpan, marks, body, hasMarkedParts } of parts.rules) {
    add({ kind: "rule", rule, span: nameSpan }, marks);
    if (body && hasMarkedParts)
      walk(body, (node) =>
        add({ kind: "member", rule, node, span: node.span }, marksOf(partMarks.get(node.span) ?? {})),
      );
  }
  return marked;
}

export function selectEdition(written: Parts, context: SelectionContext): Selection {
  const { scope, findings } = context;
  const marked = markedParts(written, context);
  for (const marks of [
    ...marked.map((part) => part.marks),
    ...written.defaults.flatMap((each) => marksOf(each) ?? []),
  ])
    findings.push(...checkMarks(marks, scope));
  const shared = { ...context, hidden: new HiddenParts(), unused: new Set<string>(), losses: [] };
  const hasOtherVersions = marked.some(({ isPresent }) => !isPresent) || Boolean(scope.unneeded?.size);
  const isOfOtherVersion = (marks: Marks | undefined): boolean =>
    marks !== undefined && !isInVersion(marks, scope);
  let parts = hasOtherVersions
    ? afterRound(written, { ...shared, isByAudience: false, isHidden: isOfOtherVersion })
    : written;
  if (scope.audiences)
    parts = afterRound(parts, {
      ...shared,
      isByAudience: true,
      isHidden: (marks, span) =>
        (marks !== undefined && !isForAudience(marks, scope)) ||
        (Boolean(scope.alsoHidden?.size) && scope.alsoHidden?.has(spanKey(span)) === true),
    });
  const { hidden, unused, losses } = shared;
  return { parts, hidden, unused, losses, marked: scope.audiences ? [] : marked, idleOmissions: new Set() };
}

/** A rule without the `- field` omissions of hidden fields, which its diagram would otherwise show. */
export function withoutIdleOmissions(rule: Definition, idle: ReadonlySet<Omission> | undefined): Definition {
  const rewrite = (node: Expression): Expression => {
    const copy = mapChildren(node, rewrite);
    return copy.kind === "spread"
      ? { ...copy, omissions: copy.omissions.filter((each) => !idle?.has(each)) }
      : copy;
  };
  return rule.body && idle?.size ? { ...rule, body: rewrite(rule.body) } : rule;
}
