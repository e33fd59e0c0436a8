import { hasNoBreakSpace, withPlainSpaces } from "./no-break.js";

const SPACES = /\s+/y;
const REST_OF_LINE = /[^\n]+/y;
const REST_IS_COMMENT = /[^\S\n]*(?:#|\n|$)/y;

/**
 * Reads the quoted string or bracketed value that opens at `start`, and makes the no-break spaces around its
 * punctuation plain. Undefined if it is never closed, or closes in mid-line, as a quote that was left open
 * does.
 */
export function readFlowNode(text: string, start: number): string | undefined {
  let node = "";
  let copied = start;
  let depth = 0;
  let previous = ",";
  let at = start;
  do {
    const mark = text.charAt(at);
    const spaces = matchAt(SPACES, text, at);
    if (spaces) {
      const separates = /[[\]{},:\n]/.test(previous + spaces + text.charAt(at + spaces.length));
      if (separates && hasNoBreakSpace(spaces)) {
        node += text.slice(copied, at) + withPlainSpaces(spaces);
        copied = at + spaces.length;
      }
      at += spaces.length;
    } else if (mark === "#" && /[\s[\]{},"']/.test(text.charAt(at - 1))) {
      // The comment is replaced by spaces, because strict YAML refuses a `#` with no space before it.
      const comment = matchAt(REST_OF_LINE, text, at) ?? mark;
      node += text.slice(copied, at) + " ".repeat(comment.length);
      copied = at += comment.length;
    } else {
      if ("[{".includes(mark)) depth++;
      else if ("]}".includes(mark)) depth--;
      at = "\"'".includes(mark) && "[{,:?".includes(previous) ? quoteEnd(text, at) : at + 1;
      previous = mark;
    }
  } while (depth > 0 && at < text.length);
  const isClosed = depth === 0 && at <= text.length && matchAt(REST_IS_COMMENT, text, at) !== undefined;
  return isClosed ? node + text.slice(copied, at) : undefined;
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

function quoteEnd(text: string, start: number): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (quote === '"' ? text[at] === "\\" : text.startsWith("''", at)) at++;
    else if (text[at] === quote) return at + 1;
  }
  return Infinity;
}
