import { eastAsianWidth } from "get-east-asian-width";
import { lineSpan, positionAt, type Span } from "../source.js";
import { printable } from "./printable.js";

/** The most characters shown of a line. A longer one is cut around the span, which keeps a finding cheap. */
const MAX_SHOWN = 160;
const LEAD_IN = 60;

/** The first line of a span as a terminal shows it, and where the span is in it, in columns. */
export interface Excerpt {
  /** The line's number, counted from one. */
  readonly line: number;
  readonly text: string;
  readonly indent: number;
  readonly width: number;
}

export function columnsOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let total = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, "")) {
    total += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return total;
}

/** Moves an offset back if a cut there would part the two halves of a character such as an emoji. */
function wholeCharacter(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}

export function excerptOf({ source, start, end }: Span): Excerpt {
  const { text } = source;
  const { line } = positionAt(source, start);
  const whole = lineSpan(source, line);
  const from = wholeCharacter(text, Math.max(whole.start, Math.min(start - LEAD_IN, whole.end - MAX_SHOWN)));
  const to = wholeCharacter(text, Math.min(whole.end, from + MAX_SHOWN));
  const show = (first: number, last: number): string =>
    printable(text.slice(first, last).replaceAll("\t", "    "));
  const opening = from > whole.start ? "..." : "";
  return {
    line: line + 1,
    text: opening + show(from, to) + (to < whole.end ? "..." : ""),
    indent: columnsOf(opening + show(from, start)),
    width: Math.max(1, columnsOf(show(start, Math.min(end, to)))),
  };
}
