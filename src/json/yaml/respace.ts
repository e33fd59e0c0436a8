import { lineSpan, positionAt, type Source } from "../../findings/source.js";
import { readFlowNode } from "./flow.js";
import { hasNoBreakSpace, NO_BREAK, withPlainSpaces } from "./no-break.js";

/** A file's text with its white space repaired. Each line keeps its line number. */
export interface Respaced {
  readonly text: string;
  /** Where an offset of `text` is in the source. */
  readonly toSource: (offset: number) => number;
}

const LEAD = /^[ \t\xa0\u2007\u202f]*/;
const KEY = /(?:[&!]\S*\s+)*(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[^\s"'[{#&!|>](?:(?![ \t]#).)*?)/.source;
/** What stands between a line's indentation and its value: dashes, a key with its colon, anchors and tags. */
const LINE_HEAD = new RegExp(
  `^((?:[-?:](?:\\s+|$))*)(?:(${KEY})(\\s*:(?:\\s+|$)))?((?:[&!]\\S*(?:\\s+|$))*)`,
);
/** Only this much of a line is searched for a key: YAML allows no more, and LINE_HEAD would backtrack. */
const LONGEST_HEAD = 1100;

/**
 * Repairs spacing that strict YAML refuses: tabs as indentation, a quote or bracket that continues level with
 * its key and, with `isPasted`, no-break spaces. For example:
 *
 *   tags: [a,      →   tags: [a,
 *   b]                  b]
 */
export function respace(source: Source, tabWidth: number, isPasted: boolean): Respaced {
  const lines = isPasted ? new Respacer(source, tabWidth).lines() : reindented(source, tabWidth);
  const result: Source = { path: source.path, text: lines.join("\n") };
  return {
    text: result.text,
    // Only a line's indentation changes in length, so an offset keeps its distance from the line's end.
    toSource: (offset) => {
      const { line } = positionAt(result, offset);
      const { start, end } = lineSpan(source, line);
      return Math.min(end, Math.max(start, end - (lineSpan(result, line).end - offset)));
    },
  };
}

/**
 * The file's lines with only their indentation repaired. A no-break space counts as a letter, as it does in
 * YAML.
 */
function reindented({ path, text }: Source, tabWidth: number): string[] {
  const written = text.split("\n");
  return new Respacer({ path, text: text.replace(NO_BREAK, "_") }, tabWidth).lines().map((line, index) => {
    const content = written[index]?.replace(/^[ \t]*/, "") ?? "";
    return hasNoBreakSpace(content) ? line.slice(0, -content.length) + content : line;
  });
}

class Respacer {
  readonly #written: string[];
  readonly #lines: string[] = [];
  /** The column of the last key or dash. The further lines of its value stand to the right of it. */
  #parentColumn = -1;
  #isInText = false;
  #hasUnclosed = false;

  constructor(
    private readonly source: Source,
    private readonly tabWidth: number,
  ) {
    this.#written = source.text.split("\n");
  }

  lines(): string[] {
    while (this.#lines.length < this.#written.length) this.#mend(this.#written[this.#lines.length] ?? "");
    return this.#lines;
  }

  #mend(written: string): void {
    const lead = LEAD.exec(written)?.[0] ?? "";
    const indent = withPlainSpaces(lead).replaceAll("\t", " ".repeat(this.tabWidth));
    const content = written.slice(lead.length);
    if (this.#isInText && written.search(/[^ ]|$/) > this.#parentColumn) this.#lines.push(written);
    else if (content === "") this.#lines.push("");
    else if (this.#isInText && indent.length > this.#parentColumn) this.#lines.push(indent + content);
    else this.#mendEntry(indent, content, hasNoBreakSpace(lead));
  }

  #mendEntry(indent: string, content: string, isPasted: boolean): void {
    const [head = "", dashes = "", key = "", colon = "", properties = ""] =
      LINE_HEAD.exec(content.slice(0, LONGEST_HEAD)) ?? [];
    if (key) this.#parentColumn = indent.length + dashes.length;
    else if (dashes) this.#parentColumn = indent.length + dashes.trimEnd().length - 1;
    const start = indent + withPlainSpaces(dashes) + key + withPlainSpaces(colon + properties);
    const value = content.slice(head.length);
    this.#isInText = /^[^#"'[{]/.test(value) && !/^(?:---|%)/.test(content);
    if (/^["'[{]/.test(value) && this.#mendFlow(start, value, isPasted)) return;
    if (hasNoBreakSpace(head.slice(-1)) || /^[|>*]/.test(value))
      this.#lines.push(start + withPlainSpaces(value));
    else this.#lines.push(start + (isPasted ? value.trimEnd().padEnd(value.length) : value));
  }

  /**
   * Indents the further lines of a quoted or bracketed value as deep as YAML wants, which does not change the
   * value. Returns false if the value is not closed.
   */
  #mendFlow(start: string, value: string, isPasted: boolean): boolean {
    const { text } = this.source;
    const opening = lineSpan(this.source, this.#lines.length).end - value.length;
    const node = this.#hasUnclosed ? undefined : readFlowNode(text, opening);
    this.#hasUnclosed = node === undefined;
    if (node === undefined) return false;
    const end = opening + node.length;
    const rest = text.slice(end, lineSpan(this.source, positionAt(this.source, end).line).end);
    const [first, ...others] = (node + " ".repeat(rest.length)).split("\n");
    const padding = " ".repeat(this.#parentColumn + 1);
    this.#lines.push(start + first);
    for (const line of others) this.#lines.push(padding + line.replace(isPasted ? LEAD : /^[ \t]*/, ""));
    return true;
  }
}
