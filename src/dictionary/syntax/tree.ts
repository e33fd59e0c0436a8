import type { Source, Span } from "../../findings/source.js";

export type LiteralValue = string | number | bigint | boolean;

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
export interface Spread extends Node<"spread"> {
  readonly name: string;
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
  /** A quoted label keeps its spelling under `@case` and `fieldCase`. */
  readonly quoted: boolean;
  readonly inner: Expression;
}
export interface Sequence extends Node<"sequence"> {
  readonly items: readonly Expression[];
}
export interface Choice extends Node<"choice"> {
  readonly items: readonly Expression[];
}

export type Expression = Name | Literal | Spread | Group | Optional | List | Label | Sequence | Choice;

export interface RuleSyntax {
  readonly name: string;
  readonly nameSpan: Span;
  /** From the name through the `;`. */
  readonly span: Span;
  /** Missing if it could not be parsed. */
  readonly body?: Expression;
}

export interface FileSyntax {
  readonly source: Source;
  readonly rules: readonly RuleSyntax[];
  /** Each with its `(*` and `*)`. */
  readonly comments: readonly Span[];
  /** Reading stopped early, so names may look undefined that are not. */
  readonly cutShort: boolean;
}

export function childrenOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "sequence" || expression.kind === "choice") return expression.items;
  return "inner" in expression ? [expression.inner] : [];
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
