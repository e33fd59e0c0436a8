import { SEVERITIES, type Finding, type Severity } from "../finding.js";
import { toPointer } from "../path.js";
import { fileName, messageWithRemedy, occurrenceCounter, placeOf, type Format } from "./format.js";
import { printableLine } from "./printable.js";

/** The test case for a run with no findings, since Jenkins fails a job whose report holds no test. */
const CLEAN_RUN = '    <testcase classname="ebnf-openapi" name="no findings" time="0"/>';

function xml(text: string): string {
  return printableLine(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function fails({ severity }: Finding, failSeverity: Severity): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(failSeverity);
}

/**
 * Writes JUnit XML. A finding that fails the command is a failed test; any other is a skipped one, so it
 * shows.
 */
export const junit: Format = (findings, { cwd, failSeverity }) => {
  const occurrence = occurrenceCounter();
  const cases = findings.map((finding) => {
    const file = xml(fileName(finding.span.source, cwd));
    const place = xml(placeOf(finding.span, cwd));
    const title = `${xml(finding.code)} at ${place}`;
    const count = occurrence(title);
    const name = count === 1 ? title : `${title} (${count})`;
    const text = xml(messageWithRemedy(finding));
    const pointer = finding.path.length > 0 ? ` (at ${xml(toPointer(finding.path))})` : "";
    const detail = `${place}: ${text}${pointer}`;
    const outcome = fails(finding, failSeverity)
      ? `<failure type="${finding.severity}" message="${text}">${detail}</failure>`
      : `<skipped message="${text}">${detail}</skipped>`;
    return `    <testcase classname="${file}" name="${name}" file="${file}" time="0">\n      ${outcome}\n    </testcase>`;
  });
  const failures = findings.filter((finding) => fails(finding, failSeverity)).length;
  const totals = `tests="${cases.length || 1}" failures="${failures}" errors="0" skipped="${cases.length - failures}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    "<testsuites>",
    `  <testsuite name="ebnf-openapi" ${totals} time="0">`,
    cases.join("\n") || CLEAN_RUN,
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
};
