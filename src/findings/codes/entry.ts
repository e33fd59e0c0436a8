import type { Severity } from "../finding.js";

/** A code's page: `explain CODE` prints it, and `docs/findings.md` is made from it. */
export interface CodeEntry {
  readonly severity: Severity;
  /** When it is reported, and what is emitted then. Markdown. */
  readonly meaning: string;
  /** The usual way to mend it. */
  readonly remedy: string;
}
