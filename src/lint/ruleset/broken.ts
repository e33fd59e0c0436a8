import { CannotRun, messageOf } from "../../findings/cannot-run.js";
import { finding, type Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";

export function brokenRuleset(findings: readonly Finding[]): CannotRun {
  return new CannotRun("The ruleset cannot be used.", findings);
}

export function brokenAt(span: Span, message: string, remedy?: string): CannotRun {
  return brokenRuleset([finding("ruleset-invalid", span, message, { remedy })]);
}

/** Spectral and its JSONPath engine gather errors into one, whose own message says nothing. */
export function errorsIn(error: unknown): unknown[] {
  const inner = (error as { errors?: unknown } | undefined)?.errors;
  return Array.isArray(inner) && inner.length > 0 ? inner.flatMap(errorsIn) : [error];
}

export function firstErrorLine(error: unknown): string {
  return messageOf(errorsIn(error)[0]).split("\n")[0] ?? "";
}
