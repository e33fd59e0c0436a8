// Finds where each name stands in a dictionary. It goes by tokens, so it works for rules that do not parse
// too.
import type { IToken } from "chevrotain";
import { readComment, type Comment } from "../dictionary/comments/content.js";
import { linesOf } from "../dictionary/comments/lines.js";
import { inContext } from "../dictionary/syntax/context.js";
import { normalisedName, NodeBuilder } from "../dictionary/syntax/node-builder.js";
import { definesRule, parseStatements } from "../dictionary/syntax/parse.js";
import * as Token from "../dictionary/syntax/tokens.js";
import type { Statement, WrittenFile } from "../dictionary/syntax/tree.js";
import { lineSpan, positionAt, textOf, type Source, type Span } from "../findings/source.js";
import { memo } from "../json/collections.js";

export interface Mention {
  readonly name: string;
  readonly span: Span;
  /**
   * What the name is here. A `label` names only a field. A `field` is named by an omission, a path or an
   * annotation, and stays as it is even if a rule of that name is renamed.
   */
  readonly role: "definition" | "use" | "label" | "field";
  /** For a parameter: the generic rule that it belongs to. */
  readonly scope?: Statement;
  readonly statement?: Statement;
}

export interface NamedFile extends WrittenFile {
  readonly mentions: readonly Mention[];
  readonly contents: readonly Comment[];
}

function roleOf(tokens: readonly IToken[], at: number): Mention["role"] | undefined {
  const is = (offset: number, type: IToken["tokenType"]): boolean => tokens[at + offset]?.tokenType === type;
  if (is(1, Token.Colon) && (is(0, Token.Word) || is(0, Token.Text))) return "label";
  const isBound = is(-1, Token.CloseList) || (is(-1, Token.Colon) && is(-2, Token.Numeral));
  if (!is(0, Token.Word) || isBound) return undefined;
  return is(-1, Token.Minus) ? "field" : "use";
}

function mentionsInRule(statement: Statement, build: NodeBuilder): Mention[] {
  const tokens = inContext(statement.tokens);
  const equals = definesRule(statement.tokens) ? tokens.findIndex(({ image }) => image === "=") : 0;
  const isGeneric = tokens[1]?.tokenType === Token.OpenArguments;
  const parameters = isGeneric ? tokens.slice(1, equals).map(normalisedName) : [];
  return tokens.flatMap((token, at) => {
    const role =
      at < equals && (at === 0 || isGeneric) && token.tokenType === Token.Word
        ? "definition"
        : roleOf(tokens, at);
    const name = normalisedName(token);
    const scope = at > 0 && parameters.includes(name) ? statement : undefined;
    return role ? { name, span: build.span(token), role, scope, statement } : [];
  });
}

const WORDS = new RegExp(Token.NAME_PATTERN, "gu");

/** The names in the parts of a line that the pattern, which has the flag `g`, matches. */
function mentionsIn(line: Span, pattern: RegExp, role: Mention["role"]): Mention[] {
  return [...textOf(line).matchAll(pattern)].flatMap((part) =>
    [...part[0].replace(/"[^"]*"|'[^']*'/g, (text) => " ".repeat(text.length)).matchAll(WORDS)].flatMap(
      ({ 0: word, index, input }) => {
        const start = line.start + part.index + index;
        const isLabel = /^\s*:/.test(input.slice(index + word.length));
        return isLabel
          ? []
          : { name: word.normalize(), span: { ...line, start, end: start + word.length }, role };
      },
    ),
  );
}

const IN_ANNOTATIONS = new Map<string, [RegExp, Mention["role"]]>([
  ["request", [/(?<=^@request\s+)(?!\s|none$).*/g, "use"]],
  ["response", [/(?<=^@response\s+\w+\s+)[^\s<"'“„‘]+(?:<.*?>(?=\s+["'“„‘]|$))?/g, "use"]],
  ["with", [/(?<=^@with\s).*/g, "use"]],
  ["without", [/(?<=[\s,])(?!(?:[1-5](?:\d\d|[xX]{2})|default)(?![^\s,]))[^\s,]+/g, "use"]],
  ["discriminator", [/(?<=^@discriminator\s+)[^\s,]+/g, "field"]],
  ["structural", [/(?<=discriminated_oneof\s+)\S+/g, "field"]],
  ["Endpoint:", [/(?<=\{)[^}]+/g, "field"]],
]);

const IN_BLOCKS = new Map<string, [RegExp, Mention["role"]]>([
  ["numeric_constraints", [/^[^\s:]+/g, "use"]],
  ["array_constraints", [/^[^\s:]+/g, "use"]],
  ["mutual_exclusion", [/.+/g, "field"]],
  ["valid_combinations", [/^[^\s=]+|\S+(?= +must +be)/g, "field"]],
]);

/** The span of each `@discriminator` with all its lines, since its pairs run to the next annotation. */
export function wholeDiscriminators({ span: comment, annotations }: Comment): Span[] {
  return annotations.flatMap(({ name, span }, at) => {
    if (name !== "discriminator") return [];
    const text = textOf({ ...span, end: annotations[at + 1]?.span.start ?? comment.end - 2 });
    return { ...span, end: span.start + text.replace(/[\s*]+$/, "").length };
  });
}

/** The rules of the pairs `TAG=RULE`. A tag in quotes is matched too, so that a `=` in it is passed over. */
export function pairedRules(discriminator: Span): Mention[] {
  return mentionsIn(discriminator, /"[^"\n]*"|= *[^\s,="]+/g, "use");
}

/** The parameters in a generic's `@name {item}Page`. A comment is for its line's rule, else the next. */
function parametersInName({ span, annotations }: Comment, inRules: readonly Mention[]): Mention[] {
  const named = annotations.flatMap(({ name, span }) =>
    name === "name" ? mentionsIn(span, /(?<=\{)[^}]+/g, "use") : [],
  );
  if (named.length === 0) return [];
  const line = lineSpan(span.source, positionAt(span.source, span.start).line);
  const near = inRules.filter(({ statement }) => statement && statement.span.end > line.start);
  const owner = (near.findLast((mention) => mention.span.start < span.start) ?? near[0])?.statement;
  return named.flatMap((mention) =>
    near.some(({ name, scope }) => owner && scope === owner && name === mention.name)
      ? { ...mention, scope: owner }
      : [],
  );
}

function mentionsInComment(comment: Comment): Mention[] {
  const {
    span,
    annotations,
    blocks,
    commentedOutRules: [ownRule],
  } = comment;
  const find = (line: Span, how?: [RegExp, Mention["role"]]): Mention[] =>
    how ? mentionsIn(line, ...how) : [];
  // A commented-out rule in an endpoint's comment counts as a use of the live rule of that name.
  const isEndpoint = ownRule !== undefined && annotations.some(({ name }) => name.endsWith(":"));
  const heads = isEndpoint
    ? linesOf(span).flatMap((line) => find(line.span, [/^[^\s=<]+(?=\s*[=<])/g, "use"]))
    : [];
  return [
    ...annotations.flatMap(({ name, span }) => find(span, IN_ANNOTATIONS.get(name))),
    ...blocks.flatMap(({ name, lines }) => lines.flatMap((line) => find(line.span, IN_BLOCKS.get(name)))),
    ...wholeDiscriminators(comment).flatMap(pairedRules),
    ...heads.filter(({ name }) => name === ownRule),
  ];
}

const known = new WeakMap<Source, NamedFile>();

export function namesOf(source: Source): NamedFile {
  return memo(known, source, () => {
    const { value: file } = parseStatements(source, true);
    const build = new NodeBuilder(source);
    const contents = file.comments.map((span) => readComment(span, 2, [], true));
    const inRules = file.statements.flatMap((statement) => mentionsInRule(statement, build));
    const mentions = [
      ...inRules,
      ...contents.flatMap((comment) => [
        ...mentionsInComment(comment),
        ...parametersInName(comment, inRules),
      ]),
    ];
    return { ...file, contents, mentions: mentions.sort((a, b) => a.span.start - b.span.start) };
  });
}

/** The definitions of a file's rules. */
export function rulesIn(source: Source): Mention[] {
  return namesOf(source).mentions.filter(({ role, scope }) => role === "definition" && !scope);
}

export function mentionAt(source: Source, offset: number): Mention | undefined {
  return namesOf(source).mentions.findLast(({ span }) => span.start <= offset && offset <= span.end);
}

/** The definitions and uses, in all files, of the rule or generic's parameter that a mention names. */
export function mentionsOf({ name, scope, role }: Mention, sources: readonly Source[]): Mention[] {
  if (role === "label") return [];
  return sources
    .flatMap((source) => namesOf(source).mentions)
    .filter(
      (other) => other.name === name && other.scope === scope && ["definition", "use"].includes(other.role),
    );
}

/** The definition of the rule or generic's parameter that a mention names. Of several, the last counts. */
export function definitionOf(mention: Mention, sources: readonly Source[]): Mention | undefined {
  return mentionsOf(mention, sources).findLast(({ role }) => role === "definition");
}
