import { distance } from "fastest-levenshtein";
import type { Finding } from "../../../findings/finding.js";
import { respelling } from "../../../findings/fix.js";
import type { Span } from "../../../findings/source.js";
import type { Type } from "../../model.js";
import { slip } from "./slip.js";

/** Those of JSON Schema and of OpenAPI. Others are allowed, and tools pass them by. */
export const STANDARD_FORMATS =
  `date-time date time duration email idn-email hostname idn-hostname ipv4 ipv6 uri uri-reference
  uri-template iri iri-reference uuid json-pointer regex int32 int64 float double byte binary password`.split(
    /\s+/,
  );

/** Formats in their own right, though each is a letter away from one of those. */
const LOOKALIKES = /^(uint\d+|[gu][lu]id|cuid|uid|urn|uuid\d|mime|rate|data|bytes)$/;

function slipInFormat(format: string, span: Span): Finding[] {
  if (STANDARD_FORMATS.includes(format) || LOOKALIKES.test(format)) return [];
  const letters = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");
  const sorted = (word: string): string => [...letters(word)].sort().join("");
  const meant =
    STANDARD_FORMATS.find((known) => letters(known) === letters(format)) ??
    STANDARD_FORMATS.find(
      (known) => distance(letters(known), letters(format)) <= (sorted(known) === sorted(format) ? 2 : 1),
    );
  return meant
    ? [
        slip(
          span,
          `\`${format}\` is no standard format, so nothing checks it.`,
          `Did you mean \`${meant}\`?`,
          respelling(span, format, meant),
        ),
      ]
    : [];
}

function slipInPattern(pattern: string, span: Span): Finding[] {
  if (pattern.includes("\b")) {
    const message = "In quotes `\\b` is the backspace character, so this pattern asks for one.";
    return [slip(span, message, "For a word boundary, write `\\\\b`.")];
  }
  if (!/^\/(\^.*\/|.*\$\/|[[(\\].*[\])}+*?]\/)[dgimsuy]*$/s.test(pattern)) return [];
  const bare = pattern.slice(1, pattern.lastIndexOf("/"));
  const fixes = [
    ...respelling(span, JSON.stringify(pattern), JSON.stringify(bare)),
    ...respelling(span, pattern, bare),
  ].slice(0, 1);
  const message = "The slashes are part of this pattern, so a value must have them too.";
  return [slip(span, message, "Write the pattern without the slashes around it, and without flags.", fixes)];
}

export function slipsInLimits({ notes, span }: Type): Finding[] {
  const { limits: { format, pattern } = {}, limitSpans } = notes ?? {};
  return [
    ...(format === undefined ? [] : slipInFormat(format, limitSpans?.format ?? span)),
    ...(pattern === undefined ? [] : slipInPattern(pattern, limitSpans?.pattern ?? span)),
  ];
}
