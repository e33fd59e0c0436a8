import { remembering } from "../../json/collections.js";
import { leadingRule } from "../syntax/parse.js";
import { NAME_PATTERN } from "../syntax/tokens.js";
import { sliceLine, type Line } from "./lines.js";

const RULE_START = new RegExp(`^${NAME_PATTERN} *(<[^<>=]*> *)?=`, "u");
/**
 * Parses a commented-out rule. The result is cached, since an editor has each comment read at every
 * keystroke.
 */
const ruleAtStart = remembering(leadingRule);

/** Takes commented-out rules out of a comment: each that starts a line and parses through its `;`. */
export function withoutRules(lines: readonly Line[]): { lines: Line[]; ruleNames: string[] } {
  const starts = lines.flatMap(({ text, isCode }, index) =>
    !isCode && text.includes("=") && RULE_START.test(text) ? index : [],
  );
  const ruleNames: string[] = [];
  const taken = new Set<Line>();
  starts.forEach((start, index) => {
    const candidate = lines.slice(start, starts[index + 1]);
    const text = candidate.map((line) => line.text).join("\n");
    const rule = text.includes(";") ? ruleAtStart(text) : undefined;
    if (!rule) return;
    ruleNames.push(rule.name);
    for (const line of candidate.slice(0, text.slice(0, rule.end).split("\n").length)) taken.add(line);
  });
  return { lines: lines.filter((line) => !taken.has(line)), ruleNames };
}

/** Whether a line is a ruler of `*`, `-` or `=`, with or without a title in it. */
export function isRuler({ text, isCode }: Line): boolean {
  return !isCode && /^[*=-]{3}/.test(text) && /[*=-]{3}$/.test(text.slice(-3));
}

const NOTE = /^(?:TODO|FIXME)\b|^(?:[Tt]odo|[Ff]ix[Mm]e):|(?:\(\* *|\()?\b(?:TODO|FIXME) ?[:(]/;

/** Takes out each `TODO` or `FIXME` to the end of its paragraph; one that opens the comment takes it all. */
export function withoutReminders(lines: readonly Line[]): Line[] {
  const kept: Line[] = [];
  let inNote = false;
  for (const line of lines) {
    inNote &&= line.text !== "";
    if (inNote) continue;
    const at = line.isCode ? -1 : line.text.search(NOTE);
    if (at === 0 && kept.every(({ text }) => text === "")) return [];
    inNote = at >= 0;
    if (at !== 0) kept.push(inNote ? sliceLine(line, 0, at) : line);
  }
  return kept;
}
