import { SEVERITIES, type Finding, type Severity } from "./finding.js";
import { toPointer } from "./path.js";

export function fails(findings: readonly Finding[], failSeverity: Severity): boolean {
  const threshold = SEVERITIES.indexOf(failSeverity);
  return findings.some(({ severity }) => SEVERITIES.indexOf(severity) <= threshold);
}

/** Sorts findings by file, as the files first appear, and then top to bottom. Repeats are dropped. */
export function inReadingOrder(findings: readonly Finding[]): Finding[] {
  const byFile = new Map<string, Map<string, Finding>>();
  for (const finding of findings) {
    const { code, message, span, path } = finding;
    const distinct = byFile.get(span.source.path) ?? new Map<string, Finding>();
    byFile.set(
      span.source.path,
      distinct.set(`${span.start} ${code} ${toPointer(path)} ${message}`, finding),
    );
  }
  return [...byFile.values()].flatMap((distinct) =>
    [...distinct.values()].sort((a, b) => a.span.start - b.span.start),
  );
}
