import { parseEvents, YAMLException, type Event } from "js-yaml";
import { MAX_NESTING } from "../limits.js";
import { YamlFault } from "./fault.js";

/** Parses YAML into events. Throws a YamlFault that names the likely cause of the first error. */
export function parseYaml(text: string): Event[] {
  try {
    // The limit has some slack, since the parser counts more levels. The exact one is checked on the events.
    return parseEvents(text, { maxDepth: MAX_NESTING + 5 });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    throw explain(error.reason, text, Math.min(error.mark?.position ?? 0, text.trimEnd().length));
  }
}

export function tooDeep(at: number): YamlFault {
  return new YamlFault("input-limit", at, at + 1, `This is nested more than ${MAX_NESTING} levels deep.`);
}

const NO_SUCH_COMMENT = "YAML and JSON have no `//` or `/* */` comments.";

type Cause = readonly [line: RegExp, message: string, remedy: string];

/** Lines that are not YAML, such as conflict markers. The parser may fail only some lines further down. */
const FOREIGN_LINES: readonly Cause[] = [
  [/^<{7} /m, "This is a conflict marker.", "Finish the merge."],
  [/^```/m, "This is a Markdown code fence.", "Remove it, and the one that closes it."],
  [/^\/[/*]\s/m, NO_SUCH_COMMENT, "Remove it, or use `#` in YAML."],
];

/** Mistakes that can be recognised on the line where the parser stopped, the most certain first. */
const CAUSES: readonly Cause[] = [
  [/^\s*\/[/*]\s/, NO_SUCH_COMMENT, "Remove it, or use `#` in YAML."],
  [/^ *\t/, "This line is indented with a tab, whose width is unclear.", "Indent with spaces."],
  [
    /^\s*(?:- +)?[\w$-]+: +[^\s"'[{&].*:(?: |$)/,
    "A value without quotes cannot hold a colon and a space.",
    "Put the value in quotes.",
  ],
  [
    /^\s*(?:- +|[\w$-]+: +)[@`%]/,
    "A value without quotes cannot start with `@`, `%` or a backtick.",
    "Put the value in quotes.",
  ],
];

function explain(reason: string, text: string, at: number): YamlFault {
  if (reason.includes("maxDepth")) return tooDeep(at);
  for (const [pattern, message, remedy] of FOREIGN_LINES) {
    const found = pattern.exec(text.slice(0, at + 500));
    if (found)
      return new YamlFault("yaml-syntax", found.index, found.index + found[0].length, message, remedy);
  }
  const lineStart = at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1;
  const line = text.slice(lineStart, lineStart + 500).split("\n", 1)[0] ?? "";
  const [, message, remedy] = CAUSES.find(([pattern]) => pattern.test(line)) ?? [];
  if (message) return new YamlFault("yaml-syntax", at, at + 1, message, remedy);
  if (reason.includes("multiline key")) {
    const end = text.slice(0, lineStart).trimEnd().length;
    const message = "This line is not a key, a colon, a space and a value.";
    return new YamlFault("yaml-syntax", text.lastIndexOf("\n", end - 1) + 1, end, message);
  }
  if (!/deficient indentation|unexpected end of the (?:stream|document) within/.test(reason)) {
    return new YamlFault("yaml-syntax", at, at + 1, `This is not valid YAML or JSON: ${reason}.`);
  }
  const opener = lastUnclosed(text.slice(0, reason.includes("deficient") ? lineStart : at)) ?? at;
  return new YamlFault(
    "yaml-syntax",
    opener,
    opener + 1,
    "A quote or bracket is not closed.",
    "Close it. If it goes on over several lines, indent them further than its key.",
  );
}

/** The offset of the last quote or bracket that is left open. The parser's own error may be far below it. */
function lastUnclosed(text: string): number | undefined {
  const open: number[] = [];
  const tokens = /(?<![^\s[{,:])(?:"[^"\\\n]*(?:\\.[^"\\\n]*){0,1000}"?|'[^'\n]*'?|#.*)|[[\]{}]/g;
  for (const { 0: token, index } of text.matchAll(tokens)) {
    if (token === "]" || token === "}") open.pop();
    else if (!token.startsWith("#") && (token.length === 1 || token.at(-1) !== token[0])) open.push(index);
  }
  return open.at(-1);
}
