import { CompletionItemKind, type Position } from "vscode-languageserver";
import { BUILT_IN_GENERICS, BUILT_INS } from "../../dictionary/built-ins.js";
import { fieldNames } from "../../dictionary/fields.js";
import { Text } from "../../dictionary/syntax/tokens.js";
import { PLACES } from "../../dictionary/syntax/tree.js";
import type { Span } from "../../findings/source.js";
import { namesOf } from "../names.js";
import type { Suggestion } from "../protocol/client.js";
import type { Cursor } from "../session.js";
import { commentCompletions } from "./comment-completion.js";
import { ruleOffers, words } from "./offers.js";

/** What can stand at the cursor, and the started word that it replaces. */
export interface Completions {
  readonly word: Span;
  readonly offers: readonly Suggestion[];
}

const AFTER_MINUS = /\.\.\.\s*([\p{L}\p{M}\p{Nd}_-]+)(?:\s+-\s+\S+)*\s+-\s+$/u;

/** The fields that `...rule - ` can leave out. */
function omittable(rule: string, { dictionary }: Cursor): Suggestion[] {
  const types = dictionary?.types;
  const base = types?.rules.has(rule) ? types.resolve(types.typeOf(rule)).base : undefined;
  return words(base?.kind === "record" ? fieldNames(base.members) : [], CompletionItemKind.Field);
}

function inRule(word: Span, cursor: Cursor): Suggestion[] {
  const spread = AFTER_MINUS.exec(word.source.text.slice(Math.max(word.start - 200, 0), word.start))?.[1];
  if (spread !== undefined) return omittable(spread, cursor);
  const { statements, mentions } = namesOf(cursor.source);
  const statement = statements.findLast(({ span }) => span.start < cursor.offset);
  const isInText = statement?.tokens.some(
    ({ tokenType, startOffset, image }) =>
      tokenType === Text && startOffset < cursor.offset && cursor.offset < startOffset + image.length,
  );
  if (isInText) return [];
  const parameters = mentions.filter(({ scope }) => scope && scope === statement).map(({ name }) => name);
  return [
    ...words([...BUILT_INS.keys(), ...BUILT_IN_GENERICS.keys(), ...PLACES]),
    ...ruleOffers(cursor),
    ...words(parameters, CompletionItemKind.TypeParameter),
  ];
}

function ruleCompletions(cursor: Cursor): Completions {
  const { source, offset } = cursor;
  const started = /@?(?:[\p{L}\p{M}\p{Nd}_][\p{L}\p{M}\p{Nd}_-]*)?$/u.exec(
    source.text.slice(Math.max(offset - 200, 0), offset),
  );
  const word = { source, start: offset - (started?.[0].length ?? 0), end: offset };
  return { word, offers: source.text[word.start] === "@" ? [] : inRule(word, cursor) };
}

/**
 * Whether the cursor is at an annotation's argument, the only place where a space opens the completion list.
 * It reads just the line, since this is asked at every space.
 */
export function isBeforeArgument(text: string, { line, character }: Position): boolean {
  const before = text.split(/\r\n?|\n/, line + 1)[line]?.slice(0, character) ?? "";
  return /(^|\(\*)[\s*]*(@|endpoint *:)((?!\*\)).)*$/i.test(before);
}

export async function completions(cursor: Cursor): Promise<Completions> {
  const { source, offset } = cursor;
  const { comments, openComments } = namesOf(source);
  const comment =
    comments.find(({ start, end }) => start + 2 <= offset && offset <= end - 2) ??
    openComments.find(
      ({ start, end }) => start + 2 <= offset && (offset < end || end === source.text.length),
    );
  const { word, offers } = comment ? await commentCompletions(cursor, comment) : ruleCompletions(cursor);
  // Of two offers with one name the later is kept, since it says more.
  const distinct = new Map(offers.filter(({ label }) => label !== "").map((offer) => [offer.label, offer]));
  return { word, offers: [...distinct.values()] };
}
