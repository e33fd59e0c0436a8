import { SEVERITIES, type Finding, type Severity } from "../findings/finding.js";
import { FORMATS } from "../findings/formats/index.js";
import { fails, inReadingOrder } from "../findings/verdict.js";
import type { ReportFlags } from "./options.js";
import { counted, EXIT, exitWith, say, wantsColour } from "./terminal.js";

const NOUNS: Record<Severity, string> = { error: "error", warn: "warning", info: "note", hint: "hint" };

let reported = false;

/**
 * Prints a run's findings, sets the exit status, and says whether the run passed. Call it once.
 * With `toStandardError`, standard output is left to the document.
 */
export function report(findings: readonly Finding[], flags: ReportFlags, toStandardError = false): boolean {
  const stream = toStandardError ? process.stderr : process.stdout;
  const { format, failSeverity } = flags;
  const ordered = inReadingOrder(findings);
  stream.write(FORMATS[format](ordered, { cwd: process.cwd(), colour: wantsColour(stream), failSeverity }));
  // No summary follows a machine-readable report on standard error, which could then not be parsed.
  return sayVerdict(ordered, failSeverity, format === "pretty" ? "\n" : toStandardError ? undefined : "");
}

/**
 * Prints the summary of the findings after `lead`, if that is given, sets the exit status, and returns
 * whether it passed.
 */
export function sayVerdict(findings: readonly Finding[], failSeverity: Severity, lead?: string): boolean {
  reported = true;
  if (findings.length > 0 && lead !== undefined) say(`${lead}${summaryOf(findings)}.`);
  const passed = !fails(findings, failSeverity);
  if (!passed) exitWith(EXIT.findings);
  return passed;
}

export function sayKnown(known: number): void {
  if (known > 0) say(`The baseline covers ${counted(known, "known finding")}.`);
}

/** Forgets that findings were reported, since a run may follow another in the same process. */
export function forgetReport(): void {
  reported = false;
}

export function hasReported(): boolean {
  return reported;
}

export function summaryOf(findings: readonly Finding[]): string {
  return SEVERITIES.flatMap((level) => {
    const count = findings.filter(({ severity }) => severity === level).length;
    return count === 0 ? [] : counted(count, NOUNS[level]);
  }).join(", ");
}
