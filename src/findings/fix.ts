// Makes the edits that findings carry, for an editor's quick fixes.
import type { Advice, Fix } from "./finding.js";
import { nearest } from "./nearest.js";
import { textOf, type Span } from "./source.js";

export function replacing(span: Span, text: string, title = `Change to \`${text}\``): Fix {
  return { title, span, text };
}

export function removing(span: Span, title = `Remove \`${textOf(span)}\``): Fix {
  return { title, span, text: "" };
}

export function inserting(
  { source }: Pick<Span, "source">,
  offset: number,
  text: string,
  title: string,
): Fix {
  return { title, span: { source, start: offset, end: offset }, text };
}

/** Puts other brackets, or none, in the place of the span's first and last character. */
export function rebracketing(span: Span, open: string, close: string, title: string): Fix {
  const inner = textOf(span).slice(1, -1);
  return replacing(span, open ? open + inner + close : inner.trim(), title);
}

const IN_WORD = /[\p{L}\d_@-]/u;

/**
 * A fix that replaces `written` with `meant`, in the span or else in the rest of its line, since a YAML key's
 * span leaves out the value.
 */
export function respelling({ source, start, end }: Span, written: string, meant: string | undefined): Fix[] {
  if (meant === undefined || written === "") return [];
  const lineEnd = source.text.indexOf("\n", end);
  const text = source.text.slice(start, lineEnd < 0 ? undefined : lineEnd);
  for (let at = text.indexOf(written); at >= 0; at = text.indexOf(written, at + 1)) {
    const goesOn = IN_WORD.test(written.charAt(0)) && IN_WORD.test(text.charAt(at - 1));
    if (!goesOn && !IN_WORD.test(text.charAt(at + written.length)))
      return [replacing({ source, start: start + at, end: start + at + written.length }, meant)];
  }
  return [];
}

/** A "Did you mean" remedy with its fix, if `word` is close to one of the candidates. */
export function correction(word: string, candidates: Iterable<string>, place: Span): Advice | undefined {
  const meant = nearest(word, candidates);
  return meant === undefined
    ? undefined
    : { remedy: `Did you mean \`${meant}\`?`, fixes: respelling(place, word, meant) };
}
