import type { IToken } from "chevrotain";
import { didYouMean, nearest } from "../../findings/nearest.js";
import { habitFault } from "./habits.js";
import * as Token from "./tokens.js";
import { isPlace, PLACES } from "./tree.js";

/** A syntax error in a rule, at the token that causes it. */
export interface SyntaxFault {
  readonly token: IToken;
  readonly message: string;
  readonly remedy: string;
  /** The text to put in the place of a token, by default the faulty one. */
  readonly edit?: { readonly title: string; readonly text: string; readonly token?: IToken };
}

const COMMENT_REMEDY = "Write comments as `(* text *)`.";
const STRAYS: readonly (readonly [RegExp, string, string])[] = [
  [
    /^\?.+/,
    "ISO's special sequence `? ... ?` is not supported.",
    "Use a type, with a `@constraint` if needed.",
  ],
  [/^\?/, "`?` is not supported.", "Write an optional field as `[ name ]`."],
  [/^\*\)/, "This `*)` closes no comment.", "Remove it, or open the comment with `(*`."],
  [/^\*./s, "Text between two `*` is a comment in Yourdon's notation, but not here.", COMMENT_REMEDY],
  [/^\/\*/, "`/*` does not start a comment.", COMMENT_REMEDY],
  [
    /^\*/,
    "ISO's repetition `*` is not supported.",
    "Write a list as `{ x }`, or as `3{ x }3` for three items.",
  ],
  [/^\/\//, "`//` does not start a comment.", COMMENT_REMEDY],
  [/^#/, "`#` does not start a comment.", COMMENT_REMEDY],
  [/^["'“”„‘’‚]/, "This quote is not closed on its line.", "End the text with a quote of the same kind."],
  [/^\./, "`.` has no meaning here.", 'End a rule with `;`. Quote a field name with a dot: `"a.b": string`.'],
];

function removal({ image }: IToken): SyntaxFault["edit"] {
  return { title: `Remove \`${image}\``, text: "" };
}

function strayEdit(token: IToken, isLast: boolean): SyntaxFault["edit"] {
  const { image } = token;
  if (image === "*)") return removal(token);
  if (image === "." && isLast) return { title: "Change to `;`", text: ";" };
  const [, ...forms] = /^\/\*(.*?)(?:\*\/)?$|^(?:\/\/|#)(.*)$|^\*(.+)\*$/s.exec(image) ?? [];
  const prose = forms.find((form) => form !== undefined);
  return prose === undefined
    ? undefined
    : { title: "Make it a `(* *)` comment", text: `(* ${prose.trim()} *)` };
}

function strayFault(token: IToken, isLast: boolean): SyntaxFault {
  const known = STRAYS.find(([pattern]) => pattern.test(token.image));
  if (known) return { token, message: known[1], remedy: known[2], edit: strayEdit(token, isLast) };
  const code = `U+${(token.image.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  const shown = /\p{C}/u.test(token.image) ? code : `\`${token.image}\` (${code})`;
  return {
    token,
    message: `The character ${shown} has no meaning here.`,
    remedy: "Remove it, or quote it.",
    edit: { title: "Remove it", text: "" },
  };
}

/**
 * The fault for a label such as `$ref:` or `multipart/form-data:`, which has a stray character and needs
 * quotes.
 */
function labelFault(tokens: readonly IToken[], stray: IToken): SyntaxFault | undefined {
  const isPart = (left: IToken | undefined, right: IToken | undefined, added: IToken | undefined): boolean =>
    !!left &&
    left.startOffset + left.image.length === right?.startOffset &&
    /^[^\s=:;,|()[\]{}<>"'*?]+$/.test(added?.image ?? "");
  let first = tokens.indexOf(stray);
  let last = first;
  while (isPart(tokens[first - 1], tokens[first], tokens[first - 1])) first--;
  while (isPart(tokens[last], tokens[last + 1], tokens[last + 1])) last++;
  const label = tokens
    .slice(first, last + 1)
    .map(({ image }) => image)
    .join("");
  if (
    first === 0 ||
    stray.image.length > 1 ||
    tokens[last + 1]?.tokenType !== Token.Colon ||
    !/^(?=.*\w)[^\p{C}*?]+$/u.test(label)
  )
    return undefined;
  return {
    token: stray,
    message: `A label with \`${stray.image}\` in it needs quotes.`,
    remedy: `Write \`"${label}":\`.`,
    edit: {
      title: "Quote the label",
      text: `"${label}"`,
      token: { ...(tokens[first] as IToken), image: label },
    },
  };
}

function bracketFault(tokens: readonly IToken[]): SyntaxFault | undefined {
  const open: IToken[] = [];
  for (const token of tokens) {
    if (Token.CLOSERS.has(token.tokenType)) open.push(token);
    if (!Token.closesBracket(token)) continue;
    const opener = open.at(-1);
    if (!opener)
      return {
        token,
        message: `This \`${token.image}\` closes nothing.`,
        remedy: "Remove it, or open it.",
        edit: removal(token),
      };
    if (Token.CLOSERS.get(opener.tokenType) !== token.tokenType) break;
    open.pop();
  }
  const token = open.at(-1);
  if (!token) return undefined;
  const closer = Token.CLOSERS.get(token.tokenType)?.LABEL;
  // A fix is offered only if the bracket holds one word, since only then is it clear where the bracket ends.
  const [inner, next] = tokens.slice(tokens.indexOf(token) + 1);
  const edit =
    inner?.tokenType === Token.Word && next?.tokenType === Token.Semicolon
      ? { title: `Add \`${closer}\``, text: `${inner.image} ${closer}`, token: inner }
      : undefined;
  return {
    token,
    message: `This \`${token.image}\` is not closed.`,
    remedy: `Close it with \`${closer}\`.`,
    edit,
  };
}

function headFault([first, second, third]: readonly [IToken, ...IToken[]]): SyntaxFault | undefined {
  if (first.tokenType !== Token.Word) {
    const continues = ["+", "|", ","].includes(first.image);
    return {
      token: first,
      message: `A rule starts with a name, not with \`${first.image}\`.`,
      remedy: continues ? "Remove the `;` before it, which ended the rule." : "Write `name = expression ;`.",
    };
  }
  if (second?.tokenType === Token.Equals || second?.tokenType === Token.OpenArguments) return undefined;
  return {
    token: second?.tokenType === Token.Colon ? second : first,
    edit:
      second?.tokenType === Token.Colon &&
      third?.tokenType !== Token.Colon &&
      third?.tokenType !== Token.Equals
        ? { title: "Change to `=`", text: " =" }
        : undefined,
    message: `\`${first.image}\` starts a rule, but no \`=\` follows it.`,
    remedy:
      "Write `name = expression ;`, with no space in the name and `+` between members. Other text goes in `(* *)`.",
  };
}

/** A fault between the name of a generic rule and its `=`. */
function parametersFault(tokens: readonly IToken[], refused: IToken): SyntaxFault | undefined {
  const equals = tokens.findIndex(({ tokenType }) => tokenType === Token.Equals);
  if (equals >= 0 && tokens.indexOf(refused) > equals) return undefined;
  const message = "A generic rule starts with its name, the names of its parameters in `< >`, and `=`.";
  return { token: refused, message, remedy: "Write `name<a, b> = expression ;`." };
}

function omissionFault(refused: IToken, previous: IToken): SyntaxFault | undefined {
  if (previous.tokenType === Token.Minus) {
    return {
      token: previous,
      message: "This `-` is not followed by a field's name.",
      remedy: "Write `...record - a - b`.",
    };
  }
  if (refused.tokenType !== Token.Minus) return undefined;
  return {
    token: refused,
    message: "`-` follows only a spread: ISO's exception is not supported.",
    remedy:
      "To leave out a field, write `...record - field`. To leave out values, list those that are allowed.",
  };
}

/** The remedy for two terms side by side, if the first may be meant as a place such as `query`. */
function placeRemedy({ image }: IToken, before: IToken | undefined): string | undefined {
  if (isPlace(image)) return `A member has one place, in front of its label: \`${image} name: x\`.`;
  const meant = before?.tokenType === Token.Colon ? undefined : didYouMean(image, PLACES);
  return meant && `${meant} If not, put \`+\` between members.`;
}

const NEEDS_TERM = new Set(["=", "+", ",", "|", ":", "(", "[", "{", "<"]);

function orderFault(refused: IToken, previous: IToken, before: IToken | undefined): SyntaxFault {
  if (refused.tokenType === Token.Equals) {
    return {
      token: refused,
      message: "This `=` follows no rule's name.",
      remedy: "Write `name = expression ;`.",
    };
  }
  if (previous.tokenType === Token.Dots) {
    return { token: previous, message: "`...` is not followed by a name.", remedy: "Write `...record`." };
  }
  if (previous.image === "[" && refused.image === "]") {
    return {
      token: previous,
      message: "`[ ]` holds no member.",
      remedy: "Write a list as `{ x }`, not as `x[]`.",
    };
  }
  if (NEEDS_TERM.has(previous.image)) {
    // The token is not named if it is the `;` that the parser added, which has the previous token's offset.
    const found = refused.startOffset === previous.startOffset ? "" : `, not \`${refused.image}\``;
    const message = `Expected a name, a literal or a bracket after \`${previous.image}\`${found}.`;
    const edit = ["+", ",", "|"].includes(previous.image) ? removal(previous) : undefined;
    return { token: previous, message, remedy: "Add what is missing, or remove what is left over.", edit };
  }
  if (refused.tokenType === Token.Colon) {
    const remedy =
      previous.image === "]"
        ? "Write an optional field as `[ name: x ]`, and an object with any keys as `map<x>`."
        : "Write `name: term`, quote a name of digits, and put a nested label in `( )`.";
    return { token: refused, message: "This `:` follows no field name.", remedy };
  }
  const place = before?.tokenType === Token.Colon ? undefined : nearest(previous.image, PLACES);
  return {
    token: refused,
    edit:
      place === undefined || place === previous.image
        ? { title: "Add `+`", text: `+ ${refused.image}` }
        : { title: `Change to \`${place}\``, text: place, token: previous },
    message: `Nothing joins \`${previous.image}\` and \`${refused.image}\`.`,
    remedy:
      placeRemedy(previous, before) ?? "Put `+` between members, `|` between branches, and `;` after a rule.",
  };
}

/** Explains why the parser refused a token, by the likeliest cause. */
export function explainRefusal(tokens: readonly [IToken, ...IToken[]], refused: IToken): SyntaxFault {
  const habit = habitFault(tokens);
  if (habit) return habit;
  const stray = tokens.find(({ tokenType }) => tokenType === Token.Stray);
  if (stray)
    return labelFault(tokens, stray) ?? strayFault(stray, tokens.at(-1)?.startOffset === stray.startOffset);
  const at = tokens.indexOf(refused);
  const previous = tokens[at - 1] ?? tokens[0];
  return (
    headFault(tokens) ??
    bracketFault(tokens) ??
    parametersFault(tokens, refused) ??
    omissionFault(refused, previous) ??
    orderFault(refused, previous, tokens[at - 2])
  );
}
