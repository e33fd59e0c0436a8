import type { Finding, Severity } from "../finding.js";
import { fileName, messageWithRemedy, rangeOf, type Format } from "./format.js";
import { printable } from "./printable.js";

const COMMANDS: Record<Severity, string> = {
  error: "error",
  warn: "warning",
  info: "notice",
  hint: "notice",
};

/** Escapes text for a workflow command. A bare line end would let users' text start a command of its own. */
function data(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function property(text: string): string {
  return data(text).replace(/[:,]/g, encodeURIComponent);
}

function annotation(finding: Finding, cwd: string): string {
  const { start, end } = rangeOf(finding.span);
  const properties = [
    `title=${property(finding.code)}`,
    `file=${property(fileName(finding.span.source, cwd))}`,
    `line=${start.line + 1}`,
    `endLine=${end.line + 1}`,
  ];
  // Columns are given only for a finding within one line, since GitHub takes them for no other.
  if (start.line === end.line)
    properties.push(`col=${start.character + 1}`, `endColumn=${end.character + 1}`);
  return `::${COMMANDS[finding.severity]} ${properties.join(",")}::${data(messageWithRemedy(finding))}\n`;
}

export const githubActions: Format = (findings, { cwd }) =>
  findings.map((finding) => annotation(finding, cwd)).join("");
