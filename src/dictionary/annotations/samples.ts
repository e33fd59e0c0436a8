import type { Finding } from "../../findings/finding.js";
import type { Annotation } from "../comments/content.js";
import type { Sample } from "../model.js";
import { badAnnotation } from "./refuse.js";
import { readJson, unquote } from "./values.js";

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"`;
/** The name and the summary. A text in quotes with nothing after it is the value, and no summary. */
export const SAMPLE_HEAD = new RegExp(String.raw`^(${QUOTED}|[^\s"[{]+)(?:\s+(${QUOTED})(?=\s+\S))?\s*`);

/** The samples so far, and that of this `@sample NAME ["summary"] JSON`. */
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
