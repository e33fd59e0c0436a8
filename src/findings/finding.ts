import { CODES, type Code } from "./codes.js";
import type { Path } from "./path.js";
import type { Span } from "./source.js";

/** The levels of a finding, worst first. The index is Spectral's number for the level. */
export const SEVERITIES = ["error", "warn", "info", "hint"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** One edit that corrects a fault. Editors offer it; no output format shows it. */
export interface Fix {
  readonly title: string;
  readonly span: Span;
  /** What replaces the span. */
  readonly text: string;
}

export interface Finding {
  /** One of our finding codes, or the name of a Spectral rule. */
  readonly code: string;
  readonly severity: Severity;
  /** What is wrong, as a sentence. */
  readonly message: string;
  /** How to correct the fault, as a sentence. */
  readonly remedy?: string;
  /** The ways to carry out the remedy, likeliest first. */
  readonly fixes?: readonly Fix[];
  /** The text that the user wrote and that caused the finding. */
  readonly span: Span;
  /** The part of the OpenAPI document concerned; empty if there is none. */
  readonly path: Path;
  /** The part's paths before schemas were rewritten for generators, by which a baseline may name it. */
  readonly formerPaths?: readonly Path[];
  /** The description and the documentation URL of the lint rule. */
  readonly rule?: { readonly description?: string; readonly url?: string };
  /** Marks a `yaml-syntax` finding for a repeated key. The file is readable, so a ruleset may allow it. */
  readonly isDuplicateKey?: true;
}

/** What every stage returns: bad input is a finding, not an exception. */
export interface Staged<T> {
  readonly value: T;
  readonly findings: readonly Finding[];
}

/** How to correct a fault: in words and, where one edit does it, as edits. */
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

/** A key that is the same for a fault that is met more than once. */
export function findingKey({ code, span, message }: Finding): string {
  return `${code} ${span.source.path} ${span.start} ${message}`;
}
