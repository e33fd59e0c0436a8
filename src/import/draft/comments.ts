// Users' text as comments and annotations. What would not be read back the same is left for the overlay.
import { readComment } from "../../dictionary/comments/content.js";
import { joinLines } from "../../dictionary/comments/lines.js";
import { readJsonOrText } from "../../dictionary/annotations/values.js";
import { isContainer, type Json, type JsonObject } from "../../json/json.js";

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

/** The text, if a comment that holds it publishes it unchanged. */
export function proseFor(value: Json | undefined): string | undefined {
  const prose = typeof value === "string" ? tidyProse(value) : "";
  if (prose === "" || /\(\*|\*\)|\r|^[|+] /.test(prose)) return undefined;
  const text = commentOf([prose]);
  const comment = readComment({ source: { path: "", text }, start: 0, end: text.length }, 1, []);
  return comment.annotations.length === 0 && joinLines(comment.prose) === prose ? prose : undefined;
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

/** `@deprecated` and `@x-name`, which rules, fields, parameters and endpoints all take. */
export function commonAnnotations(node: JsonObject): string[] {
  return [
    ...(node.deprecated === true ? ["@deprecated"] : []),
    ...Object.keys(node).flatMap((key) => (/^x-[\w.-]+$/.test(key) ? valueAnnotation(key, node[key]) : [])),
  ];
}

export function commentsOf({ prose, annotations }: Remarks): string[] {
  return [prose === undefined ? [] : [prose], annotations].filter(({ length }) => length > 0).map(commentOf);
}

/** A field or a branch. */
export interface Term extends Remarks {
  readonly text: string;
}

/** Whether its comments can stand after it, on the same line. */
export function fitsOneLine(item: Term): boolean {
  const whole = [item.text, ...commentsOf(item)].join(" ");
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
