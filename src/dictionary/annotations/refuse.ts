import { finding, type Finding } from "../../findings/finding.js";
import { didYouMean } from "../../findings/nearest.js";
import type { Span } from "../../findings/source.js";
import { joined, quoted } from "../../findings/wording.js";
import type { Annotation } from "../comments/content.js";

export function badAnnotation(span: Span, message: string, remedy?: string): Finding {
  return finding("bad-annotation", span, message, { remedy });
}

export function notJson({ name, text, span }: Annotation): Finding {
  const message = text === "" ? `\`@${name}\` has no value.` : `The value of \`@${name}\` is not JSON.`;
  return badAnnotation(span, message, 'Give it a word, or JSON such as `true` or `{"key": 1}`.');
}

/** The nearest known word if one is close; else all of them, or `otherwise`. */
export function suggest(word: string, known: Iterable<string>, otherwise?: string): string {
  const words = [...known];
  return didYouMean(word, words) ?? otherwise ?? `Use ${listed(words, "or")}.`;
}

const MOST_LISTED = 20;

export function listed(words: readonly string[], conjunction: "and" | "or" = "and"): string {
  return joined(words.map(quoted), conjunction, MOST_LISTED);
}
