// The text of a schema before it has its comments, and the brackets that it needs where it stands.
import type { JsonObject } from "../../json/json.js";
import { enclosed, hasRemarks, joinItems, type Term } from "./comments.js";

/** Where a term stands. */
export interface TermSetting {
  /** The rule whose whole body it is, if it is that. */
  readonly rule?: string;
  /** The operation, the component or the shared rule that it is part of. */
  readonly owner: string;
  /** The fields that lead to it from there, for the name of a rule that it may need. */
  readonly words: readonly string[];
  /** 0 for a rule's whole body. */
  readonly depth: number;
  /** Whether the rule that it stands in is `@closed`, which holds for each record written there. */
  readonly isClosed?: boolean;
  /** For the record of a form, the `encoding` of its parts. */
  readonly encoding?: JsonObject;
}

export interface DraftExpression {
  readonly text: string;
  /** Whether it needs brackets to be one term. */
  readonly isCompound?: boolean;
  readonly isChoice?: boolean;
  /** The annotations that give it its shape. */
  readonly traits?: readonly string[];
  /** The keywords that `text` already says, as `date` does a `format`. */
  readonly stated?: readonly string[];
}

export function settingWithin({ owner, words, depth, isClosed }: TermSetting, field: string): TermSetting {
  return { owner, words: [...words, field], depth: depth + 1, isClosed };
}

/** For an item, a value or a branch, whose word takes the place of its field's. */
export function settingInstead(
  { owner, words, depth: outer, isClosed }: TermSetting,
  word: string,
  depth = Math.max(1, outer),
): TermSetting {
  return { owner, words: [...words.slice(0, -1), word], depth, isClosed };
}

export function uncommented(text: string): Term {
  return { text, annotations: [] };
}

export function choiceOfItems(items: readonly Term[]): DraftExpression {
  return {
    text: joinItems(items, "|"),
    isCompound: items.length > 1 || items.some(hasRemarks),
    isChoice: items.length > 1,
  };
}

/** Adds the branch `null`, on a line of its own if the others have theirs. */
export function orNull(expression: DraftExpression): DraftExpression {
  const text = expression.isChoice ? expression.text : asTerm(expression);
  return {
    ...expression,
    text: text.endsWith("\n") ? `${text}  | null\n` : `${text} | null`,
    isCompound: true,
    isChoice: true,
  };
}

export function asTerm({ text, isCompound }: DraftExpression): string {
  return isCompound ? enclosed("(", text, ")") : text;
}

/** For a term that stands in other brackets. */
export function withoutBrackets(term: string): string {
  return /^\(\n[^]*\n\)$/.test(term) ? term.slice(1, -1) : term.replace(/^\( (.*) \)$/, "$1");
}
