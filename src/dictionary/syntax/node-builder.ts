import type { IToken } from "chevrotain";
import { finding, type Finding } from "../../findings/finding.js";
import type { Source, Span } from "../../findings/source.js";
import { parseNumber } from "../../json/json.js";
import { inexactNumber } from "../../json/numbers.js";
import { Numeral, Text, Word } from "./tokens.js";
import type { Expression, Name, Omission, MessagePlace } from "./tree.js";

interface ListTokens {
  readonly lower?: IToken;
  readonly upperBefore?: IToken;
  readonly open: IToken;
  readonly close: IToken;
  readonly upperAfter?: IToken;
}

/** The arguments between a generic's `< >`, and the closing `>`. */
export interface Arguments {
  readonly items: readonly Expression[];
  readonly close: IToken;
}

/** A name in Unicode's composed form, since an accented letter can be saved in two ways. */
export function normalisedName(token: IToken): string {
  return token.image.normalize();
}

function fieldName(token: IToken): string {
  return token.tokenType === Text ? token.image.slice(1, -1) : normalisedName(token);
}

export function cover(first: Expression, last: Expression): Span {
  return { source: first.span.source, start: first.span.start, end: last.span.end };
}

/** Makes the syntax tree's nodes from the tokens of one file. */
export class NodeBuilder {
  /** Faults that the grammar lets through, such as crossed bounds. */
  faults: Finding[] = [];

  constructor(private readonly source: Source) {}

  span(first: IToken, last: IToken = first): Span {
    return { source: this.source, start: first.startOffset, end: last.startOffset + last.image.length };
  }

  leaf(token: IToken): Expression {
    const { image, tokenType } = token;
    const span = this.span(token);
    if (tokenType === Text) return { kind: "literal", value: image.slice(1, -1), span };
    if (image === "true" || image === "false") return { kind: "literal", value: image === "true", span };
    if (tokenType !== Numeral) return this.name(token);
    const value = parseNumber(image);
    this.faults.push(...inexactNumber(span));
    if (value === Infinity || value === -Infinity)
      this.refuse(span, "This number is too large.", "Quote it.");
    return { kind: "literal", value: value === 0 ? 0 : value, span };
  }

  name(token: IToken): Name {
    return { kind: "name", name: normalisedName(token), span: this.span(token) };
  }

  application(name: IToken, { items, close }: Arguments): Expression {
    return {
      kind: "application",
      name: normalisedName(name),
      arguments: items,
      span: this.span(name, close),
    };
  }

  spread(dots: IToken, name: IToken, given: Arguments | undefined, omitted: readonly IToken[]): Expression {
    const omissions = omitted.map((token): Omission => ({
      kind: "omission",
      field: fieldName(token),
      span: this.span(token),
    }));
    const span = this.span(dots, omitted.at(-1) ?? given?.close ?? name);
    return { kind: "spread", name: normalisedName(name), arguments: given?.items ?? [], omissions, span };
  }

  placed(token: IToken, inner: Expression): Expression {
    return {
      kind: "placed",
      place: token.image as MessagePlace,
      inner,
      span: { ...this.span(token), end: inner.span.end },
    };
  }

  label(token: IToken, inner: Expression): Expression {
    const quoted = token.tokenType === Text;
    const label = fieldName(token);
    return { kind: "label", label, quoted, inner, span: { ...this.span(token), end: inner.span.end } };
  }

  choice(items: Expression[]): Expression {
    return this.join("choice", items);
  }

  sequence(items: Expression[]): Expression {
    return this.join("sequence", items);
  }

  list(inner: Expression, { lower, upperBefore, open, close, upperAfter }: ListTokens): Expression {
    const span = this.span(lower ?? open, upperAfter ?? close);
    const upper = upperBefore ?? upperAfter;
    const min = lower ? this.bound(lower) : 0;
    const max = upper ? this.bound(upper) : Infinity;
    if (upperBefore && upperAfter) {
      this.refuse(this.span(upperAfter), "This list has two upper bounds.", "Keep one of them.");
    } else if (min > max) {
      this.refuse(
        span,
        `No list has at least ${min} and at most ${max} items.`,
        "Put the lower bound first.",
      );
    }
    return { kind: "list", inner, min, max, span };
  }

  private bound(token: IToken): number {
    if (/^[nm]$/i.test(token.image)) return Infinity;
    if (/^\d{1,15}$/.test(token.image)) return Number(token.image);
    const remedy = "Write a whole number such as `10`, or `n` for no upper bound";
    const isWord = token.tokenType === Word;
    this.refuse(
      this.span(token),
      `\`${token.image}\` stands where a list's bound would.`,
      isWord ? `Put \`+\` or \`|\` before it if it is a member. Otherwise: ${remedy}.` : `${remedy}.`,
    );
    return NaN;
  }

  private join(kind: "sequence" | "choice", items: Expression[]): Expression {
    const first = items[0] as Expression;
    return items.length === 1 ? first : { kind, items, span: cover(first, items.at(-1) ?? first) };
  }

  private refuse(span: Span, message: string, remedy: string): void {
    this.faults.push(finding("syntax", span, message, { remedy }));
  }
}
