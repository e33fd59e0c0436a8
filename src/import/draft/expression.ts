// The text of a schema before it has its comments, and the brackets that it needs where it stands.
import { enclosed, joinItems, type Term } from "./comments.js";
import { nameWithin } from "./draft.js";

/** Where a term stands. */
export interface TermSetting {
  /** For a rule that the term may need. */
  readonly name: string;
  /** 0 for a rule's whole body. */
  readonly depth: number;
  /** Whether the rule that it stands in is `@closed`, which holds for each record written there. */
  readonly isClosed?: boolean;
}

export interface DraftExpression {
  readonly text: string;
  /** Whether it needs brackets to be one term. */
  readonly isCompound?: boolean;
  /** The annotation that only a whole rule can have. */
  readonly trait?: string;
  /** Whether `text` already says the schema's `format`. */
  readonly hasFormat?: boolean;
}

export function settingWithin(outer: TermSetting, part: string, depth = outer.depth + 1): TermSetting {
  return { ...outer, name: nameWithin(outer.name, part), depth };
}

export function uncommented(text: string): Term {
  return { text, annotations: [] };
}

export function choiceOfItems(items: readonly Term[]): DraftExpression {
  return { text: joinItems(items, "|"), isCompound: items.length > 1 || items[0]?.prose !== undefined };
}

export function asTerm({ text, isCompound }: DraftExpression): string {
  return isCompound ? enclosed("(", text, ")") : text;
}

/** For a term that stands in other brackets. */
export function withoutBrackets(term: string): string {
  return /^\(\n[^]*\n\)$/.test(term) ? term.slice(1, -1) : term.replace(/^\( (.*) \)$/, "$1");
}
