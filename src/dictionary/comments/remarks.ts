// Keeps account of what comments say, so that what reaches no part of the spec can be reported.
import type { Span } from "../../findings/source.js";
import type { Notes } from "../model.js";

/** The lines of the annotations that exist only to be published. Limits are also at work when they are not. */
export function publishedAnnotations({
  title,
  deprecated,
  hint,
  extensions = {},
  limitSpans = {},
}: Notes): Span[] {
  const { default: preset, readOnly, writeOnly } = limitSpans;
  const ofExtensions = Object.values(extensions).map(({ span }) => span);
  return [title?.span, deprecated, hint?.span, preset, readOnly, writeOnly, ...ofExtensions].filter(
    (span) => span !== undefined,
  );
}

export function remarksIn(notes: Notes): Span[] {
  return [...publishedAnnotations(notes), ...(notes.description ? [notes.description.span] : [])];
}
