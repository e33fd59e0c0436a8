// Shows on hover what an annotation does, from the compiler's table.
import { annotationCalled, type AnnotationPlace } from "../../dictionary/annotations/table.js";
import { startsOperation } from "../../dictionary/comments/content.js";
import { linesOf } from "../../dictionary/comments/lines.js";
import type { Span } from "../../findings/source.js";
import { joined } from "../../findings/wording.js";
import { namesOf } from "../names.js";
import type { Cursor } from "../session.js";
import { aboutEndpoint } from "./endpoint-hover.js";
import { fenced, LANGUAGE_ID } from "./hover.js";

/** The two lines that start an operation. They are no annotations, so the table does not have them. */
export const OPERATION_LINES = new Map([
  ["Endpoint:", { argument: "METHOD /path", effect: "Starts an operation, whose request is the next rule." }],
  [
    "Webhook:",
    { argument: "NAME", effect: "Starts a call that the API makes, whose body is the next rule." },
  ],
]);

function placeInWords(place: AnnotationPlace): string {
  return place === "defaults" ? `\`@${place}\`` : `${/^[aeiou]/.test(place) ? "an" : "a"} ${place}`;
}

/** Markdown: what the annotation does, and where it may stand. */
export function aboutAnnotation(name: string): string | undefined {
  const entry = annotationCalled(name);
  if (!entry) return undefined;
  if (entry.on.join() === name) return `${entry.effect}\n\nIt starts a comment of its own.`;
  const where = entry.on.includes("block")
    ? `The block ends with \`@end_${name}\`, and may stand in any comment.`
    : `It goes on ${joined(entry.on.map(placeInWords), "or")}.`;
  return `${entry.effect}\n\n${where}`;
}

function withForm(form: string, text: string): string {
  return `${fenced(LANGUAGE_ID, `(* ${form.trimEnd()} *)`)}\n\n${text}`;
}

/** The hover of an annotation's name, or of an `Endpoint:` or `Webhook:` line. */
export function annotationHover({
  source,
  offset,
  dictionary,
}: Cursor): { text: string; span: Span } | undefined {
  const hasCursor = ({ start, end }: Span): boolean => start <= offset && offset <= end;
  const comment = namesOf(source).contents.find(({ span }) => hasCursor(span));
  if (!comment) return undefined;
  const operation = comment.annotations.filter(startsOperation).find(({ span }) => hasCursor(span));
  const about = operation && OPERATION_LINES.get(operation.name);
  if (about) {
    const form = withForm(`${operation.name} ${about.argument}`, about.effect);
    const known = dictionary && aboutEndpoint(operation.span, dictionary);
    return { text: known ? `${form}\n\n${known}` : form, span: operation.span };
  }

  const line = linesOf(comment.span).find(({ span, isCode }) => hasCursor(span) && !isCode);
  const [word, name] = /^@(?:end_)?([\p{L}\d_.-]*[\p{L}\d])/u.exec(line?.text ?? "") ?? [];
  if (!line || !word || !name) return undefined;
  const span = { ...line.span, end: line.span.start + word.length };
  const text = hasCursor(span) && aboutAnnotation(name);
  return text ? { text: withForm(`@${name} ${annotationCalled(name)?.argument}`, text), span } : undefined;
}
