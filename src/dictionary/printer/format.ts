import { extname } from "node:path";
import { finding, type Staged } from "../../findings/finding.js";
import { lineSpan, positionAt, textOf, type Source, type Span } from "../../findings/source.js";
import { isReserved } from "../built-ins.js";
import { linesBetween } from "../comments/placement.js";
import { parseStatements } from "../syntax/parse.js";
import type { Statement, WrittenFile } from "../syntax/tree.js";
import { piecesOf } from "./pieces.js";
import { printRows, type Row } from "./rows.js";
import { printRule } from "./rule.js";

const MOST_BLANK_LINES = 2;

/** A statement with the comments in it and after its `;`, or a line of comments between statements. */
interface Entry {
  span: Span;
  readonly statement?: Statement;
  readonly comments: Span[];
}

/** The printed lines of a rule or a comment, or of faulty text that is left as it is. */
interface Printed {
  readonly blankLinesAbove: number;
  readonly rows: Row[];
  readonly isOneLineRule: boolean;
}

function entriesOf({ source, statements, comments }: WrittenFile): Entry[] {
  const parts: Entry[] = [
    ...statements.map((statement) => ({ span: statement.span, statement, comments: [] })),
    ...comments.map((span) => ({ span, comments: [span] })),
  ];
  const entries: Entry[] = [];
  for (const part of parts.sort((a, b) => a.span.start - b.span.start)) {
    const last = entries.at(-1);
    if (
      last &&
      !part.statement &&
      linesBetween(source, (last.statement ?? last).span.end, part.span.start) <= 0
    ) {
      last.comments.push(part.span);
      last.span = { ...last.span, end: Math.max(last.span.end, part.span.end) };
    } else {
      entries.push(part);
    }
  }
  return entries;
}

/** Splits a list between the neighbours that do not belong together. */
function groupNeighbours<T>(items: readonly T[], together: (upper: T, lower: T) => boolean): [T, ...T[]][] {
  const groups: [T, ...T[]][] = [];
  items.forEach((item, at) => {
    if (at > 0 && together(items[at - 1] as T, item)) groups.at(-1)?.push(item);
    else groups.push([item]);
  });
  return groups;
}

function wholeLines({ source, start }: Span, { end }: Span): string {
  const lineAt = (offset: number): Span => lineSpan(source, positionAt(source, offset).line);
  // The slice ends on the line of `end - 1`, since a comment that is never closed includes the file's last
  // line end.
  return textOf({ source, start: lineAt(start).start, end: lineAt(end - 1).end });
}

function printEntries(source: Source, entries: readonly Entry[]): Printed[] {
  const distance = (upper: Entry, lower: Entry): number =>
    linesBetween(source, upper.span.end, lower.span.start);
  let previous: Entry | undefined;
  return groupNeighbours(entries, (upper, lower) => distance(upper, lower) === 0).flatMap((onOneLine) => {
    const [first] = onOneLine;
    const blankLinesAbove = previous ? Math.min(distance(previous, first) - 1, MOST_BLANK_LINES) : 0;
    previous = onOneLine.at(-1) ?? first;
    // Lines that hold a faulty rule are kept as written: the rest of a line may be part of the fault, as
    // after an open quote.
    if (onOneLine.some(({ statement }) => statement && !statement.isSound)) {
      const code = wholeLines(first.span, previous.span);
      return { blankLinesAbove, rows: [{ code, comments: [] }], isOneLineRule: false };
    }
    return onOneLine.map(({ statement, comments }, at) => {
      const body = statement?.body;
      const rows = body ? printRule(body, piecesOf(statement, comments)) : [{ code: "", comments }];
      const isOneLineRule = rows.length === 1 && /^[^=(]+=.*$/.test(rows[0]?.code ?? "");
      return { blankLinesAbove: at === 0 ? blankLinesAbove : 0, rows, isOneLineRule };
    });
  });
}

function withEqualsAligned(rows: readonly Row[]): Row[] {
  const column = rows.reduce((widest, { code }) => Math.max(widest, code.indexOf("=")), 0);
  return rows.map(({ code, comments }) => ({
    code: code.replace(/^[^=]+/, (head) => head.padEnd(column)),
    comments,
  }));
}

const OTHER_ENDINGS =
  /\.(ya?ml|json|md|html?|xml|[cm]?[jt]sx?|s?css|py|sh|toml|ini|env|proto|tsp|sql|java|go|rs|[ch])$/i;

function mayBeDictionary({ path }: Source): boolean {
  return ["", ".ebnf"].includes(extname(path).toLowerCase());
}

/**
 * Whether a file looks enough like a dictionary to be formatted, by its name and its share of faulty rules. A
 * line of a script may parse as a rule, and formatting would break the script.
 */
function isDictionaryFile({ source, statements }: WrittenFile): boolean {
  const faulty = statements.filter(({ isSound, tokens }) => !isSound && !isReserved(tokens[0].image)).length;
  if (OTHER_ENDINGS.test(source.path)) return false;
  return faulty === 0 || (mayBeDictionary(source) && 2 * faulty <= statements.length);
}

/**
 * Formats a dictionary, with `\n` line ends. The result compiles to the same spec. A rule that does not parse
 * is left as it is, and the findings are the errors of such rules.
 */
export function formatDictionary(source: Source): Staged<string> {
  const { value: file, findings } = parseStatements(source);
  const errors = findings.filter(({ severity }) => severity === "error");
  if (!isDictionaryFile(file)) {
    const message = "This file is no dictionary, or too little of it can be read, so it is left as it is.";
    const remedy = "If it is one, give it the ending `.ebnf` and mend its errors.";

    const refusal = finding("syntax", (errors[0] ?? { span: lineSpan(source, 0) }).span, message, { remedy });
    return { value: source.text, findings: mayBeDictionary(source) ? [refusal, ...errors] : [refusal] };
  }

  const tables = groupNeighbours(
    printEntries(source, entriesOf(file)),
    (upper, lower) => upper.isOneLineRule && lower.isOneLineRule && lower.blankLinesAbove === 0,
  );
  const texts = tables.map((table) => {
    const [{ blankLinesAbove, isOneLineRule }] = table;
    const rows = table.flatMap((printed) => printed.rows);
    return `${"\n".repeat(blankLinesAbove)}${printRows(isOneLineRule ? withEqualsAligned(rows) : rows)}\n`;
  });
  return { value: texts.join(""), findings: errors };
}
