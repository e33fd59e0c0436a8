import { positionAt, type Span } from "../../findings/source.js";
import type { RuleSyntax } from "../syntax/tree.js";
import type { Comment } from "./content.js";

/**
 * A rule with the comments around it. A file's last placement has no rule, only the comments after the last
 * one.
 */
export interface Placement {
  readonly rule?: RuleSyntax;
  /** The comments since the rule before, in runs that blank lines separate. */
  readonly above: readonly (readonly Comment[])[];
  /** Whether the last run of comments stands right on top of the rule. */
  readonly adjoins: boolean;
  readonly inside: readonly Comment[];
  /** The comments that start on the line of the rule's `;`. */
  readonly trailing: readonly Comment[];
}

export function hasComments({ above, inside, trailing }: Placement): boolean {
  return above.length + inside.length + trailing.length > 0;
}

export function linesBetween(source: Span["source"], from: number, to: number): number {
  return positionAt(source, to).line - positionAt(source, from).line;
}

function adjoin(upper: Span, lower: Span): boolean {
  return linesBetween(upper.source, upper.end, lower.start) <= 1;
}

/** Drops the prose of a banner: the comments of a run up to the last one with a ruler such as `-----`. */
function withoutBannerProse(run: readonly Comment[]): Comment[] {
  const lastRuler = run.findLastIndex(({ hasRuler }) => hasRuler);
  return run.map((comment, index) => (index <= lastRuler ? { ...comment, prose: [] } : comment));
}

function runsOf(comments: readonly Comment[]): Comment[][] {
  const runs: Comment[][] = [];
  for (const comment of comments) {
    const run = runs.at(-1);
    const previous = run?.at(-1);
    if (run && previous && adjoin(previous.span, comment.span)) run.push(comment);
    else runs.push([comment]);
  }
  return runs.map(withoutBannerProse);
}

export function placeComments(rules: readonly RuleSyntax[], comments: readonly Comment[]): Placement[] {
  let next = 0;
  const takeWhile = (belongs: (span: Span) => boolean): Comment[] => {
    const start = next;
    while (next < comments.length && belongs((comments[next] as Comment).span)) next++;
    return comments.slice(start, next);
  };
  const placements = rules.map((rule, index): Placement => {
    const nextRule = rules[index + 1]?.span.start ?? Infinity;
    const above = takeWhile(({ start }) => start < rule.span.start);
    const inside = takeWhile(({ start }) => start < rule.span.end);
    const trailing = takeWhile(
      ({ source, start }) => start < nextRule && linesBetween(source, rule.span.end, start) === 0,
    );
    const nearest = above.at(-1);
    return {
      rule,
      above: runsOf(above),
      adjoins: !!nearest && adjoin(nearest.span, rule.span),
      inside,
      trailing,
    };
  });
  return [...placements, { above: runsOf(comments.slice(next)), adjoins: false, inside: [], trailing: [] }];
}
