import { finding, type Advice, type Finding } from "../../findings/finding.js";
import { correction } from "../../findings/fix.js";
import type { Span } from "../../findings/source.js";
import { joined, quoted } from "../../findings/wording.js";
import type { Annotation } from "../comments/content.js";

export function badAnnotation(span: Span, message: string, advice?: string | Advice): Finding {
  return finding("bad-annotation", span, message, typeof advice === "string" ? { remedy: advice } : advice);
}

/** Turns an error in an annotation into a warning, for those that earlier releases ignored. */
export function asIgnored({ span, message, remedy, fixes }: Finding): Finding {
  return finding("unknown-annotation", span, `${message} It is ignored.`, { remedy, fixes });
}

export function notJson({ name, text, span }: Annotation): Finding {
  const message = text === "" ? `\`@${name}\` has no value.` : `The value of \`@${name}\` is not JSON.`;
  return badAnnotation(span, message, 'Give it a word, or JSON such as `true` or `{"key": 1}`.');
}

/** Advice for an unknown word: the nearest known one if close, else `otherwise` or a list of them all. */
export function suggest(word: string, known: Iterable<string>, place: Span, otherwise?: string): Advice {
  const words = [...known];
  return correction(word, words, place) ?? { remedy: otherwise ?? `Use ${listed(words, "or")}.` };
}

const MOST_LISTED = 20;

export function listed(words: readonly string[], conjunction: "and" | "or" = "and"): string {
  return joined(words.map(quoted), conjunction, MOST_LISTED);
}
