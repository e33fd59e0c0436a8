import type { Finding } from "../findings/finding.js";
import type { Source, Span } from "../findings/source.js";

export interface Replacement {
  readonly span: Span;
  readonly text: string;
}

/** The smallest single replacement that turns a source into `text`. */
export function changeTo(source: Source, text: string): Replacement {
  const old = source.text;
  const shorter = Math.min(old.length, text.length);
  let [start, tail] = [0, 0];
  while (start < shorter && old[start] === text[start]) start++;
  while (tail < shorter - start && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  // The span is widened so that neither end splits a surrogate pair.
  if (/[\ud800-\udbff]/.test(old.charAt(start - 1))) start--;
  if (tail > 0 && /[\udc00-\udfff]/.test(old.charAt(old.length - tail))) tail--;
  return { span: { source, start, end: old.length - tail }, text: text.slice(start, text.length - tail) };
}

/** How texts are split to find small changes: into paragraphs, then into lines. */
const SEPARATORS = [/(?<=\n\n)(?!\n)/, /(?<=\n)/];

/** Small replacements that give the text, so that the editor's cursor and bookmarks between them stay put. */
export function changesTo(source: Source, text: string): Replacement[] {
  function between(old: string, now: string, offset: number, level: number): Replacement[] {
    if (old === now) return [];
    const separator = SEPARATORS[level];
    if (!separator) {
      const { span, text } = changeTo({ ...source, text: old }, now);
      return [{ span: { source, start: offset + span.start, end: offset + span.end }, text }];
    }
    const [olds, nows] = [old.split(separator), now.split(separator)];
    if (olds.length !== nows.length) return between(old, now, offset, level + 1);
    let end = offset;
    return olds.flatMap((part, at) =>
      between(part, nows[at] ?? "", (end += part.length) - part.length, level + 1),
    );
  }
  return between(source.text, text, 0, 0);
}

/** Moves findings to their places in a source's newer text, and drops those that the change touches. */
export function carryOver(findings: readonly Finding[], from: Source, to: Source): readonly Finding[] {
  if (from.text === to.text) return findings;
  const { span: changed } = changeTo(from, to.text);
  const growth = to.text.length - from.text.length;
  return findings.flatMap((found) => {
    const { start, end } = found.span;
    if (start < changed.end && end > changed.start) return [];
    const shift = start >= changed.end ? growth : 0;
    return { ...found, fixes: undefined, span: { source: to, start: start + shift, end: end + shift } };
  });
}

/** A source's text after these replacements, which must not overlap. Insertions at one place keep order. */
export function applyReplacements({ text }: Source, replacements: readonly Replacement[]): string {
  let [result, done] = ["", 0];
  for (const { span, text: put } of replacements.toSorted((a, b) => a.span.start - b.span.start)) {
    result += text.slice(done, span.start) + put;
    done = span.end;
  }
  return result + text.slice(done);
}
