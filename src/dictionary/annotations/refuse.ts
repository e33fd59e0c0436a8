import { finding, type Finding } from "../../findings/finding.js";
import { didYouMean } from "../../findings/nearest.js";
import type { Span } from "../../findings/source.js";
import { joined, quoted } from "../../findings/wording.js";

export function badAnnotation(span: Span, message: string, remedy?: string): Finding {
  return finding("bad-annotation", span, message, { remedy });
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
