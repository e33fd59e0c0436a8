import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import { MAX_NESTING } from "../../json/limits.js";

type Matcher = (text: string, offset: number) => [string] | null;

function custom(name: string, exec: Matcher, group?: string): TokenType {
  return createToken({ name, pattern: { exec }, line_breaks: true, ...(group && { group }) });
}

/**
 * Makes a matcher of a pattern. Chevrotain would rebuild it without the `u` flag, which names in any script
 * need.
 */
function sticky(pattern: RegExp): Matcher {
  const anchored = new RegExp(pattern.source, "uy");
  return (text, offset) => {
    anchored.lastIndex = offset;
    return anchored.test(text) ? [text.slice(offset, anchored.lastIndex)] : null;
  };
}

function mark(name: string, text: string): TokenType {
  return createToken({ name, pattern: text, label: text });
}

/**
 * The values in a comment in which `(*` and `*)` are only text: quoted ones, and bare patterns such as
 * `(.*)`.
 */
const VALUE_IN_COMMENT = [
  /(?:\b(?:pattern|default) *= *|@hint +static +)(?:"(?:[^"\\\n]|\\.){0,2000}"|'[^'\n]{0,2000}')(?=[\s,]|\*\))/,
  /\bpattern *= *[^\s"']{0,2000}(?<!\\)\([^\s()]{1,200}\*\)/,
];
const COMMENT_MARKS = new RegExp(
  [/\(\*|\*\)/, ...VALUE_IN_COMMENT].map(({ source }) => source).join("|"),
  "g",
);

function matchComment(text: string, offset: number): [string] | null {
  if (!text.startsWith("(*", offset)) return null;
  COMMENT_MARKS.lastIndex = offset + 2;
  for (let depth = 1, found; (found = COMMENT_MARKS.exec(text));) {
    if (found[0] === "(*") depth += 1;
    else if (found[0] === "*)") depth -= 1;
    if (depth === 0) return [text.slice(offset, COMMENT_MARKS.lastIndex)];
  }
  return null;
}

let openBrackets = 0;

/** Matches the rest of the file as one token once brackets nest too deep, so that lexing ends there. */
function matchTooDeep(text: string, offset: number): [string] | null {
  const character = text.charAt(offset);
  if (character === ";" || character === "=") openBrackets = 0;
  else if (")]}>".includes(character)) openBrackets -= 1;
  else if ("([{<".includes(character) && ++openBrackets > MAX_NESTING) return [text.slice(offset)];
  return null;
}

const LETTER = String.raw`[\p{L}\p{M}\p{Nd}_]`;
export const NAME_PATTERN = String.raw`${LETTER}+(?:[\-\u200c\u200d]+${LETTER}+)*`;

const Space = custom("Space", sticky(/[\s\u200b\u200e\u200f\u2060]+/), Lexer.SKIPPED);
const Comment = custom("Comment", matchComment, "comments");
export const OpenComment = custom("OpenComment", (text, offset) =>
  text.startsWith("(*", offset) ? [text.slice(offset)] : null,
);
export const TooDeep = custom("TooDeep", matchTooDeep);
export const Numeral = custom("numeral", sticky(new RegExp(String.raw`-?\d+(?:\.\d+)?(?!-*${LETTER})`, "u")));
export const Word = custom("name", sticky(new RegExp(NAME_PATTERN, "u")));
export const Text = custom("text", sticky(/"[^"\n]*"|'[^'\n]*'|[“”„][^“”\n]*[“”]|[‘’‚][^‘’\n]*[‘’]/));
// `…` is matched too, since word processors turn three dots into that one character.
export const Dots = createToken({ name: "Dots", pattern: /\.\.\.|…/, label: "..." });
export const Equals = mark("Equals", "=");
export const Semicolon = mark("Semicolon", ";");
export const Plus = mark("Plus", "+");
export const Comma = mark("Comma", ",");
export const Bar = mark("Bar", "|");
export const Colon = mark("Colon", ":");
export const OpenGroup = mark("OpenGroup", "(");
export const CloseGroup = mark("CloseGroup", ")");
export const OpenOptional = mark("OpenOptional", "[");
export const CloseOptional = mark("CloseOptional", "]");
export const OpenList = mark("OpenList", "{");
export const CloseList = mark("CloseList", "}");
export const OpenArguments = mark("OpenArguments", "<");
export const CloseArguments = mark("CloseArguments", ">");
export const Minus = mark("Minus", "-");
// The lexer makes neither token. `context.ts` retypes names as places, and commas as separators.
export const PlaceWord = createToken({ name: "place", pattern: Lexer.NA });
export const Separator = createToken({ name: "Separator", pattern: Lexer.NA, label: "," });
/** Matches C's comment, and Yourdon's between two stars. After a number or a term, a star is a repetition. */
const FOREIGN_COMMENT =
  /\/\*(?:[^]{0,5000}?\*\/|.*)|\*(?<![^\s=;]\*|\d[ \t]{0,9}\*)(?:\s*[\p{L}\p{N}"'][^*;]*)?(?<!\()\*(?!\))/u;
/** Any text that the language has no use for. It is kept as a token so that the error can name the cause. */
export const Stray = custom(
  "Stray",
  sticky(new RegExp(String.raw`\?[^?\n]*\?|\*\)|${FOREIGN_COMMENT.source}|\/\/.*|#.*|[^]`, "u")),
);

export const TOKENS = [
  ...[Space, Comment, OpenComment, TooDeep, Equals, Semicolon, Plus, Comma, Bar, Colon],
  ...[OpenGroup, CloseGroup, OpenOptional, CloseOptional, OpenList, CloseList, OpenArguments, CloseArguments],
  ...[Numeral, Word, Text, Dots, Minus, Stray, PlaceWord, Separator],
];

export const CLOSERS: ReadonlyMap<TokenType, TokenType> = new Map([
  [OpenGroup, CloseGroup],
  [OpenOptional, CloseOptional],
  [OpenList, CloseList],
  [OpenArguments, CloseArguments],
]);

export function closesBracket({ tokenType }: IToken): boolean {
  return (
    tokenType === CloseGroup ||
    tokenType === CloseOptional ||
    tokenType === CloseList ||
    tokenType === CloseArguments
  );
}

export function retyped(token: IToken, tokenType: TokenType): IToken {
  return { ...token, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx ?? 0 };
}

const lexer = new Lexer(TOKENS, { positionTracking: "onlyOffset", safeMode: true, skipValidations: true });

export function tokenize(text: string): { tokens: IToken[]; comments: IToken[] } {
  openBrackets = 0;
  const { tokens, groups } = lexer.tokenize(text);
  return { tokens, comments: groups.comments ?? [] };
}
