// Writes a spec's text as comments and annotations. What would be read back changed is left for the overlay.
import { readComment, type Comment } from "../../dictionary/comments/content.js";
import { joinLines } from "../../dictionary/comments/lines.js";
import { readJsonOrText } from "../../dictionary/annotations/values.js";
import { remembering } from "../../json/collections.js";
import { entriesAt, getOwn, isContainer, textAt, type Json, type JsonObject } from "../../json/json.js";

/** The longest value that an annotation holds. A longer one would bury the rule that it stands beside. */
const LONGEST_VALUE = 240;
const LONGEST_COMMENTED_LINE = 108;

export interface Remarks {
  readonly prose?: string;
  /** The annotations, each of which starts with `@`. */
  readonly annotations: readonly string[];
}

/** Trims the white space that Markdown ignores. Two spaces that make a line break stay. */
export function tidyProse(text: string): string {
  return text
    .split(/\r?\n/)
    .map((line, index, lines) =>
      line.trim() && line.endsWith("  ") && lines[index + 1]?.trim() ? line : line.trimEnd(),
    )
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}

function indented(text: string, spaces: number): string {
  return text.replace(/\n(?=.)/g, `\n${" ".repeat(spaces)}`);
}

export function commentOf(lines: readonly string[]): string {
  return `(* ${indented(lines.join("\n"), 3)} *)`;
}

/** Parses the text as the compiler would a comment. Undefined if it has `(*`, `*)` or a control code. */
function readBack(text: string): Comment | undefined {
  if (/\(\*|\*\)|[^\n\P{Cc}]|\p{Cs}/u.test(text)) return undefined;
  const whole = commentOf([text]);
  return readComment({ source: { path: "", text: whole }, start: 0, end: whole.length }, 2, []);
}

const survivesAsProse = remembering((prose) => {
  const comment = /^[|+] /.test(prose) ? undefined : readBack(prose);
  return comment?.annotations.length === 0 && joinLines(comment.prose) === prose;
});

/** A description as a comment's prose, or undefined if the compiler would not read it back unchanged. */
export function proseFor(value: Json | undefined): string | undefined {
  const prose = typeof value === "string" ? tidyProse(value) : "";
  return prose !== "" && survivesAsProse(prose) ? prose : undefined;
}

/** Writes a prose annotation, such as `@doc`. If the text would be misread, each line is a JSON string. */
export function proseAnnotation(name: string, value: Json | undefined): string[] {
  const prose = typeof value === "string" ? tidyProse(value) : "";
  if (prose === "") return [];
  const [read, other] = readBack(`@${name} ${prose}`)?.annotations ?? [];
  if (read?.text === prose && !other && (name !== "summary" || !prose.includes("\n")))
    return [`@${name} ${prose}`];
  return [`@${name} ${indented(prose.split("\n").map(jsonInComment).join("\n"), name.length + 2)}`];
}

/** A description as prose, or else as a `@doc`, which must be the comment's last annotation. */
export function describing(description: Json | undefined): Remarks {
  const prose = proseFor(description);
  return { prose, annotations: prose === undefined ? proseAnnotation("doc", description) : [] };
}

export function hasRemarks({ prose, annotations }: Remarks): boolean {
  return prose !== undefined || annotations.length > 0;
}

const MARK = /\0(\d+)\0/g;

/**
 * Tags an annotation with a number, so that a compiler error can be traced to it. The number stands between
 * two NULs, which no comment holds, and is removed before the text is compiled or written.
 */
export function withMark(line: string, mark: number): string {
  return `\0${mark}\0${line}`;
}

export function withoutMarks(text: string): string {
  return text.replace(MARK, "");
}

/**
 * Finds the annotation on whose line a compiler error lies, and returns the number that it was tagged with.
 * `text` has the tags, but `offset` is counted without them, as the compiler saw the text.
 */
export function markOnLine(text: string, offset: number): number | undefined {
  let [found, skipped] = [undefined as number | undefined, 0];
  const plain = withoutMarks(text);
  for (const { 0: whole, 1: mark, index } of text.matchAll(MARK)) {
    const start = index - skipped;
    skipped += whole.length;
    if (start > offset) break;
    found = /\n|\*\)/.test(plain.slice(start, offset)) ? undefined : Number(mark);
  }
  return found;
}

function spacedJson(value: Json): string {
  if (!isContainer(value)) return typeof value === "bigint" ? String(value) : JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(spacedJson).join(", ")}]`;
  const members = Object.entries(value).map(([key, child]) => `${JSON.stringify(key)}: ${spacedJson(child)}`);
  return `{${members.join(", ")}}`;
}

/** Writes JSON on one line, escaping `(*`, `*)` and the special spaces that a comment would not keep. */
export function jsonInComment(value: Json): string {
  return spacedJson(value).replace(
    /(?<=\()\*|\*(?=\))|[\u00a0\u2007\u202f\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Writes an annotation's value bare if it would be read back as the same string, and else as JSON. */
function wordsOrJson(value: Json): string {
  const isBare =
    typeof value === "string" &&
    /^[\p{L}\d_][\p{L}\d_ .:/@+-]*(?<! )$/u.test(value) &&
    readJsonOrText(value) === value;
  return isBare ? value : jsonInComment(value);
}

/** Writes the value of an annotation that runs to the line's end, such as `@title`, quoted if need be. */
export function lineOfText(value: Json): string {
  const isBare = typeof value === "string" && /^[\p{L}\p{N}](?: *[^\s\p{C}*])*$/u.test(value);
  return isBare ? value : jsonInComment(value);
}

export function valueAnnotation(name: string, value: Json | undefined, write = wordsOrJson): string[] {
  const text = value === undefined ? "" : write(value);
  return text === "" || text.length > LONGEST_VALUE ? [] : [`@${name} ${text}`];
}

/** Writes `@externalDocs` or `@server`, if the object has only a `url` and perhaps a `description`. */
export function linkAnnotation(name: string, link: Json | undefined): string[] {
  const [url, text] = [textAt(link, "url"), textAt(link, "description")];
  if (url === undefined || Object.keys(link ?? {}).length > (text === undefined ? 1 : 2)) return [];
  return [
    [
      `@${name}`,
      /^[\w!#-)+-~]+$/.test(url) ? url : jsonInComment(url),
      ...(text === undefined ? [] : [jsonInComment(text)]),
    ].join(" "),
  ];
}

/** Writes a body's or parameter's `examples` as `@sample`s, if all are short and have at most a summary. */
export function sampleAnnotations(holder: Json | undefined): string[] {
  const lines = entriesAt(holder, "examples").map(([name, example]) => {
    const [value, summary] = [getOwn(example, "value"), textAt(example, "summary")];
    if (value === undefined || Object.keys(example ?? {}).length > (summary === undefined ? 1 : 2)) return [];
    const head = [
      /^[\w.-]+$/.test(name) ? name : jsonInComment(name),
      ...(summary === undefined ? [] : [jsonInComment(summary)]),
    ];
    return valueAnnotation("sample", value, (json) => [...head, jsonInComment(json)].join(" "));
  });
  return lines.every(({ length }) => length > 0) ? lines.flat() : [];
}

export function extensionAnnotations(node: JsonObject): string[] {
  return Object.keys(node).flatMap((key) => (/^x-[\w.-]+$/.test(key) ? valueAnnotation(key, node[key]) : []));
}

/** Writes `@deprecated` and `@x-name`, which rules, fields, parameters and endpoints all take. */
export function commonAnnotations(node: JsonObject): string[] {
  return [...(node.deprecated === true ? ["@deprecated"] : []), ...extensionAnnotations(node)];
}

export function commentsOf(remarks: Remarks): string[] {
  return hasRemarks(remarks) ? [commentOf([remarks.prose ?? [], remarks.annotations].flat())] : [];
}

/** The text of a field or a branch, with the comment that goes with it. */
export interface Term extends Remarks {
  readonly text: string;
}

/** Whether a field or branch fits on one line together with its comment. */
export function fitsOneLine(item: Term): boolean {
  const whole = withoutMarks([item.text, ...commentsOf(item)].join(" "));
  return whole.length <= LONGEST_COMMENTED_LINE && !whole.includes("\n");
}

/**
 * Joins fields with `+` or branches with `|`: on one line if they are short and have no comments, else one to
 * a line, each with its comment after it or, if that is long, above it.
 */
export function joinItems(items: readonly Term[], operator: "+" | "|"): string {
  const inLine = items.map(({ text }) => text).join(` ${operator} `);
  const fits = inLine.length <= 70 && !inLine.includes("\n");
  if (fits && items.every((item) => commentsOf(item).length === 0)) return inLine;
  const lines = items.flatMap((item, index) => {
    const line = `${index === 0 ? " " : operator} ${indented(item.text, 2)}`;
    return fitsOneLine(item) ? [line, ...commentsOf(item)].join(" ") : [...commentsOf(item), line];
  });
  return `${indented(`\n${lines.join("\n")}`, 2)}\n`;
}

export function enclosed(open: string, text: string, close: string): string {
  return text.startsWith("\n") ? `${open}${text}${close}` : `${open} ${text} ${close}`;
}
