// Finds the rules that a dictionary's errors affect, so that the others can still be checked.
import type { Finding } from "../findings/finding.js";
import { lineSpan, positionAt, textOf, type Span } from "../findings/source.js";
import { appendTo } from "../json/collections.js";
import { NAME_PATTERN } from "./syntax/tokens.js";
import { walk, type FileSyntax, type RuleSyntax } from "./syntax/tree.js";

export interface Damage {
  /** Whether a span is in or above a rule that has an error, or that uses such a rule at any depth. */
  readonly isDamaged: (span: Span) => boolean;
  /**
   * Whether any word of this text occurs in a faulty rule, where it may be a name that the model does not
   * show.
   */
  readonly mentions: (text: string) => boolean;
}

/** A rule with the comments above it and on its last line. A file's last stretch has no rule. */
export interface Stretch extends Span {
  readonly rule?: RuleSyntax;
}

const WORDS = new RegExp(NAME_PATTERN, "gu");
const IN_ANNOTATIONS = /(?<=@(?:request|response|with)\b).*/g;

export function wordsIn(text: string): string[] {
  return text.normalize().match(WORDS) ?? [];
}

export function stretchesOf({ source, rules, comments }: FileSyntax): Stretch[] {
  let [start, next] = [0, 0];
  const stretches = rules.map((rule, at): Stretch => {
    const lineEnd = lineSpan(source, positionAt(source, rule.span.end).line).end;
    let end = Math.min(lineEnd, rules[at + 1]?.span.start ?? Infinity);
    // A comment that starts on the rule's last line may end on a later one, and is included whole.
    for (let comment; (comment = comments[next]) && comment.start < end; next++)
      end = Math.max(end, comment.end);
    const stretch = { source, start, end, rule };
    start = end;
    return stretch;
  });
  return [...stretches, { source, start, end: source.text.length }];
}

function stretchAt(stretches: readonly Stretch[], offset: number): Stretch | undefined {
  let [low, high] = [0, stretches.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offset < (stretches[middle]?.end ?? 0)) high = middle;
    else low = middle + 1;
  }
  return stretches[low];
}

export function assessDamage(files: readonly FileSyntax[], errors: readonly Finding[]): Damage {
  const byFile = new Map(files.map((file) => [file.source.path, stretchesOf(file)]));
  const at = ({ source, start }: Span): Stretch | undefined =>
    stretchAt(byFile.get(source.path) ?? [], start);
  const damaged = new Set(errors.flatMap(({ span }) => at(span) ?? []));
  const users = new Map<string, Stretch[]>();
  for (const stretch of [...byFile.values()].flat()) {
    const { rule } = stretch;
    if (rule?.body) walk(rule.body, (node) => "name" in node && appendTo(users, node.name, stretch));
    else if (rule) damaged.add(stretch);
    for (const name of textOf(stretch).match(IN_ANNOTATIONS)?.flatMap(wordsIn) ?? [])
      appendTo(users, name, stretch);
  }
  const faultyText = [...damaged, ...files.flatMap(({ openComments }) => openComments)];
  const mentioned = new Set(faultyText.flatMap((span) => wordsIn(textOf(span))));
  // The undefined names are collected, since each has an error only at its first use and may have others.
  const undefinedNames = errors.flatMap(({ code, span }) =>
    code === "undefined-rule" ? wordsIn(textOf(span)).slice(0, 1) : [],
  );
  for (const name of undefinedNames) for (const user of users.get(name) ?? []) damaged.add(user);
  for (const { rule } of damaged) for (const user of users.get(rule?.name ?? "") ?? []) damaged.add(user);
  return {
    mentions: (text) => wordsIn(text).some((word) => mentioned.has(word)),
    isDamaged: (span) => damaged.has(at(span) as Stretch),
  };
}
