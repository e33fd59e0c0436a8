import type { IToken, TokenType } from "chevrotain";
import { textOf, type Span } from "../../findings/source.js";
import { inContext } from "../syntax/context.js";
import * as Token from "../syntax/tokens.js";
import type { Statement } from "../syntax/tree.js";

/** A token or a comment of one rule, with the gap in front of it. */
export interface Piece {
  readonly span: Span;
  readonly text: string;
  /** The token's type. Missing for a comment. */
  readonly type?: TokenType;
  /** The number of line ends in the gap before this token or comment: 2 makes a blank line. */
  breaks: number;
  /** Whether the space before this token must stay, since moving it could change what a comment is about. */
  isPinned: boolean;
}

export function isOperator({ type }: Piece): boolean {
  return type === Token.Plus || type === Token.Comma || type === Token.Bar;
}

export function isComment({ type }: Piece): boolean {
  return type === undefined;
}

/**
 * The text to print for a token. A `,` is not changed to the `+` that it means, or the compiler would no
 * longer note that `[ a, b ]` may be a mistake.
 */
function spelling({ tokenType, image }: IToken): string {
  if (tokenType === Token.Dots) return "...";
  if (tokenType !== Token.Text) return image;
  const text = image.slice(1, -1);
  return text.includes('"') ? image : `"${text}"`;
}

function inWrittenOrder({ span: { source }, tokens }: Statement, comments: readonly Span[]): Piece[] {
  const written = [
    ...inContext(tokens).map((token) => ({
      span: { source, start: token.startOffset, end: token.startOffset + token.image.length },
      text: spelling(token),
      type: token.tokenType,
    })),
    ...comments.map((span) => ({ span, text: textOf(span), type: undefined })),
  ].sort((a, b) => a.span.start - b.span.start);
  return written.map(({ span, text, type }, at) => {
    const gap = source.text.slice(written[at - 1]?.span.end ?? span.start, span.start);
    return { span, text, type, breaks: Math.min(gap.split("\n").length - 1, 2), isPinned: false };
  });
}

/**
 * Moves each operator that ends a line down to its member, past any comments between them.
 *   a +        a
 *   b    to    + b
 */
function leadWithOperators(pieces: Piece[]): void {
  for (let at = 0; at < pieces.length; at++) {
    const operator = pieces[at] as Piece;
    if (!isOperator(operator)) continue;
    let end = at + 1;
    while (isComment(pieces[end] as Piece)) end++;
    const passed = pieces.slice(at + 1, end + 1);
    const [next, member] = [passed[0], passed.at(-1)] as [Piece, Piece];
    // An operator between two comments on one line is not moved, or the two would belong to the same member.
    const partsComments =
      isComment(pieces[at - 1] as Piece) && isComment(next) && operator.breaks + next.breaks === 0;
    if (partsComments || passed.every(({ breaks }) => breaks === 0)) continue;
    next.breaks = Math.max(next.breaks, operator.breaks);
    [operator.breaks, member.breaks] = [member.breaks, 0];
    pieces.copyWithin(at, at + 1, end);
    at = end - 1;
    pieces[at] = operator;
  }
}

/** In a rule of several lines, puts `name =` on a line of its own, unless a comment stands there. */
function setHeadApart(pieces: readonly Piece[]): void {
  const bodyStart = pieces.findIndex(({ type }) => type === Token.Equals) + 1;
  const head = pieces.slice(0, bodyStart + 1);
  if (head.some(isComment) || pieces.every(({ breaks }) => breaks === 0)) return;
  head.forEach((piece, at) => (piece.breaks = Number(at === bodyStart)));
}

/** Keeps the line breaks around comments as written. Elsewhere, only a break before an operator is kept. */
function pinCommentedLines(pieces: readonly Piece[]): void {
  let start = 0;
  for (let end = 1; end <= pieces.length; end++) {
    if (pieces[end]?.breaks === 0) continue;
    if (pieces.slice(start, end).some(isComment)) {
      for (const piece of pieces.slice(start, end + 1)) piece.isPinned = true;
    }
    start = end;
  }
  for (const piece of pieces) if (!piece.isPinned && !isOperator(piece)) piece.breaks = 0;
}

/** The tokens and comments of a rule that parses, with the line breaks that must stay. */
export function piecesOf(rule: Statement, comments: readonly Span[]): Piece[] {
  const pieces = inWrittenOrder(rule, comments);
  leadWithOperators(pieces);
  setHeadApart(pieces);
  pinCommentedLines(pieces);
  return pieces;
}
