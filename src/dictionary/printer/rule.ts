import * as Token from "../syntax/tokens.js";
import type { Expression } from "../syntax/tree.js";
import { outlineOf, type Chain, type Outline } from "./outline.js";
import { isComment, isOperator, type Piece } from "./pieces.js";
import { commentAt, endColumn, type Row } from "./rows.js";

const LINE_WIDTH = 100;
/** The width of an operator and its space. */
const STEP = 2;

/** The indentation of the lines within a rule's body or within an open bracket. */
interface Frame {
  /** The column of operators. Members stand a step further in. */
  column: number;
  /** The column at which the member that holds the bracket starts. */
  readonly margin: number;
  /** Whether the content starts on a new line, and not beside the bracket. Unset while there is none. */
  isBlock?: boolean;
}

function opens({ type }: Piece): boolean {
  return type !== undefined && Token.CLOSERS.has(type);
}

const CLOSING = new Set<Piece["type"]>(Token.CLOSERS.values());

function closes({ type }: Piece): boolean {
  return CLOSING.has(type);
}

/** Writes one rule from left to right, and adds the line breaks that the style asks for. */
class RulePrinter {
  private readonly rows: Row[] = [];
  private row: Row = { code: "", comments: [] };
  /** Where the current line's first member starts, and where its text ends so far. */
  private margin = 0;
  private column = 0;
  /** What the line holds so far. `marks` means only operators, opening brackets and bounds. */
  private content: "nothing" | "marks" | "words" = "nothing";
  private frame: Frame = { column: STEP, margin: STEP, isBlock: false };
  private readonly outerFrames: Frame[] = [];
  /** The operators of enums, which start a line only when the last one is full. */
  private readonly filling = new Set<number>();

  constructor(
    private readonly pieces: readonly Piece[],
    private readonly outline: Outline,
  ) {}

  print(): Row[] {
    this.pieces.forEach((piece, at) => {
      this.chooseBreaks(piece, at);
      this.write(piece, at);
    });
    return [...this.rows, this.row];
  }

  private piece(at: number): Piece {
    return this.pieces[at] as Piece;
  }

  private breakBefore(at: number): void {
    if (!this.piece(at).isPinned) this.piece(at).breaks ||= 1;
  }

  private chooseBreaks(piece: Piece, at: number): void {
    const { chains } = this.outline;
    for (const chain of chains.get(at) ?? []) if (!this.fits(at, chain.last)) this.breakChain(at, chain);
    const startsBody = this.pieces[at - 1]?.type === Token.Equals;
    if (startsBody && chains.size > 0 && !this.fits(at, this.pieces.length - 1)) this.breakBefore(at);
    if (this.filling.has(at) && !piece.isPinned && !this.fits(at, at + 1)) this.breakBefore(at);
    if (closes(piece) && this.frame.isBlock) this.breakBefore(at);
  }

  private breakChain(first: number, { joints, fills }: Chain): void {
    for (const joint of joints) {
      if (fills) this.filling.add(joint);
      else this.breakBefore(joint);
    }
    const previous = this.piece(first - 1);
    // The line breaks here, because lining up under a bracket that follows a label would drift right with
    // each level.
    const followsLabel = opens(previous) && this.content === "words";
    if (followsLabel || previous.type === Token.Equals) this.breakBefore(first);
  }

  /** Whether the tokens from `first` to `last`, and the brackets that close after them, fit on the line. */
  private fits(first: number, last: number): boolean {
    const start = this.piece(first);
    let column = start.breaks > 0 ? this.indentOf(first) : this.column + this.spaceBefore(first);
    column += start.text.length;
    for (let at = first + 1; at < this.pieces.length && column <= LINE_WIDTH; at++) {
      const piece = this.piece(at);
      if (at > last && (piece.breaks > 0 || isOperator(piece) || opens(piece))) break;
      if (piece.breaks > 0) return false;
      column += this.spaceBefore(at) + piece.text.length;
    }
    return column <= LINE_WIDTH;
  }

  private spaceBefore(at: number): number {
    return this.outline.tight.has(at) ? 0 : 1;
  }

  /** The indent of a line that starts with this token. A lone comment gets the indent of what follows. */
  private indentOf(first: number): number {
    let at = first;
    while (isComment(this.piece(at))) at++;
    const piece = this.piece(at);
    const { column, margin, isBlock } = this.frame;
    if (isBlock === undefined) return margin + 2 * STEP;
    if (closes(piece) && at === first) return isBlock ? margin : column;
    const isMark = isOperator(piece) || piece.type === Token.Semicolon || piece.type === Token.Equals;
    return column + (isMark ? 0 : STEP) + (this.outline.inBranch.has(at) ? STEP : 0);
  }

  private write(piece: Piece, at: number): void {
    if (piece.breaks > 0) this.startRow(piece, at);
    const { row } = this;
    if (isComment(piece)) return void row.comments.push(piece.span);

    for (const comment of row.comments.splice(0)) {
      this.append(1, commentAt(this.column + Number(this.content !== "nothing"), comment));
    }
    this.append(this.spaceBefore(at), piece.text);
    this.frame.isBlock ??= false;
    if (opens(piece)) {
      this.outerFrames.push(this.frame);
      this.frame = { column: this.column - 1, margin: this.margin };
    } else if (closes(piece)) {
      this.frame = this.outerFrames.pop() ?? this.frame;
    }
  }

  private append(spaces: number, text: string): void {
    const spaced = this.content === "nothing" ? text : " ".repeat(spaces) + text;
    this.row.code += spaced;
    this.column = endColumn(spaced) + (text.includes("\n") ? 0 : this.column);
    this.content = this.content !== "words" && /^([+,|([{]|\d+)$/.test(text) ? "marks" : "words";
  }

  private startRow(piece: Piece, at: number): void {
    this.rows.push(this.row);
    if (piece.breaks > 1) this.rows.push({ code: "", comments: [] });
    this.column = this.indentOf(at);
    this.margin = this.column + (isOperator(piece) ? STEP : 0);
    this.content = "nothing";
    this.row = { code: " ".repeat(this.column), comments: [] };
    if (this.frame.isBlock !== undefined) return;
    this.frame.isBlock = true;
    this.frame.column = this.frame.margin + STEP;
  }
}

export function printRule(body: Expression, pieces: readonly Piece[]): Row[] {
  return new RulePrinter(pieces, outlineOf(body, pieces)).print();
}
