import { CompletionItemKind } from "vscode-languageserver";
import { CONSTRAINT_KEYS } from "../../dictionary/annotations/constraints.js";
import { HINT_KINDS } from "../../dictionary/annotations/notes.js";
import { STRUCTURAL_ROLES } from "../../dictionary/annotations/shapes.js";
import { ANNOTATIONS, BLOCK_NAMES, isExtension } from "../../dictionary/annotations/table.js";
import { STANDARD_FORMATS } from "../../dictionary/checks/slips/limits.js";
import { lineSpan, positionAt, textOf, type Span } from "../../findings/source.js";
import { OPERATION_KEYS } from "../../spec/routes.js";
import { STYLE_NAMES } from "../../spec/styles.js";
import type { Suggestion } from "../protocol/client.js";
import type { Cursor } from "../session.js";
import { aboutAnnotation, OPERATION_LINES } from "./annotation-hover.js";
import type { Completions } from "./completion.js";
import {
  audienceOffers,
  fakerOffers,
  inheritedOffers,
  messageOffers,
  pathPrefixOffers,
  routeOffers,
  ruleOffers,
  schemeOffers,
  scopeOffers,
  tagOffers,
  versionOffers,
  webhookOffers,
  words,
} from "./offers.js";

/** Gives the completions at a place in a comment. `line` is the comment's line before the started word. */
type Offering = (cursor: Cursor, line: string, comment: Span) => Suggestion[] | Promise<Suggestion[]>;

/** Offers the annotations. Those that are allowed at this comment's position come first. */
function annotations(_cursor: Cursor, _line: string, comment: Span): Suggestion[] {
  const text = textOf(comment);
  const place = /^[\s(*]*@defaults\b/.test(text)
    ? "defaults"
    : /\b(endpoint|webhook) *:/i.test(text)
      ? "endpoint"
      : "rule";
  const named = Array.from(ANNOTATIONS, ([name, { argument, on }]) => ({
    label: `@${name}`,
    insertText: isExtension(name) ? "@x-" : undefined,
    kind: CompletionItemKind.Keyword,
    detail: argument,
    documentation: aboutAnnotation(name),
    sortText: `${on.some((one: string) => one === place) ? 1 : 2}${name}`,
  }));
  const ends = BLOCK_NAMES.filter((name) => text.includes(`@${name}`)).map((name) => ({
    label: `@end_${name}`,
    kind: CompletionItemKind.Keyword,
    documentation: `Ends the block \`@${name}\`.`,
    sortText: `0${name}`,
  }));
  return [...named, ...ends];
}

/**
 * Offers `Endpoint:` and `Webhook:`, but only for a word that starts as they do, since prose starts with
 * words too.
 */
function operationLines({ source, offset }: Cursor): Suggestion[] {
  const started = /\w*$/.exec(source.text.slice(Math.max(offset - 20, 0), offset))?.[0].toLowerCase() ?? "";
  return [...OPERATION_LINES]
    .filter(([label]) => label.toLowerCase().startsWith(started))
    .map(([label, { argument, effect }]) => ({
      label,
      kind: CompletionItemKind.Keyword,
      detail: argument,
      documentation: effect,
    }));
}

function constraintKeys(): Suggestion[] {
  return words(CONSTRAINT_KEYS, CompletionItemKind.Property);
}

function methods(): Suggestion[] {
  return words(OPERATION_KEYS.map((method) => method.toUpperCase()));
}

function scopes(cursor: Cursor, line: string): Promise<Suggestion[]> {
  return scopeOffers(
    cursor,
    /^.*(?:@security\s|\s\+|(?<=@security\s+[\w.-]+)\+)\s*([\w.-]+)/.exec(line)?.[1] ?? "",
  );
}

const NAME = String.raw`[\p{L}\p{M}\p{Nd}_-]*`;

function after(start: string, word: string, offering: Offering): [RegExp, Offering] {
  return [new RegExp(`^(${start})${word}$`, "iu"), offering];
}

/** The completions after each start of a comment's line, with a word's pattern there. The first wins. */
const IN_LINES = [
  after("", `@${NAME}`, annotations),
  after("", String.raw`\w*`, operationLines),
  after(String.raw`endpoint *: *`, String.raw`\w*`, methods),
  after(String.raw`endpoint *: *\w+ +`, String.raw`\S*`, routeOffers),
  after(String.raw`@constraint\s(?:.*[\s,])?format\s*=\s*"?`, NAME, () => words(STANDARD_FORMATS)),
  after(String.raw`@constraint\s+(?:.*,\s*)?`, NAME, constraintKeys),
  after(String.raw`@request\s+`, NAME, (cursor) => [...ruleOffers(cursor), ...words(["none"])]),
  after(String.raw`@(?:request|response\s+\w+)\s+(?:[^\s"']*<(?:[^>]*[<,\s])?)?`, NAME, ruleOffers),
  after(String.raw`@structural\s(?:.*[\s,])?(?<!discriminated_oneof\s+)`, NAME, () =>
    words(STRUCTURAL_ROLES),
  ),
  after(String.raw`@defaults\s+`, String.raw`\S*`, (cursor) => [
    ...pathPrefixOffers(cursor),
    ...methods(),
    ...words(["webhooks"]),
  ]),
  after(String.raw`@defaults\s[\w\s,]*[\s,]`, String.raw`\S*`, (cursor) => [
    ...pathPrefixOffers(cursor),
    ...methods(),
  ]),
  after(String.raw`@with(?:\s.*)?[\s,]`, NAME, messageOffers),
  after(String.raw`@without(?:\s.*)?[\s,]`, NAME, inheritedOffers),
  after(String.raw`@callback\s+`, String.raw`\S*`, webhookOffers),
  after(String.raw`@discriminator\s.*= *`, NAME, ruleOffers),
  after(String.raw`@hint\s+`, NAME, () => words(HINT_KINDS)),
  after(String.raw`@hint\s+faker\s+`, String.raw`[\w.]*`, fakerOffers),
  after(String.raw`@case\s+`, NAME, () => words(["snake", "camel"])),
  after(String.raw`@style\s+`, NAME, () => words(STYLE_NAMES)),
  after(String.raw`@style\s+\w+\s+`, String.raw`\S*`, () => words(["explode=true", "explode=false"])),
  after(String.raw`@tag\s+"?`, `[^"]*`, tagOffers),
  after(String.raw`@security\s+`, String.raw`[\w.-]*`, async (cursor) => [
    ...(await schemeOffers(cursor)),
    ...words(["none"]),
  ]),
  after(String.raw`@security\s(?:.*\s|[\w.-]+)\+\s*`, String.raw`[\w.-]*`, schemeOffers),
  after(String.raw`@security\s.*[\s,]"?`, String.raw`[^\s,"]*`, scopes),
  after(String.raw`@audience(?:\s.*)?[\s,]`, String.raw`[^\s,]*`, audienceOffers),
  after(String.raw`@(?:added|removed)\s+`, String.raw`\S*`, versionOffers),
];

const IN_LIMITS = [
  after("", `@${NAME}`, annotations),
  after("", NAME, ruleOffers),
  after(String.raw`.*[:,]\s*`, NAME, constraintKeys),
];

/** The completions after a `@discriminator`, whose pairs may go on over several lines. */
const IN_PAIRS = [after(`[^@].*= *`, NAME, ruleOffers), ...IN_LINES];

const AFTER_DISCRIMINATOR = /@discriminator\b[^@]*$/;
const IN_LIMITS_BLOCK = /@(?:numeric|array)_constraints\b(?![^]*@end_)/;

/** What can stand at the cursor in a comment, and the started word that it replaces. */
export async function commentCompletions(cursor: Cursor, comment: Span): Promise<Completions> {
  const { source, offset } = cursor;
  const lineStart = Math.max(lineSpan(source, positionAt(source, offset).line).start, comment.start + 2);
  const line = source.text.slice(lineStart, offset).replace(/^[\s*]*/, "");
  const above = source.text.slice(comment.start, offset - line.length);
  const forms = IN_LIMITS_BLOCK.test(above)
    ? IN_LIMITS
    : AFTER_DISCRIMINATOR.test(above)
      ? IN_PAIRS
      : IN_LINES;
  for (const [pattern, offering] of forms) {
    const before = pattern.exec(line)?.[1];
    if (before === undefined) continue;
    const word = { source, start: offset - line.length + before.length, end: offset };
    return { word, offers: await offering(cursor, before, comment) };
  }
  return { word: { source, start: offset, end: offset }, offers: [] };
}
