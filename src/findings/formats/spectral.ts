import { stripVTControlCharacters } from "node:util";
import type { ISpectralDiagnostic, Ruleset } from "@stoplight/spectral-core";
import { codeClimate, html, markdown, stylish, teamcity, text } from "@stoplight/spectral-formatters";
import { SEVERITIES } from "../finding.js";
import { messageWithRemedy, rangeOf, type Format } from "./format.js";
import { printable, printableLine } from "./printable.js";

const FORMATTERS = { stylish, text, html, teamcity, markdown, "code-climate": codeClimate };

/** A format that Spectral's own formatter writes. As there, files have their absolute paths. */
export function spectralFormat(name: keyof typeof FORMATTERS, showsUrls = false): Format {
  return (findings, { colour, failSeverity }) => {
    const results = findings.map((finding): ISpectralDiagnostic => ({
      code: printable(finding.code),
      message: printableLine(messageWithRemedy(finding)),
      severity: SEVERITIES.indexOf(finding.severity),
      source: printable(finding.span.source.path),
      range: rangeOf(finding.span),
      path: finding.path.map((key) => printable(String(key))),
      documentationUrl: showsUrls ? finding.rule?.url : undefined,
    }));
    // The Markdown formatter needs a ruleset, from which it links each code to its rule's page.
    const rules = Object.fromEntries(
      findings.map(({ code, rule }) => [code, { documentationUrl: rule?.url }]),
    );
    const context = { ruleset: { rules } as unknown as Ruleset, spectralVersion: "" };
    const report = FORMATTERS[name](results, { failSeverity: SEVERITIES.indexOf(failSeverity) }, context);
    return (colour ? report : stripVTControlCharacters(report)).replace(/(?<=[^\n])$/, "\n");
  };
}
