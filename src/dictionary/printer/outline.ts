import { memo } from "../../json/collections.js";
import * as Token from "../syntax/tokens.js";
import { walk, type Choice, type Expression, type Sequence } from "../syntax/tree.js";
import { isComment, isOperator, type Piece } from "./pieces.js";

/** A sequence or a choice, as indexes into the rule's tokens and comments. */
export interface Chain {
  readonly last: number;
  /** Where a line may start: at each operator, or at the `[` whose `+` is missing. */
  readonly joints: readonly number[];
  /** True for an enum, whose values fill each line. Other sequences and choices take a line for each item. */
  readonly fills: boolean;
}

/** What the syntax tree says about a rule's pieces (its tokens and comments), by their index. */
export interface Outline {
  /** The sequences and choices that start at each token, the outermost first. */
  readonly chains: ReadonlyMap<number, readonly Chain[]>;
  /** The operators of a sequence that is a branch without brackets. */
  readonly inBranch: ReadonlySet<number>;
  /** The tokens with no space in front. */
  readonly tight: ReadonlySet<number>;
}

const NO_SPACE_BEFORE = [
  Token.Colon,
  Token.Comma,
  Token.OpenArguments,
  Token.CloseArguments,
  Token.Separator,
];
const NO_SPACE_AFTER = [Token.Dots, Token.OpenArguments];

function isEnumValue(node: Expression): boolean {
  return node.kind === "literal" || (node.kind === "name" && node.name === "null");
}

export function outlineOf(body: Expression, pieces: readonly Piece[]): Outline {
  const byStart = new Map(pieces.map(({ span }, at) => [span.start, at]));
  const byEnd = new Map(pieces.map(({ span }, at) => [span.end, at]));
  const firstOf = ({ span }: Expression): number => byStart.get(span.start) ?? 0;
  const lastOf = ({ span }: Expression): number => byEnd.get(span.end) ?? 0;
  const jointsOf = ({ items }: Sequence | Choice): number[] =>
    items.slice(1).map((item) => {
      let before = firstOf(item) - 1;
      while (isComment(pieces[before] as Piece)) before--;
      return isOperator(pieces[before] as Piece) ? before : firstOf(item);
    });

  const chains = new Map<number, Chain[]>();
  const inBranch = new Set<number>();
  const tight = new Set<number>();
  pieces.forEach(({ type }, at) => {
    if (type && NO_SPACE_BEFORE.includes(type)) tight.add(at);
    if (type && NO_SPACE_AFTER.includes(type)) tight.add(at + 1);
  });
  walk(body, (node) => {
    if (node.kind === "list") {
      // No space is printed between a list's bounds and its braces, as in `1:5{ x }` and `1{ x }5`.
      for (let at = firstOf(node); pieces[at]?.type !== Token.OpenList; at++) tight.add(at + 1);
      if (pieces[lastOf(node)]?.type !== Token.CloseList) tight.add(lastOf(node));
    }
    if (node.kind !== "sequence" && node.kind !== "choice") return;
    const fills = node.kind === "choice" && node.items.every(isEnumValue);
    memo(chains, firstOf(node), () => []).push({ last: lastOf(node), joints: jointsOf(node), fills });
    for (const item of node.items) {
      if (item.kind === "sequence") for (const joint of jointsOf(item)) inBranch.add(joint);
    }
  });
  pieces.forEach((piece, at) => {
    if (isComment(piece)) for (const beside of [at, at + 1]) tight.delete(beside);
  });
  return { chains, inBranch, tight };
}
