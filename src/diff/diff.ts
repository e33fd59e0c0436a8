import type { Finding } from "../findings/finding.js";
import type { Spec } from "../json/origins.js";
import { ChangeLog } from "./change-log.js";
import { compareOperations } from "./operations/operations.js";
import { findingsOf } from "./report.js";

export interface DiffOptions {
  /** The git revision that the old spec was built from, whose files the reader cannot open. */
  readonly oldRevision?: string;
}

/** What changed for clients between two specs. */
export function diffSpecs(old: Spec, now: Spec, options: DiffOptions = {}): Finding[] {
  const log = new ChangeLog({ old, new: now });
  compareOperations(log);
  return findingsOf(log, options.oldRevision);
}
