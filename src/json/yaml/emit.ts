// Our own YAML writer, for JSON values only. A library's writer takes longer than the rest of a large build.
import { memo } from "../collections.js";
import { isContainer, type Json, type JsonContainer } from "../json.js";

/** Characters that some YAML parser refuses or takes for a line end, or that look like a space. */
const NEEDS_ESCAPE = /[\x7f-\xa0\u2007\u2028\u2029\u202f\ufeff\ufffe\uffff]/g;
const UNFIT_FOR_BLOCK = /[^\n\t -~\xa1-\u{10ffff}]|[\p{Cs}\u2007\u2028\u2029\u202f\ufeff\ufffe\uffff]/u;
/** Strings that need quotes, such as all that start like a number, date or time in YAML 1.1 or 1.2. */
const UNFIT_FOR_PLAIN = /^[-+.\d\s?:,[\]{}#&*!|>'"%@`~<=]|^\/[/*]\s|[\s:]$|: | #|[\n\t]/;
const KEYWORD = /^(?:y|n|yes|no|on|off|true|false|null|e[-+]?\d+|_[\d_.]*|)$/i;
const DOTTED_VERSION = /^\d+\.\d+\.\d+$/;
/** The longest key that is written before a plain colon. YAML allows 1024 characters there. */
const LONGEST_SIMPLE_KEY = 1000;
const PIECES_PER_PAGE = 1000;

/** Writes block-style YAML that reads the same under versions 1.1 and 1.2. */
export function toYaml(root: Json): string {
  // Each string's YAML form is cached, since most keys and values of a spec stand in it many times.
  const known = new Map<string, string>();
  const short = (text: string): string => known.get(text) ?? memo(known, text, () => oneLine(text));
  const pages: string[] = [];
  let pieces: string[] = [];

  /**
   * Collects output and joins it a page at a time, because a string that grows by `+=` keeps every piece in
   * memory.
   */
  function add(piece: string): void {
    if (pieces.push(piece) < PIECES_PER_PAGE) return;
    pages.push(pieces.join(""));
    pieces = [];
  }

  /** Writes a map or list, starting on the current line and ending with a newline. */
  function write(container: JsonContainer, indent: string): void {
    const inner = `${indent}  `;
    let lead = "";
    if (Array.isArray(container)) {
      for (const item of container) {
        add(`${lead}- `);
        if (isFilled(item)) write(item, inner);
        else add(`${leaf(item, inner)}\n`);
        lead = indent;
      }
      return;
    }
    for (const key of Object.keys(container)) {
      const child = container[key];
      if (child === undefined) continue;
      let name = short(key);
      if (name.length > LONGEST_SIMPLE_KEY) name = `? ${name}\n${indent}`;
      if (isFilled(child)) {
        add(`${lead}${name}:\n${inner}`);
        write(child, inner);
      } else {
        const isShort = typeof child === "string" && !child.includes("\n");
        add(`${lead}${name}: ${isShort ? short(child) : leaf(child, inner)}\n`);
      }
      lead = indent;
    }
  }

  if (!isFilled(root)) return `${leaf(root, "  ")}\n`;
  write(root, "");
  return pages.concat(pieces).join("");
}

function isFilled(value: Json): value is JsonContainer {
  if (!isContainer(value)) return false;
  if (Array.isArray(value)) return value.length > 0;
  for (const key in value) if (value[key] !== undefined) return true;
  return false;
}

function leaf(value: Json, indent: string): string {
  if (typeof value === "string") return fitsBlock(value) ? block(value, indent) : oneLine(value);
  if (typeof value === "number") return number(value);
  if (isContainer(value)) return Array.isArray(value) ? "[]" : "{}";
  return String(value);
}

/** Writes a number. `1e+21` becomes `1.0e+21`, since YAML 1.1 reads the first as a string. */
function number(value: number): string {
  const text = JSON.stringify(value);
  return text.includes("e") && !text.includes(".") ? text.replace("e", ".0e") : text;
}

function oneLine(text: string): string {
  const isPlain = !UNFIT_FOR_PLAIN.test(text) && !KEYWORD.test(text) && !UNFIT_FOR_BLOCK.test(text);
  if (isPlain || DOTTED_VERSION.test(text)) return text;
  if (/["\\]/.test(text) && !/['\n\t]/.test(text) && !UNFIT_FOR_BLOCK.test(text)) return `'${text}'`;
  return JSON.stringify(text).replace(
    NEEDS_ESCAPE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/**
 * Whether a string can be written as a `|` block. Leading space, extra final newlines and lines of only
 * spaces need indicators that parsers read differently.
 */
function fitsBlock(text: string): boolean {
  return text.includes("\n") && !/^\s|\n\n$|\n[ \t]+(?:\n|$)/.test(text) && !UNFIT_FOR_BLOCK.test(text);
}

function block(text: string, indent: string): string {
  const [header, body] = text.endsWith("\n") ? ["|", text.slice(0, -1)] : ["|-", text];
  return `${header}\n${indent}${body.replace(/\n(?!\n)/g, `\n${indent}`)}`;
}
