import type { Finding } from "../../findings/finding.js";
import type { Annotation } from "../comments/content.js";
import type { Extensions } from "../model.js";
import { badAnnotation, notJson } from "./refuse.js";
import { readJsonOrText } from "./values.js";

/** Adds `@x-name JSON` to a rule, a field or an endpoint. */
export function addExtension(
  target: { extensions?: Extensions },
  annotation: Annotation,
): Finding | undefined {
  const { name, text, span } = annotation;
  const value = readJsonOrText(text);
  if (value === undefined) return notJson(annotation);
  if (target.extensions && name in target.extensions)
    return badAnnotation(
      span,
      `This is a second \`@${name}\`.`,
      "Keep one of the two; its value may be a list.",
    );
  target.extensions = { ...target.extensions, [name]: { value, span } };
  return undefined;
}
