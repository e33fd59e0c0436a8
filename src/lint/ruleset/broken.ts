import { CannotRun, messageOf } from "../../findings/cannot-run.js";
import { finding, type Advice, type Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";

export function brokenRuleset(findings: readonly Finding[]): CannotRun {
  return new CannotRun("The ruleset cannot be used.", findings);
}

export function brokenAt(span: Span, message: string, advice?: string | Advice): CannotRun {
  return brokenRuleset([
    finding("ruleset-invalid", span, message, typeof advice === "string" ? { remedy: advice } : advice),
  ]);
}

/** Unpacks an aggregate error of Spectral or its JSONPath engine, whose own message says nothing. */
export function errorsIn(error: unknown): unknown[] {
  const inner = (error as { errors?: unknown } | undefined)?.errors;
  return Array.isArray(inner) && inner.length > 0 ? inner.flatMap(errorsIn) : [error];
}

export function firstErrorLine(error: unknown): string {
  return messageOf(errorsIn(error)[0]).split("\n")[0] ?? "";
}
