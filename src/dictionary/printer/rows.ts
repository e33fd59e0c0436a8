import { positionAt, textOf, type Span } from "../../findings/source.js";

/** A printed line. It runs over several lines if a comment in it does. */
export interface Row {
  code: string;
  /** The comments after the last token. They are written once their column is known. */
  readonly comments: Span[];
}

/**
 * The widest code that comments are aligned after. A longer line does not push its neighbours' comments
 * right.
 */
const WIDEST_ALIGNED = 64;
const COMMENT_GAP = 2;

export function endColumn(text: string): number {
  return text.length - text.lastIndexOf("\n") - 1;
}

/**
 * A comment's text for starting in this column. All its lines move together, since their indents are
 * published.
 */
export function commentAt(column: number, comment: Span): string {
  const [first = "", ...others] = textOf(comment).split("\n").map(withoutTrailingSpace);
  const margin = others.reduce(
    (least, line) => (line ? Math.min(least, line.search(/[^ \t]/)) : least),
    Infinity,
  );
  const shift = Math.max(column - positionAt(comment.source, comment.start).character, -margin);
  const moved = others.map((line) => line && (shift < 0 ? line.slice(-shift) : " ".repeat(shift) + line));
  return [first, ...moved].join("\n");
}

function withoutTrailingSpace(line: string): string {
  return line.replace(/(?<![ \t])[ \t]+$/, "");
}

/** Writes lines, aligning the comments that follow code in one column. */
export function printRows(rows: readonly Row[]): string {
  const column = rows.reduce((widest, { code, comments }) => {
    const width = endColumn(code);
    return comments.length > 0 && code.trim() && width <= WIDEST_ALIGNED ? Math.max(widest, width) : widest;
  }, 0);
  const printed = rows.map(({ code, comments }) => {
    const gap = code.trim() ? Math.max(column - endColumn(code), 0) + COMMENT_GAP : 0;
    return comments.reduce((text, comment, at) => {
      const before = text + " ".repeat(at === 0 ? gap : 1);
      return before + commentAt(endColumn(before), comment);
    }, code);
  });
  return printed.join("\n");
}
