import type { IToken, TokenType } from "chevrotain";
import * as Token from "./tokens.js";
import { isPlace } from "./tree.js";

const BEFORE_MEMBER = new Set(["=", "+", ",", "|", "(", "[", "{", "<"]);

/** The tokens that may follow a place such as `body`. Not `[`, since `body [ x ]` means `body + [ x ]`. */
const AFTER_PLACE = new Set<TokenType | undefined>([
  Token.Word,
  Token.Text,
  Token.Numeral,
  Token.Dots,
  Token.OpenGroup,
  Token.OpenList,
]);

/**
 * Gives their own types to the tokens of a rule whose meaning depends on their neighbours: a word such as
 * `header` is a place only in front of a member, and a comma directly inside `< >` parts arguments.
 */
export function inContext(tokens: readonly IToken[]): IToken[] {
  const open: TokenType[] = [];
  return tokens.map((token, at) => {
    const { tokenType, image } = token;
    if (Token.CLOSERS.has(tokenType)) open.push(tokenType);
    else if (Token.closesBracket(token)) open.pop();
    if (tokenType === Token.Comma && open.at(-1) === Token.OpenArguments)
      return Token.retyped(token, Token.Separator);
    const startsMember = isPlace(image) && BEFORE_MEMBER.has(tokens[at - 1]?.image ?? "");
    return startsMember && AFTER_PLACE.has(tokens[at + 1]?.tokenType)
      ? Token.retyped(token, Token.PlaceWord)
      : token;
  });
}
