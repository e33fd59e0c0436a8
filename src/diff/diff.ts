import type { Spec } from "../json/origins.js";
import { ChangeLog } from "./change-log.js";
import { editsIn } from "./edits.js";
import { compareOperations } from "./operations/operations.js";
import { findingOfEdit, type ChangeFinding, type DiffOptions } from "./report.js";

/** What changed for clients between two specs. */
export function diffSpecs(old: Spec, now: Spec, options: DiffOptions = {}): ChangeFinding[] {
  const log = new ChangeLog({ old, new: now });
  compareOperations(log);
  return editsIn(log).map((edit) => findingOfEdit(log.specs, edit, options));
}
