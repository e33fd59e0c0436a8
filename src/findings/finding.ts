import { CODES, type Code } from "./codes.js";
import type { Path } from "./path.js";
import type { Span } from "./source.js";

/** Worst first: the index is Spectral's number for the level. */
export const SEVERITIES = ["error", "warn", "info", "hint"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** One edit that mends a finding. Editors offer it; no output format shows it. */
export interface Fix {
  readonly title: string;
  readonly span: Span;
  /** What replaces the span. */
  readonly text: string;
}

export interface Finding {
  /** One of ours, or the name of a Spectral rule. */
  readonly code: string;
  readonly severity: Severity;
  /** What is wrong, as a sentence. */
  readonly message: string;
  /** How to mend it, as a sentence. */
  readonly remedy?: string;
  /** The ways to carry out the remedy, likeliest first. */
  readonly fixes?: readonly Fix[];
  /** What the user wrote. */
  readonly span: Span;
  /** The part of the OpenAPI document concerned; empty if there is none. */
  readonly path: Path;
  /** Where the plain forms have what this span wrote, if reshaping moved or copied it. For baselines. */
  readonly formerPaths?: readonly Path[];
  /** What a lint rule says of itself. */
  readonly rule?: { readonly description?: string; readonly url?: string };
  /** On `yaml-syntax`: the file is still readable, so a Spectral ruleset may allow it. */
  readonly isDuplicateKey?: true;
}

/** What every stage returns: bad input is a finding, not an exception. */
export interface Staged<T> {
  readonly value: T;
  readonly findings: readonly Finding[];
}

/** How to mend a fault: in words and, where one edit does it, as edits. */
export type Advice = Pick<Finding, "remedy" | "fixes">;

/** A finding with its code's level and, unless a more exact one is given, its code's remedy. */
export function finding(
  code: Code,
  span: Span,
  message: string,
  details: Advice & { path?: Path } = {},
): Finding {
  const { severity, remedy } = CODES[code];
  const found = { code, severity, message, remedy: details.remedy ?? remedy, span, path: details.path ?? [] };
  return details.fixes?.length ? { ...found, fixes: details.fixes } : found;
}

export function hasError(findings: readonly Finding[]): boolean {
  return findings.some(({ severity }) => severity === "error");
}

/** The same for a fault that is met more than once. */
export function findingKey({ code, span, message }: Finding): string {
  return `${code} ${span.source.path} ${span.start} ${message}`;
}
