import { isCannotRun, messageOf } from "../findings/cannot-run.js";
import { FORMATS } from "../findings/formats/index.js";
import { IS_DEBUGGING } from "../io/timing.js";
import { sourceStack } from "./debug.js";
import type { ReportFlags } from "./options.js";
import { isStandardOutput } from "./output.js";
import { hasReported, report } from "./report.js";
import { EXIT, exitWith, say } from "./terminal.js";

/**
 * Reports why a command could not run, in the format that was asked for, and with no stack trace unless
 * debugging.
 */
export function reportFailure(error: unknown, flags: Partial<ReportFlags & { output: string }>): void {
  const findings = isCannotRun(error) ? error.findings : [];
  const format = flags.format && flags.format in FORMATS ? flags.format : "pretty";
  // With no findings only JSON is written, as scripts expect its array. In another format an empty report
  // would look like a pass.
  if (findings.length > 0 || (format === "json" && !hasReported())) {
    report(findings, { format, failSeverity: "error" }, !flags.format || isStandardOutput(flags.output));
  }
  const message = isCannotRun(error) ? error.message : `Internal error: ${messageOf(error)}`;
  say(`ebnf-openapi: ${message}`);
  if (!isCannotRun(error))
    say(
      IS_DEBUGGING
        ? sourceStack(error)
        : "This is a fault of ebnf-openapi. Please report it, with the output of a run with EBNF_OPENAPI_DEBUG=1.",
    );
  exitWith(EXIT.cannotRun);
}
