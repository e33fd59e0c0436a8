import type { Finding, Severity } from "../finding.js";
import { toPointer } from "../path.js";
import { excerptOf } from "./excerpt.js";
import { placeOf, type Format, type FormatContext } from "./format.js";
import { printable, printableLine } from "./printable.js";

const BOLD = "1";
const DIM = "2";
const LEVELS: Record<Severity, { word: string; style: string }> = {
  error: { word: "error", style: "1;31" },
  warn: { word: "warning", style: "1;33" },
  info: { word: "info", style: "1;34" },
  hint: { word: "hint", style: "1;36" },
};

function block(finding: Finding, { cwd, colour }: FormatContext): string {
  const paint = (style: string, text: string): string => (colour ? `\x1b[${style}m${text}\x1b[0m` : text);
  const { word, style } = LEVELS[finding.severity];
  const { line, text, indent, width } = excerptOf(finding.span);
  const number = String(line).padStart(4);
  const gutter = " ".repeat(number.length);
  const place = paint(BOLD, printable(placeOf(finding.span, cwd)));
  const lines = [
    `${place}: ${paint(style, word)} ${printable(finding.code)}: ${printableLine(finding.message)}`,
    `${paint(DIM, `${number} |`)} ${text}`.trimEnd(),
    `${paint(DIM, `${gutter} |`)} ${" ".repeat(indent)}${paint(style, "^".repeat(width))}`,
  ];
  if (finding.path.length > 0) lines.push(paint(DIM, `${gutter} = at ${printable(toPointer(finding.path))}`));
  if (finding.remedy) lines.push(`${paint(DIM, `${gutter} =`)} ${printableLine(finding.remedy)}`);
  return `${lines.join("\n")}\n`;
}

export const pretty: Format = (findings, context) =>
  findings.map((finding) => block(finding, context)).join("\n");
