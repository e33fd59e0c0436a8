import { lineSpan, positionAt, type Span } from "../../findings/source.js";
import { childrenOf, ungroup, type Expression } from "../syntax/tree.js";

/** A field or a branch: what a comment inside a rule can belong to. */
interface Slot {
  readonly node: Expression;
  readonly isBranch: boolean;
}

/** The field or branch that a comment belongs to. `described` gets its prose, if anything does. */
export interface Owner {
  readonly described?: Expression;
  readonly annotated: Expression;
  /** The whole member or branch, with its brackets, which is what an edition leaves out. */
  readonly part: Expression;
}

function collect(node: Expression, parent: Expression["kind"] | "rule", slots: Slot[]): void {
  const isBranch = parent === "choice";
  const isMember =
    parent === "sequence" || parent === "optional" || ["label", "optional", "placed"].includes(node.kind);
  if (isBranch || isMember) slots.push({ node, isBranch });
  for (const child of childrenOf(node)) collect(child, node.kind, slots);
}

function isField(node: Expression): boolean {
  if (node.kind === "placed") return node.place === "body";
  return !["group", "optional", "sequence", "choice"].includes(node.kind);
}

function fieldAtEdge(node: Expression, edge: 0 | -1): Expression {
  return isField(node) ? node : fieldAtEdge(childrenOf(node).at(edge) ?? node, edge);
}

function ownerOf({ node, isBranch }: Slot, edge: 0 | -1): Owner {
  const annotated = fieldAtEdge(node, edge);
  if (isBranch && ungroup(node).kind === "sequence")
    return { described: ungroup(node), annotated, part: node };
  return edge === 0 || annotated === fieldAtEdge(node, 0)
    ? { described: annotated, annotated, part: node }
    : { annotated, part: node };
}

function firstIndex<T>(sorted: readonly T[], isAtOrPast: (item: T) => boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isAtOrPast(sorted[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Finds the field or branch of one rule that a comment belongs to. */
export class Owners {
  private readonly byStart: Slot[] = [];
  private readonly byEnd: Slot[];

  constructor(body: Expression) {
    collect(body, "rule", this.byStart);
    this.byEnd = this.byStart.toSorted(
      (a, b) => a.node.span.end - b.node.span.end || b.node.span.start - a.node.span.start,
    );
  }

  /** Whether the rule has any field or branch. It is false for a rule such as `a = b` or `a = { b }`. */
  get any(): boolean {
    return this.byStart.length > 0;
  }

  /** The field or branch that stands before the comment on its line, after the offset `since`. */
  before(comment: Span, since: number): Owner | undefined {
    const from = Math.max(
      since,
      lineSpan(comment.source, positionAt(comment.source, comment.start).line).start,
    );
    const whole: Slot[] = [];
    let opened: Slot | undefined;
    for (let at = firstIndex(this.byStart, ({ node }) => node.span.start >= from); ; at++) {
      const slot = this.byStart[at];
      if (!slot || slot.node.span.start >= comment.start) break;
      if (slot.node.span.start < (whole.at(-1)?.node.span.end ?? 0)) continue;
      if (slot.node.span.end <= comment.start) whole.push(slot);
      else if (isField(slot.node)) opened = slot;
    }
    const last = whole.at(-1);
    if (last)
      return whole.length === 1
        ? ownerOf(last, -1)
        : { annotated: fieldAtEdge(last.node, -1), part: last.node };
    const closed = this.endingBefore(comment);
    const slot = opened ?? (closed && closed.node.span.end > from ? closed : undefined);
    return slot && ownerOf(slot, -1);
  }

  /** The rule's last field or branch, for a comment after its `;`. */
  last(comment: Span, since: number): Owner | undefined {
    const slot = this.endingBefore(comment);
    return this.before(comment, since) ?? (slot && ownerOf(slot, -1));
  }

  after(comment: Span): Owner | undefined {
    const slot = this.byStart[firstIndex(this.byStart, ({ node }) => node.span.start >= comment.end)];
    return slot && ownerOf(slot, 0);
  }

  private endingBefore(comment: Span): Slot | undefined {
    return this.byEnd[firstIndex(this.byEnd, ({ node }) => node.span.end > comment.start) - 1];
  }
}
