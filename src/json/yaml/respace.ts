import { lineSpan, positionAt, type Source } from "../../findings/source.js";

/** A source's text with other white space, line for line. */
export interface Respaced {
  readonly text: string;
  /** Where an offset of `text` is in the source. */
  readonly toSource: (offset: number) => number;
}

const NO_BREAK = /[\xa0\u2007\u202f]/g;
/** Indentation, dashes and a key, with the space after them. */
const LINE_HEAD = /^\s*(?:-(?:\s+|$))*(?:(?:"[^"]*"|'[^']*'|[^\s"'[{#][^#]*?):(?:\s+|$))?/;
/** YAML allows no longer key, and a pattern must not backtrack over megabytes. */
const LONGEST_HEAD = 1100;
const OPENS_BLOCK_TEXT = /^(?:[&!]\S*\s+)*[|>][-+\d]*\s*(?:#.*)?$/;
/** Deeper than any key that a closing bracket is lined up with. */
const BRACKET_INDENT = " ".repeat(16);

export function hasNoBreakSpace(text: string): boolean {
  return text.search(NO_BREAK) >= 0;
}

/**
 * Mends the spacing that people save and strict YAML refuses or misreads: tabs as indentation, no-break
 * spaces from a web page, and a closing bracket in line with its key. Block text keeps its own spacing.
 */
export function respace(source: Source, tabWidth: number): Respaced {
  let blockTextBeyond = Infinity;
  const lines = source.text.split("\n").map((written) => {
    const lead = /^[ \t\xa0\u2007\u202f]*/.exec(written)?.[0] ?? "";
    const indent = lead.replace(NO_BREAK, " ").replaceAll("\t", " ".repeat(tabWidth));
    const content = written.slice(lead.length);
    if (content === "") return lead.includes("\t") || hasNoBreakSpace(lead) ? "" : written;
    if (indent.length > blockTextBeyond) {
      return written.search(/[^ ]/) > blockTextBeyond ? written : indent + content;
    }
    const head = LINE_HEAD.exec(content.slice(0, LONGEST_HEAD))?.[0] ?? "";
    const value = content.slice(head.length);
    const keyColumn = indent.length + (/^(?:-\s+)*(?=[^\s-])/.exec(head)?.[0].length ?? 0);
    blockTextBeyond = OPENS_BLOCK_TEXT.test(value.slice(0, LONGEST_HEAD)) ? keyColumn : Infinity;
    const padding = /^[\]}]/.test(content) ? BRACKET_INDENT : "";
    const isPasted = hasNoBreakSpace(lead + head.slice(-1)) || /^[[{"']/.test(value);
    return (
      padding + indent + spaceOutsideQuotes(head) + (isPasted ? spaceOutsideQuotes(value) : spaceAtEnd(value))
    );
  });
  const result: Source = { path: source.path, text: lines.join("\n") };
  return {
    text: result.text,
    // Only indentation changes length, so the distance to the line's end holds.
    toSource: (offset) => {
      const { line } = positionAt(result, offset);
      const { start, end } = lineSpan(source, line);
      return Math.min(end, Math.max(start, end - (lineSpan(result, line).end - offset)));
    },
  };
}

function spaceOutsideQuotes(text: string): string {
  if (!hasNoBreakSpace(text)) return text;
  let quote: string | undefined;
  return text.replace(/\\[\\"]|["'\xa0\u2007\u202f]/g, (mark) => {
    if (mark === quote) quote = undefined;
    else if (mark === '"' || mark === "'") quote ??= mark;
    return quote === undefined && hasNoBreakSpace(mark) ? " " : mark;
  });
}

function spaceAtEnd(text: string): string {
  return text.trimEnd().padEnd(text.length);
}
