import type { Finding } from "../../findings/finding.js";
import type { Annotation } from "../comments/content.js";
import type { Notes, ParameterPlace } from "../model.js";
import { badAnnotation, suggest } from "./refuse.js";

/** From "Style Values" in the OpenAPI Specification. The style `cookie` is new in 3.2. */
export const STYLES: Readonly<Record<ParameterPlace, readonly string[]>> = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  header: ["simple"],
  cookie: ["form", "cookie"],
};

export function addStyle(notes: Notes, { text, span }: Annotation): Finding | undefined {
  const [, style, explode] = /^(\w+)(?:[ ,]+explode *= *(true|false))?$/.exec(text) ?? [];
  const known = new Set(Object.values(STYLES).flat());
  if (style === undefined)
    return badAnnotation(
      span,
      `\`@style ${text}\` is not a style.`,
      "Write `@style STYLE [explode=true|false]`, such as `@style form explode=false`.",
    );
  if (!known.has(style))
    return badAnnotation(span, `\`${style}\` is not a style.`, suggest(style, known, span));
  if (notes.style) return badAnnotation(span, "This is a second `@style`.", "Keep one of the two.");
  notes.style = { style, explode: explode === undefined ? undefined : explode === "true", span };
  return undefined;
}
