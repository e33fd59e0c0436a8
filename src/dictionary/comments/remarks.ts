// Keeps account of what comments say, so that what reaches no part of the spec can be reported.
import type { Span } from "../../findings/source.js";
import type { Notes } from "../model.js";

/** The spans of the annotations that have no effect unless published, such as `@title` but not limits. */
export function publishedAnnotations(notes: Notes): Span[] {
  const {
    title,
    deprecated,
    hint,
    externalDocs,
    xml,
    contentType,
    samples = [],
    extensions = {},
    limitSpans = {},
  } = notes;
  const written = [title, hint, externalDocs, xml, contentType, ...samples, ...Object.values(extensions)];
  return [
    ...written.map((each) => each?.span),
    deprecated,
    limitSpans.default,
    limitSpans.readOnly,
    limitSpans.writeOnly,
  ].filter((span) => span !== undefined);
}

export function remarksIn(notes: Notes): Span[] {
  return [...publishedAnnotations(notes), ...(notes.description ? [notes.description.span] : [])];
}
