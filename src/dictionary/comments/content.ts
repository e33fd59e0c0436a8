import { finding, type Finding } from "../../findings/finding.js";
import { inserting } from "../../findings/fix.js";
import { positionAt, type Span } from "../../findings/source.js";
import { isMark, isOwnMark } from "../annotations/marks.js";
import { SAMPLE_HEAD } from "../annotations/samples.js";
import { annotationCalled, BLOCK_NAMES } from "../annotations/table.js";
import { inexactNumbersIn, readJson, unquote } from "../annotations/values.js";
import { lostMarks, unreadMark } from "../checks/lost-marks.js";
import { slipsInAnnotation, slipsInProse } from "../checks/slips/comments.js";
import type { Language } from "../model.js";
import { NAME_PATTERN } from "../syntax/tokens.js";
import { joinLines, linesOf, sliceLine, type Line } from "./lines.js";
import { isRuler, withoutReminders, withoutRules } from "./unpublished.js";

/**
 * An annotation, `@name text`. An `Endpoint:` or `Webhook:` line is one too, with that word and colon as its
 * name.
 */
export interface Annotation {
  readonly name: string;
  readonly text: string;
  /** Whether the text was written as JSON strings, and so is meant exactly. */
  readonly isQuoted?: boolean;
  /** The span of the annotation's first line. */
  readonly span: Span;
}

export interface Block {
  readonly name: string;
  /** The block's lines, without blank ones. */
  readonly lines: readonly Line[];
}

/** What one comment holds. */
export interface Comment {
  readonly span: Span;
  readonly prose: readonly Line[];
  readonly annotations: readonly Annotation[];
  readonly blocks: readonly Block[];
  readonly commentedOutRules: readonly string[];
  readonly hasRuler: boolean;
}

const BLOCK_START = new RegExp(`^@(${BLOCK_NAMES.join("|")})\\b`);

function splitBlocks(lines: readonly Line[], findings: Finding[]): { rest: Line[]; blocks: Block[] } {
  const rest: Line[] = [];
  const blocks: Block[] = [];
  let open: { name: Block["name"]; marker: Line; lines: Line[] } | undefined;
  for (const whole of lines) {
    let line = whole;
    if (!open) {
      const name = line.isCode ? undefined : BLOCK_START.exec(line.text)?.[1];
      if (!name) {
        rest.push(line);
        continue;
      }
      open = { name, marker: line, lines: [] };
      line = sliceLine(line, name.length + 1);
    }
    const end = line.text.indexOf(`@end_${open.name}`);
    if (end >= 0) line = sliceLine(line, 0, end);
    if (line.text !== "" && !isRuler(line)) open.lines.push(line);
    if (end >= 0) {
      blocks.push(open);
      open = undefined;
    }
  }
  if (open?.name === "mutual_exclusion" && open.lines.length === 1) {
    blocks.push(open);
  } else if (open) {
    const remedy = `End it with \`@end_${open.name}\`, in the same comment.`;
    const { span } = open.lines.at(-1) ?? open.marker;
    const fixes = [inserting(span, span.end, `\n   @end_${open.name}`, `Add \`@end_${open.name}\``)];
    findings.push(
      finding("bad-annotation", open.marker.span, `The block \`@${open.name}\` has no end.`, {
        remedy,
        fixes,
      }),
    );
  }
  return { rest, blocks };
}

// These match only before what looks like a method, a path or an event's name, since prose may start with the
// same words, as in `Endpoint: where we send events`.
const ENDPOINT = /^endpoint *: *(?=(?:get|put|post|patch|delete|head|options|trace)\b|(?:\S+ +"?)?\/)/i;
const WEBHOOK = /^webhook *: *(?=\S*$|[^\s.]+\.\S)/i;

/** Whether an annotation ends with these lines. One that takes JSON runs on until that is complete. */
function isComplete(name: string, lines: readonly Line[], readsMarks: boolean): boolean {
  if (isOwnMark(name)) return readsMarks;
  const ends = annotationCalled(name)?.ends;
  if (ends !== "json") return ends === "line";
  const [first = "", last = ""] = [lines[0]?.text, lines.at(-1)?.text];
  // A sample's value may start on the line after its summary.
  const head = name === "sample" ? (SAMPLE_HEAD.exec(`${first} .`)?.[0].trimEnd() ?? "") : "";
  if (lines.length === 1 && !/^([[{]|$)/.test(first.slice(head.length).trimStart())) return true;
  if (lines.length === 2 && first === head && head !== "" && !/^[[{]/.test(last)) return true;
  return /[\]}]$/.test(last) && readJson(joinLines(lines).slice(head.length)) !== undefined;
}

const RULE_AND_TEXT = new RegExp(String.raw`^${NAME_PATTERN}(<.*>)?(\s+["'“„‘].*)?$`, "u");

/** Whether the next line continues a `@response`: it holds its rule or its text, or is indented further. */
function continuesResponse(start: Span, lines: readonly Line[], next: Line): boolean {
  const [, rule, text] = /^\S*\s*([^\s<"'“„‘]*(?:<[^\n]*>)?)\s*(.*)$/s.exec(joinLines(lines)) ?? [];
  if (
    next.text === "" ||
    joinLines(lines) === "" ||
    next.indent > positionAt(start.source, start.start).character
  )
    return true;
  if (text) return text.length < 2 || unquote(text) === undefined || /["'”’]$/.test(next.text);
  return /^["'“„‘]/.test(next.text) || (!rule && RULE_AND_TEXT.test(next.text));
}

function operationLine(line: Line): { annotation: Annotation; remark: Line } | undefined {
  const endpoint = ENDPOINT.exec(line.text);
  const start = endpoint ?? WEBHOOK.exec(line.text);
  if (!start || line.isCode) return undefined;
  const rest = line.text.slice(start[0].length);
  const text = (endpoint ? /^\S+(?: +(?:"(?:[^"\\]|\\.)*"|\S+))?/ : /^\S*/).exec(rest)?.[0] ?? "";
  const end = start[0].length + text.length;
  const gap = /^[ :–—-]*/.exec(line.text.slice(end))?.[0] ?? "";
  return {
    annotation: { name: endpoint ? "Endpoint:" : "Webhook:", text, span: sliceLine(line, 0, end).span },
    remark: sliceLine(line, end + gap.length),
  };
}

/** Reads a `@doc`, `@summary` or `@description` that is written as one JSON string for each line. */
function quotedProse(
  name: string,
  lines: readonly Line[],
): Pick<Annotation, "text" | "isQuoted"> | undefined {
  if (!["doc", "summary", "description"].includes(name)) return undefined;
  const texts = lines.filter(({ text }) => text !== "").map(({ text }) => readJson(text));
  return texts.length > 0 && texts.every((text) => typeof text === "string")
    ? { text: texts.join("\n"), isQuoted: true }
    : undefined;
}

function splitAnnotations(
  lines: readonly Line[],
  language: Language,
  readsMarks: boolean,
): { prose: Line[]; annotations: Annotation[] } {
  const operations = lines.map(operationLine);
  const startsWithOne = lines.find(({ text }) => text !== "")?.text.startsWith("@");
  const names = lines.map(({ text, isCode }) =>
    isCode ? undefined : /^@(x-[\p{L}\d_.-]+|[\p{L}\d_-]+)/u.exec(text)?.[1],
  );
  const hasMark = readsMarks && names.some((name) => isMark(name ?? ""));
  // Without `language: 2`, only edition annotations, and the `@defaults` that hold them, may follow prose.
  const readsAll =
    language > 1 || startsWithOne || operations.some(Boolean) || (hasMark && names.includes("defaults"));
  if (!readsAll && !hasMark) return { prose: [...lines], annotations: [] };
  const prose: Line[] = [];
  const started: { name: string; span: Span; lines: Line[] }[] = [];
  let current = prose;
  lines.forEach((line, index) => {
    const operation = operations[index];
    const name = readsAll || isMark(names[index] ?? "") ? names[index] : undefined;
    if (operation) {
      started.push({ ...operation.annotation, lines: [{ ...line, text: operation.annotation.text }] });
      current = prose;
      if (operation.remark.text) prose.push(operation.remark);
    } else if (name) {
      const own = [sliceLine(line, name.length + 1)];
      started.push({ name, span: line.span, lines: own });
      current = isComplete(name, own, readsMarks) ? prose : own;
    } else {
      const open = started.at(-1);
      // If a `@sample`'s line ends in quoted text and no JSON follows, that text was its value, and this line
      // is prose.
      if (
        open?.name === "sample" &&
        current.length === 1 &&
        current[0]?.text.endsWith('"') &&
        current !== prose
      )
        if (readJson(line.text) === undefined && !/^[[{]/.test(line.text)) current = prose;
      if (open?.name === "response" && current !== prose && !continuesResponse(open.span, current, line)) {
        prose.push(...current.slice(-1).filter(({ text }) => text === ""));
        current = prose;
      }
      current.push(line);
      if (current !== prose && isComplete(started.at(-1)?.name ?? "", current, readsMarks)) current = prose;
    }
  });
  return {
    prose,
    annotations: started.map(({ name, span, lines }) => ({
      name,
      span,
      text: joinLines(lines),
      ...(language > 1 && quotedProse(name, lines)),
    })),
  };
}

export function startsOperation({ name }: Annotation): boolean {
  return name === "Endpoint:" || name === "Webhook:";
}

/**
 * Parses a comment into prose, annotations and blocks. `readsMarks` says that the project has editions or
 * versions.
 */
export function readComment(
  span: Span,
  language: Language,
  findings: Finding[],
  readsMarks = false,
): Comment {
  const { rest, blocks } = splitBlocks(linesOf(span), findings);
  const hasRuler = rest.some(isRuler) || (rest.length === 1 && /^[*=-]+$/.test(rest[0]?.text ?? ""));
  const { lines, ruleNames } = withoutRules(rest.filter((line) => !isRuler(line)));
  const { prose, annotations: all } = splitAnnotations(lines, language, readsMarks);
  const annotations = readsMarks ? all : all.filter(({ name }) => !isOwnMark(name));
  if (readsMarks) findings.push(...lostMarks([...lines, ...rest.filter(isRuler)], all));
  else findings.push(...all.filter(({ name }) => isOwnMark(name)).map(unreadMark));
  const kept = withoutReminders(prose);
  // Prose is not searched for stray annotations if it holds a commented-out rule, which may well have kept
  // its own.
  if (ruleNames.length === 0) for (const line of kept) findings.push(...slipsInProse(line));
  for (const annotation of annotations) findings.push(...slipsInAnnotation(annotation));
  const withValues = annotations.filter(
    ({ name }) => /^(constraint|hint)$/.test(name) || annotationCalled(name)?.ends === "json",
  );
  for (const part of [...withValues, ...blocks.flatMap((block) => block.lines)])
    findings.push(...inexactNumbersIn(part, span));
  // Text around a block or a commented-out rule describes that block or rule, and not the next live rule.
  const aboutOther = (blocks.length > 0 || ruleNames.length > 0) && !annotations.some(startsOperation);
  return {
    span,
    prose: hasRuler || aboutOther ? [] : kept,
    annotations,
    blocks,
    commentedOutRules: ruleNames,
    hasRuler,
  };
}
