import type { Finding } from "./finding.js";

/** The error for exit code 2: bad usage, a missing file, or a broken config, ruleset or network. */
export class CannotRun extends Error {
  override readonly name = "CannotRun";

  /** `findings` show the cause at its line, where it has one. */
  constructor(
    message: string,
    readonly findings: readonly Finding[] = [],
  ) {
    super(message);
  }
}

/**
 * Whether an error is a `CannotRun`. It goes by name, as each lazily loaded bundle has its own copy of the
 * class.
 */
export function isCannotRun(error: unknown): error is CannotRun {
  return error instanceof Error && error.name === "CannotRun";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
