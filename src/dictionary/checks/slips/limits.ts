import { distance } from "fastest-levenshtein";
import type { Finding } from "../../../findings/finding.js";
import { respelling } from "../../../findings/fix.js";
import type { Span } from "../../../findings/source.js";
import { overall } from "../../../schema/limits.js";
import { Types } from "../../meaning/types.js";
import type { Type } from "../../model.js";
import { slip } from "./slip.js";

/** The formats of JSON Schema and OpenAPI. Others are allowed, but tools ignore them. */
export const STANDARD_FORMATS =
  `date-time date time duration email idn-email hostname idn-hostname ipv4 ipv6 uri uri-reference
  uri-template iri iri-reference uuid json-pointer regex int32 int64 float double byte binary password`.split(
    /\s+/,
  );

/** Formats that are not taken for misspellings, though each is close to a standard one. */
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

const BITS: Readonly<Record<string, number>> = { int32: 32, int64: 64 };

function boundsPastFormat(type: Type, types: Types): Finding[] {
  const { limits = {}, limitSpans } = type.notes ?? {};
  const { format = "" } = overall(types.resolve(type).limits);
  const bits = Object.hasOwn(BITS, format) ? BITS[format] : undefined;
  return (["minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum"] as const).flatMap((key) => {
    const bound = limits[key];
    if (bits === undefined || bound === undefined || Math.abs(Number(bound)) <= 2 ** (bits - 1)) return [];
    const remedy = `Use ${bits < 64 ? "`int64`" : "`integer`"}, or a bound within that range.`;
    return slip(
      limitSpans?.[key] ?? type.span,
      `This \`${key}\` lies outside the range of \`${format}\`.`,
      remedy,
    );
  });
}

export function slipsInLimits(type: Type, types: Types): Finding[] {
  const { notes, span } = type;
  if (!notes?.limits) return [];
  const {
    limits: { format, pattern },
    limitSpans,
  } = notes;
  return [
    ...boundsPastFormat(type, types),
    ...(format === undefined ? [] : slipInFormat(format, limitSpans?.format ?? span)),
    ...(pattern === undefined ? [] : slipInPattern(pattern, limitSpans?.pattern ?? span)),
  ];
}
