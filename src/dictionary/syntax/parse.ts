import type { IToken, TokenType } from "chevrotain";
import { finding, hasError, type Finding, type Staged } from "../../findings/finding.js";
import { inserting, replacing } from "../../findings/fix.js";
import { textOf, type Source, type Span } from "../../findings/source.js";
import { MAX_NESTING } from "../../json/limits.js";
import { isReserved } from "../built-ins.js";
import { inContext } from "./context.js";
import { explainRefusal } from "./faults.js";
import { normalisedName, NodeBuilder } from "./node-builder.js";
import { RuleParser } from "./parser.js";
import { reportPitfalls } from "./pitfalls.js";
import { foldRepeats } from "./repeats.js";
import * as Token from "./tokens.js";
import {
  isPlace,
  type Expression,
  type FileSyntax,
  type RuleSyntax,
  type Statement,
  type WrittenFile,
} from "./tree.js";

type Tokens = [IToken, ...IToken[]];

const parser = new RuleParser();

/** Whether `name =` or `name<a, b> =` stands here. */
function startsRule(tokens: readonly IToken[], start: number): boolean {
  const is = (at: number, type: TokenType): boolean => tokens[at]?.tokenType === type;
  if (!is(start, Token.Word)) return false;
  if (!is(start + 1, Token.OpenArguments)) return is(start + 1, Token.Equals);
  let at = start + 2;
  while (is(at, Token.Word) || is(at, Token.Comma)) at++;
  return is(at, Token.CloseArguments) && is(at + 1, Token.Equals);
}

/**
 * Cuts tokens into rules after each `;` and before each `name =`, so that a fault never spills into the next
 * rule.
 */
function* splitRules(tokens: readonly IToken[]): Generator<Tokens> {
  let start = 0;
  for (let end = 1; end <= tokens.length; end++) {
    // A name right after `<` starts no rule: in `page<item = x ;` only the `>` is missing.
    const nextStartsRule = startsRule(tokens, end) && tokens[end - 1]?.tokenType !== Token.OpenArguments;
    const isLoneStray = end === start + 1 && tokens[start]?.tokenType === Token.Stray;
    if (
      end === tokens.length ||
      nextStartsRule ||
      isLoneStray ||
      tokens[end - 1]?.tokenType === Token.Semicolon
    ) {
      yield tokens.slice(start, end) as Tokens;
      start = end;
    }
  }
}

function standIn(tokenType: TokenType, beside: IToken): IToken {
  return { ...Token.retyped(beside, tokenType), image: tokenType.LABEL ?? "" };
}

const ENDS_TERM = [
  Token.Word,
  Token.Text,
  Token.Numeral,
  Token.CloseGroup,
  Token.CloseOptional,
  Token.CloseList,
  Token.CloseArguments,
];

/** Supplies a `+` before `[` and a final `;`, where they are missing. */
function mend(written: Tokens, build: NodeBuilder, findings: Finding[]): Tokens {
  const tokens: Tokens = [written[0]];
  let previous = written[0];
  for (const token of inContext(written).slice(1)) {
    if (token.tokenType === Token.OpenOptional && ENDS_TERM.includes(previous.tokenType)) {
      const remedy = isPlace(previous.image)
        ? `Add the \`+\`. If \`${previous.image}\` is meant as a place, it goes inside: \`[ ${previous.image} x ]\`.`
        : undefined;
      const message = "No `+` stands before this `[`; it is read as one.";
      const fixes = [replacing(build.span(token), "+ [", "Add `+`")];
      findings.push(finding("missing-plus", build.span(token), message, { remedy, fixes }));
      tokens.push(standIn(Token.Plus, token));
    }
    tokens.push(token);
    previous = token;
  }
  if (previous.tokenType !== Token.Semicolon) {
    const message = `The rule \`${written[0].image}\` does not end with \`;\`.`;
    const span = build.span(previous);
    const fixes = [inserting(span, span.end, " ;", "Add `;`")];
    findings.push(finding("syntax", span, message, { remedy: "Add `;` after it.", fixes }));
    tokens.push(standIn(Token.Semicolon, previous));
  }
  return tokens;
}

function parseBody(written: Tokens, build: NodeBuilder): Staged<Pick<RuleSyntax, "parameters" | "body">> {
  const findings: Finding[] = [];
  const tokens = mend(written, build, findings);
  build.faults = findings;
  parser.build = build;
  parser.input = tokens;
  const rule = parser.rule();
  const [error] = parser.errors;
  if (error) {
    const { token, message, remedy, edit } = explainRefusal(tokens, error.token);
    const fixes = edit && [replacing(build.span(edit.token ?? token), edit.text, edit.title)];
    return { value: {}, findings: [finding("syntax", build.span(token), message, { remedy, fixes })] };
  }
  const mended = findings.length;
  reportPitfalls(rule.body, findings);
  return { value: hasError(findings.slice(mended)) ? {} : rule, findings };
}

function fatalFinding(token: IToken | undefined, source: Source, previous?: IToken): Finding | undefined {
  if (!token) return undefined;
  const span = { source, start: token.startOffset, end: token.startOffset + 1 };
  if (token.tokenType === Token.TooDeep) {
    return finding("input-limit", span, `Brackets nest more than ${MAX_NESTING} deep here.`);
  }
  if (token.tokenType !== Token.OpenComment) return undefined;
  const remedy = "Close it with `*)`. Comments nest, so each `(*` inside it needs a `*)` too.";
  // The fix closes a comment within a rule at the end of its line, where it most likely ends.
  const held = (
    previous && previous.image !== ";" ? token.image.replace(/\n[^]*/, "") : token.image
  ).trimEnd();
  const fixes = [inserting(span, span.start + held.length, " *)", "Close the comment")];
  return finding("syntax", { ...span, end: span.start + 2 }, "This comment is never closed.", {
    remedy,
    fixes,
  });
}

export function definesRule(tokens: Statement["tokens"]): boolean {
  return tokens[0].tokenType === Token.Word && tokens.some(({ tokenType }) => tokenType === Token.Equals);
}

const RULE_OR_COMMENT = new RegExp(String.raw`(?<=\n)[ \t]*(?:\(\*|${Token.NAME_PATTERN}[ \t]*[=<])`, "gu");
const LOOK_AHEAD = 10_000;
const MOST_OPEN_COMMENTS = 20;

/** Where the next rule that parses begins, with the comments above it. */
function nextSoundRule(text: string, from: number): number {
  for (const { index } of text.slice(from).matchAll(RULE_OR_COMMENT))
    if (leadingRule(text.slice(from + index, from + index + LOOK_AHEAD))) return from + index;
  return text.length;
}

/**
 * Tokenizes a file. With `keepsGoing`, a comment that is never closed is taken to end before the next sound
 * rule.
 */
function readTokens(
  source: Source,
  keepsGoing: boolean,
): ReturnType<typeof Token.tokenize> & { open: IToken[] } {
  const open: IToken[] = [];
  for (let { text } = source; ;) {
    const read = Token.tokenize(text);
    const last = read.tokens.at(-1);
    if (!keepsGoing || last?.tokenType !== Token.OpenComment || open.length === MOST_OPEN_COMMENTS)
      return { ...read, open };
    const [start, end] = [last.startOffset, nextSoundRule(text, last.startOffset)];
    open.push({ ...last, image: text.slice(start, end) });
    text = text.slice(0, start) + " ".repeat(end - start) + text.slice(end);
  }
}

/** Parses a file into a tree that keeps every token and comment, and rewrites nothing. */
export function parseStatements(source: Source, keepsGoing = false): Staged<WrittenFile> {
  const { tokens, comments, open } = readTokens(source, keepsGoing);
  const build = new NodeBuilder(source);
  const fatal = fatalFinding(tokens.at(-1), source);
  const beforeOpen = open.map((one) => tokens.findLast((token) => token.startOffset < one.startOffset));
  const findings = [...open.map((token, at) => fatalFinding(token, source, beforeOpen[at])), fatal].filter(
    (found) => found !== undefined,
  );
  const statements = Array.from(splitRules(tokens), (written): Statement => {
    const last = written.at(-1);
    const span = build.span(written[0], last);
    // A rule that defines a reserved name is ignored whole, since classic grammars spell out `string` and
    // `integer` in ISO forms.
    const isIgnored = isReserved(normalisedName(written[0])) && definesRule(written);
    const isCutShort = fatal
      ? last === tokens.at(-1)
      : beforeOpen.includes(last) && last?.image !== ";" && definesRule(written);
    if (isIgnored || isCutShort) return { span, tokens: written, isSound: false };
    const parsed = parseBody(written, build);
    for (const found of parsed.findings) findings.push(found);
    return { span, tokens: written, isSound: !hasError(parsed.findings), ...parsed.value };
  });
  const spansOf = (all: IToken[]): Span[] => all.map((token) => build.span(token));
  const cutShort = fatal !== undefined;
  return {
    value: { source, statements, comments: spansOf(comments), openComments: spansOf(open), cutShort },
    findings,
  };
}

export function parseFile(source: Source, keepsGoing = false): Staged<FileSyntax> {
  const { value, findings } = parseStatements(source, keepsGoing);
  const { statements, comments, openComments, cutShort } = value;
  const build = new NodeBuilder(source);
  const rules = (cutShort ? statements.slice(0, -1) : statements)
    .filter(({ tokens }) => definesRule(tokens))
    .map(({ tokens, span, parameters, body }): RuleSyntax => {
      const hasList = tokens.some(({ tokenType }) => tokenType === Token.OpenList);
      const [name, nameSpan] = [normalisedName(tokens[0]), build.span(tokens[0])];
      return { name, nameSpan, span, parameters, body: body && hasList ? foldRepeats(body) : body };
    });
  return { value: { source, rules, comments, openComments, cutShort }, findings };
}

/** Parses a term that stands in a comment, such as the `page<user>` of a `@response`. */
export function parseTerm(span: Span): Staged<Expression | undefined> {
  const tokens = Token.tokenize(textOf(span)).tokens.map((token) => ({
    ...token,
    startOffset: token.startOffset + span.start,
  }));
  const [first] = tokens as Tokens;
  const rule: Tokens = [first, standIn(Token.Equals, first), ...tokens, standIn(Token.Semicolon, first)];
  const { value, findings } = parseBody(rule, new NodeBuilder(span.source));
  return { value: value.body && foldRepeats(value.body), findings };
}

/** If the text starts with a rule that parses through its `;`: its name, and where it ends. */
export function leadingRule(text: string): { name: string; end: number } | undefined {
  const [written] = splitRules(Token.tokenize(text).tokens);
  const last = written?.at(-1);
  if (!written || last?.tokenType !== Token.Semicolon) return undefined;
  parser.build = new NodeBuilder({ path: "", text });
  parser.input = mend(written, parser.build, []);
  parser.rule();
  return parser.errors.length === 0
    ? { name: normalisedName(written[0]), end: last.startOffset + 1 }
    : undefined;
}
