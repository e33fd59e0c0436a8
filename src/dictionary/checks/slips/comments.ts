import type { Finding } from "../../../findings/finding.js";
import { replacing, respelling } from "../../../findings/fix.js";
import type { Span } from "../../../findings/source.js";
import { habitBehind } from "../../annotations/habits.js";
import { isOwnMark } from "../../annotations/marks.js";
import { annotationCalled } from "../../annotations/table.js";
import { unquote } from "../../annotations/values.js";
import type { Annotation, Comment } from "../../comments/content.js";
import type { Line } from "../../comments/lines.js";
import { linesBetween } from "../../comments/placement.js";
import { ungroup, type RuleSyntax } from "../../syntax/tree.js";
import { slip } from "./slip.js";

/** An `@word` that is not in backticks or quotes, and is no part of an address. */
const AT_WORD = /`[^`]*`|"[^"]*"|(?<=^|\s)@([\w-]+)(?![\w-]*[./@]\w)/g;

/** Matches what follows an annotation in use, unlike one in a sentence: nothing, a word or an argument. */
const ARGUMENT =
  /^\s*(\S*$|[^a-z\s]|\w+ *=|\w+_\w+|(static|faker|form|simple|\w+Delimited|deepObject|true|false)\b)/;

const BURIED_ENDPOINT = /\s(Endpoint: *(?:GET|PUT|POST|PATCH|DELETE|HEAD|OPTIONS) +\/\S*)$/;
const NO_COLON = /^endpoint +((?:get|put|post|patch|delete) +\/\S*)$/i;

/** The first annotation that stands within prose or another annotation's text, where it has no effect. */
function buriedIn(line: Pick<Line, "text" | "span">): { name: string; startsLine: boolean } | undefined {
  if (!line.text.includes("@")) return undefined;
  for (const { 1: name, index } of line.text.matchAll(AT_WORD)) {
    if (name === undefined || isOwnMark(name)) continue;
    const startsLine = index === 0;
    const startsSentence = /[.:;,)]\s*$/.test(line.text.slice(Math.max(index - 10, 0), index));
    if (!startsLine && !startsSentence && !ARGUMENT.test(line.text.slice(index + 1 + name.length))) continue;
    if (annotationCalled(name) ?? (startsLine && habitBehind({ ...line, name }))) return { name, startsLine };
  }
  return undefined;
}

/** Notes prose that was most likely meant as an annotation or an endpoint. */
export function slipsInProse(line: Line): Finding[] {
  const { text, span } = line;
  if (line.isCode) return [];
  const buried = buriedIn(line);
  if (buried) {
    const { name, startsLine } = buried;
    const habit = annotationCalled(name)
      ? undefined
      : habitBehind({ name, span, text: text.slice(name.length + 1).trim() });
    const remedy = startsLine
      ? "Give it a comment of its own, or set `language: 2` in the config, with which annotations may follow prose."
      : "Give it a comment of its own. If it is meant as prose, put it in backticks.";
    const message = `This \`@${name}\` follows prose, so it is prose too, and has no effect.`;
    return [slip(span, message, [habit?.remedy ?? [], remedy].flat().join(" "))];
  }
  const endpoint = BURIED_ENDPOINT.exec(text)?.[1];
  if (endpoint)
    return [
      slip(
        span,
        "Within a line this is prose, and makes no operation.",
        `Start a line with \`${endpoint}\`.`,
      ),
    ];
  const route = NO_COLON.exec(text)?.[1];
  return route
    ? [
        slip(
          span,
          "Without a colon this is prose, and makes no operation.",
          `Write \`Endpoint: ${route}\`.`,
          [replacing(span, `Endpoint: ${route}`)],
        ),
      ]
    : [];
}

/** The annotations whose text is published as it stands, quotes and all. */
const TAKES_BARE_TEXT = ["doc", "summary", "description", "operationId"];

/** Notes an annotation whose argument is valid, but holds more than was most likely meant. */
export function slipsInAnnotation(annotation: Annotation): Finding[] {
  const { name, text, span } = annotation;
  const entry = annotationCalled(name);
  if (!entry || text === "" || name === "constraint") return [];
  const buried = buriedIn(annotation)?.name;
  if (buried)
    return [
      slip(
        span,
        `This \`@${buried}\` is part of the text of \`@${name}\`, and has no effect.`,
        "Start a line with each annotation.",
      ),
    ];
  if (name === "deprecated")
    return [
      slip(
        span,
        "The text after `@deprecated` is not published.",
        "Give it a line of its own, where it is prose.",
      ),
    ];
  const inBrackets = /^\((".*")\)$/s.exec(text)?.[1];
  const wrapped = inBrackets ?? (TAKES_BARE_TEXT.includes(name) && /^"[^"]*"$/.test(text) ? text : undefined);
  if (wrapped !== undefined) {
    const meant = entry.argument === "JSON" ? wrapped : wrapped.slice(1, -1);
    const message = `The ${inBrackets ? "brackets and quotes" : "quotes"} are published as part of this text.`;
    return [
      slip(
        span,
        message,
        `Write \`@${name}\` and then the text alone.`,
        respelling(span, text, inBrackets ? ` ${meant}` : meant),
      ),
    ];
  }
  const tags = name === "tag" && unquote(text) === undefined ? text.split(/ *, */).filter(Boolean) : [];
  if (tags.length > 1 && !text.includes('"')) {
    const remedy = `Give each tag a line of its own, starting with \`@tag ${tags[0]}\`. If it is one name, put it in quotes.`;
    return [slip(span, "All of this is the name of one tag.", remedy)];
  }
  const [, tag, about] = (name === "tag" && /^(\S+|"[^"]+") +("[^"]*")$/.exec(text)) || [];
  if (tag === undefined) return [];
  const remedy = `Write \`@tag ${tag}\`, and describe it in the config: \`tags: [{ name: ${tag}, description: ${about} }]\`.`;
  return [slip(span, "All of this is the name of one tag.", remedy)];
}

export function commentAfterOperator(comment: Span): Finding {
  const remedy =
    "For the next member, put the comment after that member, or set `language: 2` in the config. For the one before, put it in front of the operator.";
  return slip(
    comment,
    "This comment belongs to the member before it, though it stands in front of the next.",
    remedy,
  );
}

/**
 * Notes annotations after the `;` of a rule of several lines: they look like its last member's, but are the
 * rule's.
 */
export function slipsAfterRule({ name, span, body }: RuleSyntax, { annotations }: Comment): Finding[] {
  if (!body || !("items" in ungroup(body)) || linesBetween(span.source, body.span.end, span.end) > 0)
    return [];
  return annotations.flatMap((annotation) => {
    const flag =
      annotation.name === "constraint" ? /\b(readOnly|writeOnly)\b/.exec(annotation.text)?.[1] : undefined;
    const ofRecord = flag ?? (annotation.name === "deprecated" ? "@deprecated" : undefined);
    const what = isOwnMark(annotation.name)
      ? `@${annotation.name}`
      : ungroup(body).kind === "sequence"
        ? ofRecord
        : undefined;
    if (what === undefined) return [];
    const message = `After the \`;\`, \`${what}\` is about all of \`${name}\`, not its last member.`;
    return slip(
      annotation.span,
      message,
      "For the member, put the comment before the `;`. For the whole, put it above the rule.",
    );
  });
}
