import { distance } from "fastest-levenshtein";
import { CODES } from "../../findings/codes.js";
import { DICTIONARY_CODES } from "../../findings/codes/dictionary.js";
import { EDITIONS_CODES } from "../../findings/codes/editions.js";
import type { CodeEntry } from "../../findings/codes/entry.js";
import { INPUT_CODES } from "../../findings/codes/input.js";
import { OVERLAY_CODES } from "../../findings/codes/overlay.js";
import { finding, type Finding, type Severity } from "../../findings/finding.js";
import { correction } from "../../findings/fix.js";
import { nearest } from "../../findings/nearest.js";
import { isObject, type Json } from "../../json/json.js";
import type { ShapeFault } from "../../json/shape.js";
import type { TracedConfig } from "./config.js";

export type SeverityMap = Readonly<Record<string, Severity | "off">>;

/** The finding codes of the stages that build the spec, as opposed to those that check it. */
const BUILD_CODES = new Map<string, CodeEntry>(
  Object.entries({ ...INPUT_CODES, ...DICTIONARY_CODES, ...OVERLAY_CODES, ...EDITIONS_CODES }),
);

/** The build errors that the config's `severity` may lower, since the spec still matches its sources. */
const MAY_BE_LOWERED = ["undefined-rule", "edition-unusable"];

/** Whether a code means that the spec is not what its sources say, or that a lint rule could not run. */
function isFatal(code: string): boolean {
  return BUILD_CODES.get(code)?.severity === "error" || code === "rule-failed" || code === "ruleset-invalid";
}

export function isBuildCode(code: string): boolean {
  return BUILD_CODES.has(code);
}

/**
 * Whether the config lowers `undefined-rule` from an error. The compiler then takes an undefined name for a
 * string.
 */
export function lowersUndefinedRule(severity: SeverityMap = {}): boolean {
  return (severity["undefined-rule"] ?? "error") !== "error";
}

/** Whether a finding stops the build, whatever the baseline says. */
export function breaksSpec({ code, severity }: Finding): boolean {
  return severity === "error" && isFatal(code);
}

export function applySeverity(findings: readonly Finding[], severity: SeverityMap = {}): Finding[] {
  return findings.flatMap((finding) => {
    const level = Object.hasOwn(severity, finding.code) ? severity[finding.code] : undefined;
    return level === "off" ? [] : { ...finding, severity: level ?? finding.severity };
  });
}

export function severityFaults(severity: Json | undefined): ShapeFault[] {
  return Object.entries(isObject(severity) ? severity : {}).flatMap(([code, level]): ShapeFault[] => {
    const path = ["severity", code];
    if (isFatal(code) && level !== "error" && !MAY_BE_LOWERED.includes(code)) {
      const message = `\`${code}\` cannot be lowered, because a spec with this error cannot be trusted.`;
      return [{ path, message, remedy: "Remove this entry, and mend what is reported." }];
    }
    return [];
  });
}

/**
 * Reports the keys of `severity` that are nearly a finding code. They are typos, unless a ruleset has rules
 * of these names.
 */
export function misspeltCodes(severity: SeverityMap = {}): ShapeFault[] {
  return Object.keys(severity).flatMap((code) => {
    const meant = Object.hasOwn(CODES, code) ? undefined : nearest(code, BUILD_CODES.keys());
    if (!meant || distance(code.toLowerCase(), meant) > 2) return [];
    const message = `No finding has the code \`${code}\`.`;
    return {
      path: ["severity", code],
      message,
      remedy: `Did you mean \`${meant}\`?`,
      misspelling: [code, meant],
    };
  });
}

/** Reports the keys of `severity` that are neither a finding code nor one of the lint `rules`. */
export function unknownCodes({ root, origins }: TracedConfig, rules: readonly string[]): Finding[] {
  const known = new Set([...Object.keys(CODES), ...rules]);
  return Object.keys(root.severity ?? {})
    .filter((code) => !known.has(code))
    .map((code) => {
      const message = `No finding code or lint rule is named \`${code}\`.`;
      const span = origins.at(root, ["severity", code]);
      return finding("unknown-code", span, message, correction(code, known, span));
    });
}
