// Users' text as comments and annotations. What would not be read back the same is left for the overlay.
import { readComment, type Comment } from "../../dictionary/comments/content.js";
import { joinLines } from "../../dictionary/comments/lines.js";
import { readJsonOrText } from "../../dictionary/annotations/values.js";
import { remembering } from "../../json/collections.js";
import { entriesAt, getOwn, isContainer, textAt, type Json, type JsonObject } from "../../json/json.js";

/** A longer value would bury the rule that it stands beside. */
const LONGEST_VALUE = 240;
const LONGEST_COMMENTED_LINE = 108;

export interface Remarks {
  readonly prose?: string;
  /** Each is a line that starts with `@`. */
  readonly annotations: readonly string[];
}

/** Without the space that Markdown ignores. Two spaces before a further line are a line break, and stay. */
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

/** The comment as the compiler reads it, unless something in the text would end it or open another. */
function readBack(text: string): Comment | undefined {
  if (/\(\*|\*\)|[^\n\P{Cc}]|\p{Cs}/u.test(text)) return undefined;
  const whole = commentOf([text]);
  return readComment({ source: { path: "", text: whole }, start: 0, end: whole.length }, 2, []);
}

const survivesAsProse = remembering((prose) => {
  const comment = /^[|+] /.test(prose) ? undefined : readBack(prose);
  return comment?.annotations.length === 0 && joinLines(comment.prose) === prose;
});

/** The text, if a comment that holds it publishes it unchanged. */
export function proseFor(value: Json | undefined): string | undefined {
  const prose = typeof value === "string" ? tidyProse(value) : "";
  return prose !== "" && survivesAsProse(prose) ? prose : undefined;
}

/** `@doc` or the like with the text as it stands or, where that would be read otherwise, with each line as a JSON string. */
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

/** No comment holds a NUL, so a number between two can travel in a draft's text until that is written. */
export function withMark(line: string, mark: number): string {
  return `\0${mark}\0${line}`;
}

export function withoutMarks(text: string): string {
  return text.replace(MARK, "");
}

/** The mark of the annotation that starts on the line of this offset, in front of it. The offset does not count marks. */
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

/** JSON on one line, in which nothing opens or closes a comment, or is read as a plain space. */
export function jsonInComment(value: Json): string {
  return spacedJson(value).replace(
    /(?<=\()\*|\*(?=\))|[\u00a0\u2007\u202f\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Bare where that is read as the same text. */
function wordsOrJson(value: Json): string {
  const isBare =
    typeof value === "string" &&
    /^[\p{L}\d_][\p{L}\d_ .:/@+-]*(?<! )$/u.test(value) &&
    readJsonOrText(value) === value;
  return isBare ? value : jsonInComment(value);
}

/** For `@title` and `@tag`, which take the rest of their line as it stands. */
export function lineOfText(value: Json): string {
  const isBare = typeof value === "string" && /^[\p{L}\p{N}](?: *[^\s\p{C}*])*$/u.test(value);
  return isBare ? value : jsonInComment(value);
}

export function valueAnnotation(name: string, value: Json | undefined, write = wordsOrJson): string[] {
  const text = value === undefined ? "" : write(value);
  return text === "" || text.length > LONGEST_VALUE ? [] : [`@${name} ${text}`];
}

/** `@externalDocs` or `@server`, for an object of only an address and a text. */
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

/** The named examples of a body or a parameter, if all are short and have no more than a summary. */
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

/** `@deprecated` and `@x-name`, which rules, fields, parameters and endpoints all take. */
export function commonAnnotations(node: JsonObject): string[] {
  return [...(node.deprecated === true ? ["@deprecated"] : []), ...extensionAnnotations(node)];
}

export function commentsOf(remarks: Remarks): string[] {
  return hasRemarks(remarks) ? [commentOf([remarks.prose ?? [], remarks.annotations].flat())] : [];
}

/** A field or a branch. */
export interface Term extends Remarks {
  readonly text: string;
}

/** Whether its comments can stand after it, on the same line. */
export function fitsOneLine(item: Term): boolean {
  const whole = withoutMarks([item.text, ...commentsOf(item)].join(" "));
  return whole.length <= LONGEST_COMMENTED_LINE && !whole.includes("\n");
}

/** On one line if they are few and bare. Else each has its own, with its comments after it or, if long, above it. */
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
