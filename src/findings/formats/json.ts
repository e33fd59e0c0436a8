import { SEVERITIES } from "../finding.js";
import { fileName, reportJson, messageWithRemedy, rangeOf, type Format } from "./format.js";

/** Writes findings in the shape of Spectral's JSON output, so that scripts made for Spectral still work. */
export const json: Format = (findings, { cwd }) =>
  reportJson(
    findings.map((finding) => ({
      code: finding.code,
      message: messageWithRemedy(finding),
      severity: SEVERITIES.indexOf(finding.severity),
      source: fileName(finding.span.source, cwd),
      range: rangeOf(finding.span),
      path: finding.path.map(String),
    })),
  );
