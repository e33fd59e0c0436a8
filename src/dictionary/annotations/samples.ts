import type { Finding } from "../../findings/finding.js";
import type { Annotation } from "../comments/content.js";
import type { Sample } from "../model.js";
import { badAnnotation } from "./refuse.js";
import { readJson, unquote } from "./values.js";

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"`;
/**
 * Matches the name and summary of a `@sample`. A quoted text with nothing after it is the value, not a
 * summary.
 */
export const SAMPLE_HEAD = new RegExp(String.raw`^(${QUOTED}|[^\s"[{]+)(?:\s+(${QUOTED})(?=\s+\S))?\s*`);

/** Parses `@sample NAME ["summary"] JSON`, and returns the earlier samples with this one, or a finding. */
export function withSample(earlier: readonly Sample[], { text, span }: Annotation): Sample[] | Finding {
  const [head = "", word = "", summary] = SAMPLE_HEAD.exec(text) ?? [];
  const value = readJson(text.slice(head.length));
  if (head === "" || value === undefined) {
    const remedy =
      'Write `@sample NAME ["summary"] JSON`, such as `@sample small {"size": 1}`. For an example with no name, write `@example`.';
    return badAnnotation(span, "This is not a name followed by JSON.", remedy);
  }
  const name = unquote(word) ?? word;
  if (earlier.some((sample) => sample.name === name))
    return badAnnotation(span, `This is a second sample called \`${name}\`.`, "Give each its own name.");
  return [...earlier, { name, summary: summary && unquote(summary), value, span }];
}
