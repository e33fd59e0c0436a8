import { printParseErrorCode, visit } from "jsonc-parser";
import { finding, type Finding, type Staged } from "../findings/finding.js";
import { describePlace, type Source, type Span } from "../findings/source.js";
import { quoted } from "../findings/wording.js";
import { parseNumber, setOwn, type Json, type JsonContainer } from "../json/json.js";
import { MAX_NESTING } from "../json/limits.js";
import { inexactNumber } from "../json/numbers.js";
import { Origins, type Traced } from "../json/origins.js";
import { LONGEST_NUMBER } from "../json/yaml/scalar.js";

const CAUSES: Record<string, string> = {
  InvalidNumberFormat: "This number is malformed.",
  UnexpectedEndOfNumber: "This number is cut short.",
  PropertyNameExpected: "A field name in double quotes must stand here.",
  ValueExpected: "A value must stand here.",
  ColonExpected: "A colon must stand before this.",
  CommaExpected: "A comma must stand before this.",
  CloseBraceExpected: "A `}` is missing.",
  CloseBracketExpected: "A `]` is missing.",
  EndOfFileExpected: "The payload has ended before this: a file holds one value.",
  InvalidCommentToken: "JSON has no comments.",
  UnexpectedEndOfString: "This string is not closed on its line.",
  InvalidUnicode: "This string has a `\\u` without four hex digits.",
  InvalidEscapeCharacter: "This string has a backslash that starts no escape; write `\\\\` for one.",
  InvalidCharacter: "This string holds a tab or another control character; write it as an escape.",
};

/** Thrown to end the reading at the first fault, after which the parser's guesses would only mislead. */
class Stop {
  constructor(readonly fault: Finding) {}
}

function syntaxFault(code: string, span: Span): Finding {
  const { source, start, end } = span;
  const token = source.text.slice(start, Math.min(end, start + 20));
  const before = source.text.slice(0, start).trimEnd();
  if (before === "" && token === "") return finding("payload-syntax", span, "This file is empty.");
  if (before.endsWith(",") && /^[\]}]/.test(token)) {
    const comma = { source, start: before.length - 1, end: before.length };
    return finding("payload-syntax", comma, "JSON allows no comma after the last item.", {
      remedy: "Remove it.",
    });
  }
  if (/^\d/.test(token) && /[^\d.]0$/.test(source.text.slice(Math.max(0, start - 2), start))) {
    const number = { source, start: start - 1, end };
    return finding("payload-syntax", number, "A number cannot start with 0.", {
      remedy: "Put it in quotes to keep its zeros.",
    });
  }
  const symbol = /^['‘’“”„]/.test(token)
    ? "JSON's strings stand in straight double quotes."
    : `${quoted(token)} is not JSON.`;
  const at = token === "" ? { source, start: before.length, end: before.length } : span;
  return finding("payload-syntax", at, CAUSES[code] ?? symbol);
}

/** Reads JSON as a server would, and not as YAML, with the source position of every key and item. */
export function readPayload(source: Source): Staged<Traced | undefined> {
  const spanOf = (start: number, length: number): Span => ({ source, start, end: start + length });
  const start = Math.max(0, source.text.search(/\S/));
  const origins = new Origins(spanOf(start, 1));
  const top: Json[] = [];
  const open: JsonContainer[] = [top];
  const notes: Finding[] = [];
  let key = "";

  const add = (value: Json, span: Span): void => {
    const parent = open.at(-1) ?? top;
    if (Array.isArray(parent)) origins.set(parent, parent.push(value) - 1, span);
    else setOwn(parent, key, value);
  };
  const begin = (container: JsonContainer, span: Span): void => {
    add(container, span);
    if (open.push(container) - 1 <= MAX_NESTING) return;
    throw new Stop(finding("input-limit", span, `This is nested more than ${MAX_NESTING} levels deep.`));
  };
  const readKey = (name: string, span: Span): void => {
    const parent = open.at(-1) ?? top;
    const earlier = origins.own(parent, name);
    if (earlier) {
      const message = `${quoted(name)} stands twice in this object, first at ${describePlace(earlier, span)}.`;
      throw new Stop(
        finding("payload-syntax", span, message, { remedy: "Remove one: servers differ on which counts." }),
      );
    }
    key = name;
    origins.set(parent, name, span);
  };
  const readLiteral = (value: Json, span: Span): void => {
    if (typeof value !== "number") return add(value, span);
    const number =
      span.end - span.start > LONGEST_NUMBER
        ? Infinity
        : parseNumber(source.text.slice(span.start, span.end));
    notes.push(...inexactNumber(span));
    if (typeof number === "bigint" || Number.isFinite(number)) return add(number, span);
    throw new Stop(
      finding("payload-syntax", span, "This number is too large to read.", {
        remedy: "Send it as a string.",
      }),
    );
  };

  try {
    visit(
      source.text,
      {
        onObjectBegin: (at, length) => begin({}, spanOf(at, length)),
        onArrayBegin: (at, length) => begin([], spanOf(at, length)),
        onObjectEnd: () => open.pop(),
        onArrayEnd: () => open.pop(),
        onObjectProperty: (name, at, length) => readKey(name, spanOf(at, length)),
        onLiteralValue: (value: Json, at, length) => readLiteral(value, spanOf(at, length)),
        onError: (code, at, length) => {
          throw new Stop(syntaxFault(printParseErrorCode(code), spanOf(at, length)));
        },
      },
      { disallowComments: true },
    );
  } catch (thrown) {
    if (thrown instanceof Stop) return { value: undefined, findings: [thrown.fault] };
    throw thrown;
  }
  return { value: { root: top[0] ?? null, origins }, findings: notes };
}
