import type { Severity } from "../finding.js";
import { textOf } from "../source.js";
import {
  fileName,
  reportJson,
  messageWithRemedy,
  occurrenceCounter,
  rangeOf,
  type Format,
} from "./format.js";

const LEVELS: Record<Severity, string> = { error: "critical", warn: "major", info: "minor", hint: "info" };
const IDENTIFYING_LENGTH = 80;

/**
 * A Code Quality report. GitLab tells a merge request's new findings from old ones by fingerprint, and
 * shows one finding for each: so a fingerprint is unique, and holds no line number.
 */
export const gitlab: Format = (findings, { cwd }) => {
  // Loaded here because the other formats should not pay for it at start-up.
  const { createHash } = process.getBuiltinModule("node:crypto");
  const occurrence = occurrenceCounter();
  return reportJson(
    findings.map((finding) => {
      const { code, span } = finding;
      const file = fileName(span.source, cwd);
      const identity = JSON.stringify([code, file, finding.path, textOf(span).slice(0, IDENTIFYING_LENGTH)]);
      const { start, end } = rangeOf(span);
      return {
        description: messageWithRemedy(finding),
        check_name: code,
        fingerprint: createHash("sha256")
          .update(`${identity}${occurrence(identity)}`)
          .digest("hex"),
        severity: LEVELS[finding.severity],
        location: { path: file, lines: { begin: start.line + 1, end: end.line + 1 } },
      };
    }),
  );
};
