import type { Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import type { Block } from "../comments/content.js";
import type { Line } from "../comments/lines.js";
import type { ErrorExample, ErrorStatus } from "../model.js";
import { badAnnotation } from "./refuse.js";

/** A line of `@valid_combinations`, with its values still as text. */
export interface WrittenCombination {
  readonly when: string;
  readonly is: string;
  readonly then: string;
  readonly allowed: readonly string[];
  readonly span: Span;
}

/** The content of all of a dictionary's block annotations, such as `@http_error_map`. */
export interface Blocks {
  readonly limits: { rule: string; text: string; span: Span }[];
  readonly exclusions: { names: string[]; span: Span }[];
  readonly combinations: WrittenCombination[];
  readonly errorStatuses: ErrorStatus[];
  readonly errorExamples: ErrorExample[];
}

/** Adds one line of a block annotation to `blocks`. Returns false if the line is malformed. */
type LineReader = (line: Line, blocks: Blocks) => boolean;

function splitList(text: string, separator: string): string[] {
  return text.split(separator).map((item) => item.trim());
}

const readLimits: LineReader = ({ text, span }, { limits }) => {
  const [, rule, pairs = ""] = /^([^\s:]+) *:(.*)$/.exec(text) ?? [];
  if (rule !== undefined) limits.push({ rule: rule.normalize(), text: pairs, span });
  return rule !== undefined;
};

const readExclusion: LineReader = ({ text, span }, { exclusions }) => {
  const names = [...new Set(splitList(text.normalize(), ","))];
  const wellFormed = names.length > 1 && !names.includes("");
  if (wellFormed) exclusions.push({ names, span });
  return wellFormed;
};

const readCombination: LineReader = ({ text, span }, { combinations }) => {
  const [, when, is = "", then = "", values = ""] =
    /^([^\s=]+) *=(.+?): *(\S+) +must +be +one +of *\((.+)\)$/.exec(text) ?? [];
  if (when === undefined) return false;
  combinations.push({ when, is: is.trim(), then, allowed: splitList(values, "|"), span });
  return true;
};

const readErrorStatus: LineReader = ({ text, span }, { errorStatuses }) => {
  const [, status, rest = ""] = /^([45](?:\d\d|XX)) *:(.*)$/.exec(text) ?? [];
  const parts = splitList(rest, ";")
    .filter((part) => part !== "")
    .map((part) => /^(errorType|errorCodes) *= *(.+)$/.exec(part));
  if (status === undefined || parts.includes(null)) return false;
  const valueOf = (key: string): string | undefined => parts.find((part) => part?.[1] === key)?.[2];
  const codes = new Set(splitList(valueOf("errorCodes") ?? "", ",").filter((code) => code !== ""));
  errorStatuses.push({ status, errorType: valueOf("errorType"), codes: [...codes], span });
  return true;
};

const readErrorExample: LineReader = ({ text, span }, { errorExamples }) => {
  const [, key, value = ""] = /^(summary|message|details) *: *(.*)$/.exec(text) ?? [];
  const entry = errorExamples.at(-1);
  if (key === "summary" || key === "message" || key === "details") {
    if (!entry || entry[key]) return false;
    entry[key] = { value, span };
    return true;
  }
  const [, status, code] = /^(?:([45](?:\d\d|XX)) +)?([^\s:]+)$/.exec(text) ?? [];
  if (code !== undefined) errorExamples.push({ status, code, span });
  return code !== undefined;
};

const FORMS: Record<string, [LineReader, string]> = {
  numeric_constraints: [readLimits, "`rule: minimum=1, maximum=9`"],
  array_constraints: [readLimits, "`rule: minItems=1, maxItems=9`"],
  mutual_exclusion: [readExclusion, "two or more field names with commas between"],
  valid_combinations: [readCombination, "`field=value: other must be one of (a|b)`"],
  http_error_map: [readErrorStatus, "`400: errorType=Type; errorCodes=ONE,TWO`"],
  error_examples: [
    readErrorExample,
    "`[STATUS] CODE`, then a line each for `summary:`, `message:` and `details:`",
  ],
};

export function readBlocks(written: readonly Block[], findings: Finding[]): Blocks {
  const blocks: Blocks = {
    limits: [],
    exclusions: [],
    combinations: [],
    errorStatuses: [],
    errorExamples: [],
  };
  for (const { name, lines } of written) {
    const [read, form] = FORMS[name] as [LineReader, string];
    for (const line of lines) {
      if (read(line, blocks)) continue;
      findings.push(
        badAnnotation(line.span, `This line does not have the form of \`@${name}\`.`, `Write ${form}.`),
      );
    }
  }
  return blocks;
}
