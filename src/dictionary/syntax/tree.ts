import type { IToken } from "chevrotain";
import type { Source, Span } from "../../findings/source.js";

export type LiteralValue = string | number | bigint | boolean;

export const PLACES = ["path", "query", "header", "cookie", "body"] as const;

export type MessagePlace = (typeof PLACES)[number];

export function isPlace(word: string): word is MessagePlace {
  return (PLACES as readonly string[]).includes(word);
}

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface Name extends Node<"name"> {
  readonly name: string;
}
export interface Literal extends Node<"literal"> {
  readonly value: LiteralValue;
}
/** A use of a generic, `name<a, b>`. */
export interface Application extends Node<"application"> {
  readonly name: string;
  readonly arguments: readonly Expression[];
}
/** The `a` of `...r - a`. */
export interface Omission extends Node<"omission"> {
  readonly field: string;
}
export interface Spread extends Node<"spread"> {
  readonly name: string;
  /** The arguments, if a generic is spread. */
  readonly arguments: readonly Expression[];
  readonly omissions: readonly Omission[];
}
/** A member that starts with where HTTP carries it, as in `query limit` or `body pet`. */
export interface Placed extends Node<"placed"> {
  readonly place: MessagePlace;
  readonly inner: Expression;
}
export interface Group extends Node<"group"> {
  readonly inner: Expression;
}
export interface Optional extends Node<"optional"> {
  readonly inner: Expression;
}
export interface List extends Node<"list"> {
  readonly inner: Expression;
  readonly min: number;
  readonly max: number;
}
export interface Label extends Node<"label"> {
  readonly label: string;
  /** Whether the label is in quotes, and so keeps its spelling under `@case` and `fieldCase`. */
  readonly quoted: boolean;
  readonly inner: Expression;
}
export interface Sequence extends Node<"sequence"> {
  readonly items: readonly Expression[];
}
export interface Choice extends Node<"choice"> {
  readonly items: readonly Expression[];
}

export type Expression =
  Name | Literal | Application | Spread | Group | Optional | List | Label | Placed | Sequence | Choice;

/** A rule as it is written, or text that stands where one should. */
export interface Statement extends Pick<RuleSyntax, "span" | "parameters" | "body"> {
  readonly tokens: readonly [IToken, ...IToken[]];
  /** Whether the statement is a rule that parses with no error. */
  readonly isSound: boolean;
}

/** A file as it is written: only space lies outside its statements' tokens and its comments. */
export interface WrittenFile extends Omit<FileSyntax, "rules"> {
  readonly statements: readonly Statement[];
}

export interface RuleSyntax {
  readonly name: string;
  readonly nameSpan: Span;
  /** The parameters, if the rule is generic. */
  readonly parameters?: readonly Name[];
  /** The rule's text, from its name through the `;`. */
  readonly span: Span;
  /** The expression after the `=`. Missing if it could not be parsed. */
  readonly body?: Expression;
}

/** A dictionary file's syntax tree, in the form that the compiler reads. */
export interface FileSyntax {
  readonly source: Source;
  readonly rules: readonly RuleSyntax[];
  /** The spans of the comments, each with its `(*` and `*)`. */
  readonly comments: readonly Span[];
  /** The text that was skipped in order to read on after a comment that is never closed. */
  readonly openComments: readonly Span[];
  /** Whether reading stopped early, so that names may look undefined that are not. */
  readonly cutShort: boolean;
}

export function childrenOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "sequence" || expression.kind === "choice") return expression.items;
  if ("arguments" in expression) return expression.arguments;
  return "inner" in expression ? [expression.inner] : [];
}

/** A copy of the node, with each child replaced. */
export function mapChildren(node: Expression, replace: (child: Expression) => Expression): Expression {
  if ("items" in node) return { ...node, items: node.items.map(replace) };
  if ("arguments" in node) return { ...node, arguments: node.arguments.map(replace) };
  return "inner" in node ? { ...node, inner: replace(node.inner) } : { ...node };
}

/** Makes the node `...name`, for a bare name that is to be treated as a spread. */
export function spreadOf({ name, span }: Name): Spread {
  return { kind: "spread", name, arguments: [], omissions: [], span };
}

/** Visits an expression and all within it, in the order written. */
export function walk(expression: Expression, visit: (node: Expression) => void): void {
  visit(expression);
  for (const child of childrenOf(expression)) walk(child, visit);
}

export function ungroup(expression: Expression): Expression {
  return expression.kind === "group" ? ungroup(expression.inner) : expression;
}

/** The branches of a choice, with `a | ( b | c )` as three; anything else is its own one branch. */
export function branchesOf(expression: Expression, branches: Expression[] = []): Expression[] {
  const bare = ungroup(expression);
  if (bare.kind === "choice") for (const item of bare.items) branchesOf(item, branches);
  else branches.push(bare);
  return branches;
}

export function membersOfBranch(branch: Expression): readonly Expression[] {
  return branch.kind === "sequence" ? branch.items : [branch];
}
