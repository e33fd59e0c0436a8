import { positionAt, textOf, type Span } from "../../findings/source.js";

/** A line of a comment. */
export interface Line {
  /** The line's text, without the space around it. */
  readonly text: string;
  readonly indent: number;
  readonly span: Span;
  /** Whether the line is in a Markdown code block, where nothing is an annotation, a banner or a rule. */
  readonly isCode?: boolean;
}

/** Marks the lines from each fence to the one that closes it. */
function withCodeMarked(lines: Line[]): Line[] {
  for (let at = 0; at < lines.length; at++) {
    const fence = /^`{3,}(?!.*`)/.exec(lines[at]?.text ?? "")?.[0];
    const end = fence ? lines.findIndex(({ text }, index) => index > at && text === fence) : -1;
    for (; at <= end; at++) lines[at] = { ...(lines[at] as Line), isCode: true };
    if (end >= 0) at = end;
  }
  return lines;
}

/** The comment's lines, with tabs and no-break spaces as plain spaces. */
export function linesOf(comment: Span): Line[] {
  let rows = textOf(comment)
    .slice(2, -2)
    .replace(/[\t\u00a0\u2007\u202f]/g, " ")
    .split("\n");
  if (hasStarMargin(rows)) rows = rows.map((row) => row.replace(/^( *)\*(?= |$)/, "$1 "));
  let offset = comment.start + 2;
  const lines = rows.map((row) => {
    const text = row.trim();
    const indent = row.length - row.trimStart().length;
    const span = { source: comment.source, start: offset + indent, end: offset + indent + text.length };
    offset += row.length + 1;
    return { text, indent, span };
  });
  return withCodeMarked(lines);
}

/** Whether a comment has a margin of stars, as in `(** text *)` or a `*` down the left of every line. */
function hasStarMargin([first = "", ...others]: readonly string[]): boolean {
  const opens = /^\* /.test(first) || (others.length > 0 && /^\*? *$/.test(first));
  return opens && others.every((row) => /^ *(\*( |$)|$)/.test(row));
}

/** The lines as one text, keeping their indents relative to each other. */
export function joinLines(lines: readonly Line[]): string {
  const start = lines.findIndex(({ text }) => text !== "");
  const first = lines[start];
  if (!first) return "";
  const others = lines.slice(start + 1);
  // The first line's column is taken as its indent, since that line may follow `(*` or `@doc`.
  const { character } =
    others.length > 0 ? positionAt(first.span.source, first.span.start) : { character: 0 };
  const margin = others.reduce(
    (least, line) => (line.text ? Math.min(least, line.indent) : least),
    character,
  );
  const indented = others.map(({ text, indent }) => (text ? " ".repeat(indent - margin) + text : ""));
  return [first.text, ...indented]
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trimEnd();
}

/** The part of a line between two offsets into its text. */
export function sliceLine(line: Line, from: number, to: number = line.text.length): Line {
  const part = line.text.slice(from, to);
  const text = part.trim();
  const start = line.span.start + from + (part.length - part.trimStart().length);
  return { text, indent: line.indent, span: { source: line.span.source, start, end: start + text.length } };
}
