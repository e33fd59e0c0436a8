import { CompletionItemKind, MarkupKind, type CompletionItem } from "vscode-languageserver";
import { CONSTRAINT_KEYS } from "../../dictionary/annotations/constraints.js";
import { HINT_KINDS, STRUCTURAL_ROLES } from "../../dictionary/annotations/notes.js";
import { ANNOTATION_NAMES, BLOCK_NAMES } from "../../dictionary/annotations/table.js";
import { BUILT_IN_GENERICS, BUILT_INS } from "../../dictionary/built-ins.js";
import { STANDARD_FORMATS } from "../../dictionary/checks/slips/limits.js";
import type { Dictionary } from "../../dictionary/dictionary.js";
import { fieldNames } from "../../dictionary/fields.js";
import { Text } from "../../dictionary/syntax/tokens.js";
import { PLACES } from "../../dictionary/syntax/tree.js";
import { lineSpan, positionAt, type Source, type Span } from "../../findings/source.js";
import { STYLE_NAMES } from "../../spec/styles.js";
import { namesOf } from "../names.js";

interface Surroundings {
  readonly source: Source;
  readonly offset: number;
  readonly sources: readonly Source[];
  readonly dictionary?: Dictionary;
}

function words(
  labels: Iterable<string>,
  kind: CompletionItemKind = CompletionItemKind.Keyword,
): CompletionItem[] {
  return Array.from(new Set(labels), (label) => ({ label, kind }));
}

function rules({ sources, dictionary }: Surroundings): CompletionItem[] {
  const notes = new Map(dictionary?.written.map((rule) => [rule.name, rule.notes]));
  const definitions = sources
    .flatMap((source) => namesOf(source).mentions)
    .filter(({ role, scope }) => role === "definition" && !scope);
  return words(
    definitions.map(({ name }) => name),
    CompletionItemKind.Struct,
  ).map((item) => {
    const value = notes.get(item.label)?.description?.value;
    return value ? { ...item, documentation: { kind: MarkupKind.Markdown, value } } : item;
  });
}

function constraintKeys(): CompletionItem[] {
  return words(CONSTRAINT_KEYS, CompletionItemKind.Property);
}

/** What may follow each start of a comment's line. */
const AFTER: readonly [RegExp, (around: Surroundings) => CompletionItem[]][] = [
  [/^@constraint\s+(?:.*,\s*)?$/, constraintKeys],
  [/^@constraint\s.*\bformat\s*=\s*"?$/, () => words(STANDARD_FORMATS)],
  [/^@(?:request|response\s+\w+)\s+[^\s"']*(?:<[^>]*)?$/, rules],
  [/^@request\s+$/, () => words(["none"])],
  [/^@structural\s(?!.*discriminated_oneof\s+$)/, () => words(STRUCTURAL_ROLES)],
  [/^@hint\s+$/, () => words(HINT_KINDS)],
  [/^@case\s+$/, () => words(["snake", "camel"])],
  [/^@style\s+$/, () => words(STYLE_NAMES)],
];

const IN_LIMITS_BLOCK = /@(?:numeric|array)_constraints\b(?![^]*@end_)/;

function inComment(comment: Span, word: Span, around: Surroundings): CompletionItem[] {
  const { source, start } = word;
  const lineStart = Math.max(lineSpan(source, positionAt(source, start).line).start, comment.start + 2);
  const before = source.text.slice(lineStart, start).replace(/^[\s*]*/, "");
  if (source.text[start] === "@") {
    const ends = BLOCK_NAMES.map((name) => `end_${name}`);
    return before === "" ? words([...ANNOTATION_NAMES, ...ends].map((name) => `@${name}`)) : [];
  }
  if (IN_LIMITS_BLOCK.test(source.text.slice(comment.start, start)))
    return before === "" ? rules(around) : /[:,]\s*$/.test(before) ? constraintKeys() : [];
  return AFTER.flatMap(([pattern, offer]) => (pattern.test(before) ? offer(around) : []));
}

const AFTER_MINUS = /\.\.\.\s*([\p{L}\p{M}\p{Nd}_-]+)(?:\s+-\s+\S+)*\s+-\s+$/u;

/** The fields that `...rule - ` can leave out. */
function omittable(rule: string, { dictionary }: Surroundings): CompletionItem[] {
  const types = dictionary?.types;
  const base = types?.rules.has(rule) ? types.resolve(types.typeOf(rule)).base : undefined;
  return words(base?.kind === "record" ? fieldNames(base.members) : [], CompletionItemKind.Field);
}

function inRule(word: Span, around: Surroundings): CompletionItem[] {
  const spread = AFTER_MINUS.exec(word.source.text.slice(Math.max(word.start - 200, 0), word.start))?.[1];
  if (spread !== undefined) return omittable(spread, around);
  const { statements, mentions } = namesOf(around.source);
  const statement = statements.findLast(({ span }) => span.start < around.offset);
  const isInText = statement?.tokens.some(
    ({ tokenType, startOffset, image }) =>
      tokenType === Text && startOffset < around.offset && around.offset < startOffset + image.length,
  );
  if (isInText) return [];
  const parameters = mentions.filter(({ scope }) => scope && scope === statement).map(({ name }) => name);
  const items = [
    ...words([...BUILT_INS.keys(), ...BUILT_IN_GENERICS.keys(), ...PLACES]),
    ...rules(around),
    ...words(parameters, CompletionItemKind.TypeParameter),
  ];
  return [...new Map(items.map((item) => [item.label, item])).values()];
}

/** What can stand at the cursor, and the started word that it replaces. */
export function completions(around: Surroundings): { word: Span; items: CompletionItem[] } {
  const { source, offset } = around;
  const started = /@?(?:[\p{L}\p{M}\p{Nd}_][\p{L}\p{M}\p{Nd}_-]*)?$/u.exec(
    source.text.slice(Math.max(offset - 200, 0), offset),
  );
  const word = { source, start: offset - (started?.[0].length ?? 0), end: offset };
  const { comments, openComments } = namesOf(source);
  const comment =
    comments.find(({ start, end }) => start + 2 <= offset && offset <= end - 2) ??
    openComments.find(
      ({ start, end }) => start + 2 <= offset && (offset < end || end === source.text.length),
    );
  if (comment) return { word, items: inComment(comment, word, around) };
  return { word, items: source.text[word.start] === "@" ? [] : inRule(word, around) };
}
