// Holds a schema's text before its comments are added, and brackets that text where needed.
import type { JsonObject } from "../../json/json.js";
import { enclosed, hasRemarks, joinItems, type Term } from "./comments.js";

/** Where in the dictionary a schema is being written. */
export interface TermSetting {
  /** The rule's name, if the schema is the whole body of a rule. */
  readonly rule?: string;
  /** The operation, component or shared rule that the schema is part of. */
  readonly owner: string;
  /** The fields that lead from `owner` to the schema. They name the schema's rule, if it needs one. */
  readonly words: readonly string[];
  /** How deeply the schema is nested in its rule: 0 for the whole body. */
  readonly depth: number;
  /** Whether the enclosing rule is `@closed`, which holds for each record written in it. */
  readonly isClosed?: boolean;
  /** For the record of a form, the `encoding` of its parts. */
  readonly encoding?: JsonObject;
}

export interface DraftExpression {
  readonly text: string;
  /** Whether the text needs brackets to be one term. */
  readonly isCompound?: boolean;
  readonly isChoice?: boolean;
  /** The annotations that decide the schema's shape, such as `@structural` and `@closed`. */
  readonly traits?: readonly string[];
  /** The keywords that `text` already says, as `date` does a `format`. */
  readonly stated?: readonly string[];
}

export function settingWithin({ owner, words, depth, isClosed }: TermSetting, field: string): TermSetting {
  return { owner, words: [...words, field], depth: depth + 1, isClosed };
}

/** Where an array's item, a map's value or a branch is written, with `word` in place of the field's name. */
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

/** Strips a term's round brackets, for use inside other brackets such as `{ … }`. */
export function withoutBrackets(term: string): string {
  return /^\(\n[^]*\n\)$/.test(term) ? term.slice(1, -1) : term.replace(/^\( (.*) \)$/, "$1");
}
