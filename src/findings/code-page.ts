import type { Severity } from "./finding.js";

/** What is known of a finding code, or of a rule in a ruleset. */
export interface CodePage {
  readonly severity: Severity | "off";
  readonly meaning: string;
  readonly remedy?: string;
}

/** The text that `explain CODE` prints, and that docs/findings.md holds under a heading. */
export function codePage(code: string, { severity, meaning, remedy }: CodePage): string {
  return `${code}\n\nLevel: ${severity}. ${meaning}\n${remedy ? `\nTo mend it: ${remedy}\n` : ""}`;
}
