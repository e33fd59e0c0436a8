import { BUILT_IN_GENERICS, BUILT_INS } from "../../dictionary/built-ins.js";
import type { Dictionary } from "../../dictionary/dictionary.js";
import { placesSentence } from "../../dictionary/field-places.js";
import { fieldsOf } from "../../dictionary/fields.js";
import { mediaTypeOf } from "../../dictionary/media-types.js";
import type { Message, Notes, Type } from "../../dictionary/model.js";
import { codeSpan } from "../../dictionary/sentences.js";
import { textOf, type Source, type Span } from "../../findings/source.js";
import { typeInWords } from "../../findings/wording.js";
import { canonical } from "../../json/json.js";
import { writeDocument } from "../../json/write.js";
import { overall } from "../../schema/limits.js";
import { definitionOf, type Mention } from "../names.js";

/** The editor's id for our language. A code block is coloured only if it names such an id. */
export const LANGUAGE_ID = "ebnf-openapi";
const MOST_LINES = 40;
const MOST_EXAMPLES = 4;

export function fenced(language: string, text: string): string {
  const lines = text.trimEnd().split("\n");
  const shown = [...lines.slice(0, MOST_LINES), ...(lines.length > MOST_LINES ? ["…"] : [])].join("\n");
  const fence = "`".repeat(Math.max(2, ...(shown.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}${language}\n${shown}\n${fence}`;
}

function limitsOf(type: Type, { types }: Dictionary): string | undefined {
  const stated = Object.entries(overall(types.resolve(type).limits)).filter(
    ([key, value]) => value !== undefined && value !== Infinity && !(key === "minItems" && value === 0),
  );
  const shown = stated.map(([key, value]) => codeSpan(`${key}=${canonical(value)}`));
  return stated.length > 0 ? `Limits: ${shown.join(", ")}` : undefined;
}

/**
 * Examples of a type as code blocks: one with all its fields or, for a choice, one for each of the first
 * branches.
 */
function jsonOf(type: Type, name: string, { types, examples }: Dictionary): string[] {
  const { base } = types.resolve(type);
  if (base.kind === "enum")
    return [fenced("json", base.values.map(({ value }) => canonical(value)).join("\n"))];
  const branches =
    base.kind === "choice"
      ? examples.ofBody(type, name, { direction: "request" }).examples.map(({ value }) => value)
      : [];
  const values = branches.length > 0 ? branches : [examples.whole(type, name, { direction: "request" })];
  const blocks = values
    .slice(0, MOST_EXAMPLES)
    .flatMap((value) => (value === undefined ? [] : fenced("json", writeDocument(value, "json"))));
  if (blocks.length === 0) return ["No example could be made."];
  const more = values.length > MOST_EXAMPLES ? [`or ${values.length - MOST_EXAMPLES} more`] : [];
  return [blocks.join("\n\nor\n\n"), ...more];
}

function aboutMessage({ name, parameters, fields, bodies }: Message, dictionary: Dictionary): string[] {
  const parts: [string, Type | undefined][] = [
    ...Array.from(parameters, ([place, type]): [string, Type] => [`In the ${place}:`, type]),
    ["Fields:", fields],
    ...bodies.map((body): [string, Type] => [
      `Body, as \`${mediaTypeOf(dictionary.types, body)}\`:`,
      body.type,
    ]),
  ];
  return parts.flatMap(([heading, type]) => (type ? [heading, ...jsonOf(type, name, dictionary)] : []));
}

function aboutNotes(...all: (Notes | undefined)[]): (string | undefined)[] {
  const descriptions = new Set(all.map((notes) => notes?.description?.value));
  return [all.some((notes) => notes?.deprecated) ? "**Deprecated.**" : undefined, ...descriptions];
}

function startsAt(span: Span, { source, start }: Span): boolean {
  return span.start === start && span.source.path === source.path;
}

/** The type at a name in the text, with the field's own limits or the generic's arguments. */
function typeAt({ role, span, name }: Mention, dictionary: Dictionary): Type | undefined {
  const all = [...dictionary.allTypes];
  const isUse = (type: Type): boolean =>
    startsAt(type.span, span) &&
    (type.kind === "scalar" ||
      (type.kind === "reference" && (type.rule === name || type.span.end > span.end)));
  if (role !== "label") return all.find(isUse);
  const fields = all.flatMap((type) => (type.kind === "record" ? fieldsOf(type.members) : []));
  return fields.find((field) => startsAt(field.span, span))?.value;
}

/**
 * A generic has no type, so its hover shows a rule that was made from one of its uses: the use under the
 * cursor, or else the first. Returns that rule's name.
 */
function instanceOf(mention: Mention, generic: Span, { types, messages }: Dictionary): string | undefined {
  const all = [...types.rules.values(), ...messages.values()];
  const head = mention.statement?.span;
  const isWholeRule =
    head &&
    mention.statement?.body?.span.start === mention.span.start &&
    mention.statement.body.kind === "application";
  const isOwn = ({ span }: { span: Span }): boolean => startsAt(span, isWholeRule ? head : generic);
  const isExpansion = ({ span }: Type): boolean =>
    span.source.path === generic.source.path && span.start > generic.start && span.end <= generic.end;
  return (all.find(isOwn) ?? [...types.rules.values()].find(({ type }) => isExpansion(type)))?.name;
}

function aboutBuiltIn(name: string): string | undefined {
  const builtIn = BUILT_INS.get(name);
  if (!builtIn) return BUILT_IN_GENERICS.get(name);
  const what = builtIn.type === "any" ? "any value" : typeInWords(builtIn.type);
  return `\`${name}\` is built in: ${what}${builtIn.format ? `, in the format \`${builtIn.format}\`` : ""}.`;
}

/** Markdown: the rule as it is written, its description, its limits, and the JSON that it describes. */
export function hoverText(
  mention: Mention,
  sources: readonly Source[],
  dictionary: Dictionary | undefined,
): string {
  const definition = definitionOf(mention, sources)?.statement;
  const heading = definition
    ? fenced(LANGUAGE_ID, textOf(definition.span))
    : mention.role === "use"
      ? aboutBuiltIn(mention.name)
      : undefined;
  if (mention.scope) return `${heading}\n\n\`${mention.name}\` is a parameter of this rule.`;
  if (!dictionary || (!heading && mention.role !== "label")) return heading ?? "";
  const written = definition && dictionary.written.find(({ name }) => name === mention.name);
  if (written && !written.body)
    return [heading, ...aboutNotes(written.notes), "This rule has an error, so its JSON is not known."]
      .filter(Boolean)
      .join("\n\n");

  const name = (written?.parameters && instanceOf(mention, written.span, dictionary)) ?? mention.name;
  const here = typeAt(mention, dictionary);
  const isRule = mention.role !== "label" && dictionary.types.rules.has(name);
  const type = here ?? (isRule ? { kind: "reference" as const, rule: name, span: mention.span } : undefined);
  const message = definition && !type ? dictionary.messages.get(name) : undefined;
  const named = type?.kind === "reference" ? dictionary.types.typeOf(type.rule).notes : undefined;
  return [
    heading,
    ...aboutNotes(here?.notes, written?.notes, named),
    type && limitsOf(type, dictionary),
    ...(type ? jsonOf(type, mention.name, dictionary) : message ? aboutMessage(message, dictionary) : []),
    ...dictionary.endpoints.map((one) => written && one.rule === name && placesSentence(dictionary, one)),
    dictionary.isDamaged?.(written?.span ?? mention.span) &&
      "There is an error in this rule or in one that it uses, so the JSON may be incomplete.",
  ]
    .filter(Boolean)
    .join("\n\n");
}
