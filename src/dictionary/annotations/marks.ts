// Reads marks: the annotations, such as `@audience` and `@added`, that say which editions have a part. They
// are read only where the config has `editions` or `versions`.
import { distance } from "fastest-levenshtein";
import type { Finding } from "../../findings/finding.js";
import { nearest } from "../../findings/nearest.js";
import { audiencesOf } from "../../spec/audiences.js";
import type { Annotation } from "../comments/content.js";
import type { Marked, Marks } from "../model.js";
import { addExtension } from "./extensions.js";
import { badAnnotation } from "./refuse.js";
import { ANNOTATIONS, isExtension } from "./table.js";
import { unquote } from "./values.js";

const OWN_NAMES = ["audience", "added", "removed"];
const NAMES = [...OWN_NAMES, "x-internal", "x-audience"];

/** Whether an annotation is `@audience`, `@added` or `@removed`, which exist only for editions. */
export function isOwnMark(name: string): boolean {
  return OWN_NAMES.includes(name);
}

export function isMark(name: string): boolean {
  return NAMES.includes(name);
}

/** The edition annotation, such as `@audience`, that an unknown one was most likely meant to be. */
export function markMeantBy(name: string): string | undefined {
  if (isMark(name) || ANNOTATIONS.has(name)) return undefined;
  if (/^(internal|private|hidden)$/i.test(name)) return "audience internal";
  return isExtension(name)
    ? NAMES.find((each) => distance(name.toLowerCase(), each) <= 1)
    : nearest(name, OWN_NAMES);
}

export function addMark(target: Marked, annotation: Annotation): Finding | undefined {
  const { name, text, span } = annotation;
  if (isExtension(name)) return addExtension(target, annotation);
  const words = (unquote(text) ?? text).split(/[\s,]+/).filter(Boolean);
  const [first, second] = words;
  const { marks = {} } = target;
  if (name === "audience") {
    if (first === undefined || words.some((word) => !/^[\p{L}\d_][\p{L}\d_.-]*(?<!\.)$/u.test(word)))
      return badAnnotation(
        span,
        "`@audience` takes the names of audiences.",
        "Write it as `@audience internal partner`, on a line of its own.",
      );
    target.marks = { ...marks, audience: { value: [...(marks.audience?.value ?? []), ...words], span } };
    return undefined;
  }
  if (first === undefined || second !== undefined)
    return badAnnotation(
      span,
      `\`@${name}\` takes one version.`,
      `Write it as \`@${name} v2\`, on a line of its own.`,
    );
  if (name in marks)
    return badAnnotation(
      span,
      `This is a second \`@${name}\`.`,
      "Keep one. A part that comes back stands twice.",
    );
  target.marks = { ...marks, [name]: { value: first, span } };
  return undefined;
}

/** A part's `@audience`, `@added` and `@removed`. `@x-internal` and `@x-audience` count as audiences. */
export function marksOf({ marks, extensions }: Marked): Marks | undefined {
  const { "x-internal": flag, "x-audience": named } = extensions ?? {};
  const more = audiencesOf({ "x-internal": flag?.value ?? null, "x-audience": named?.value ?? null });
  const span = (marks?.audience ?? named ?? flag)?.span;
  if (!more || !span) return (marks?.audience ?? marks?.added ?? marks?.removed) ? marks : undefined;
  return { ...marks, audience: { value: [...(marks?.audience?.value ?? []), ...more], span } };
}
