import type { Finding } from "../../findings/finding.js";
import { STYLE_NAMES } from "../../spec/styles.js";
import type { Annotation } from "../comments/content.js";
import type { Notes } from "../model.js";
import { badAnnotation, suggest } from "./refuse.js";

export function addStyle(notes: Notes, { text, span }: Annotation): Finding | undefined {
  const [, style, explode, flags = ""] =
    /^(\w+)(?:[ ,]+explode *= *(true|false))?((?:[ ,]+allow(?:Reserved|EmptyValue))*)$/.exec(text) ?? [];

  if (style === undefined)
    return badAnnotation(
      span,
      `\`@style ${text}\` is not a style.`,
      "Write `@style STYLE [explode=true|false]`, such as `@style form explode=false`.",
    );
  if (!STYLE_NAMES.includes(style))
    return badAnnotation(span, `\`${style}\` is not a style.`, suggest(style, STYLE_NAMES, span));
  if (notes.style) return badAnnotation(span, "This is a second `@style`.", "Keep one of the two.");
  notes.style = {
    style,
    explode: explode === undefined ? undefined : explode === "true",
    flags: flags.match(/\w+/g) ?? [],
    span,
  };
  return undefined;
}
