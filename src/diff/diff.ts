import { quoted } from "../findings/wording.js";
import type { Spec } from "../json/origins.js";
import { shownValue } from "../json/wording.js";
import { noticingUndecided, slowPatternsIn } from "../schema/patterns.js";
import { ChangeLog } from "./change-log.js";
import { editsIn } from "./edits.js";
import { compareOperations } from "./operations/operations.js";
import { findingOfEdit, type ChangeFinding, type DiffOptions } from "./report.js";

/** Compares two specs, and returns a finding for each change that concerns clients. */
export function diffSpecs(old: Spec, now: Spec, options: DiffOptions = {}): ChangeFinding[] {
  const log = new ChangeLog({ old, new: now });
  const [, undecided] = noticingUndecided(() => compareOperations(log));
  for (const [pattern, text] of undecided) {
    const [found] = slowPatternsIn(now, new Map([[pattern, text]]));
    log.tell({
      verdict: "unjudged",
      subject: `the pattern ${quoted(pattern)}`,
      predicate: `takes too long on ${shownValue(text)}`,
      identity: ["keyword-changed", "pattern"],
      path: found?.path,
    });
  }
  return editsIn(log).map((edit) => findingOfEdit(log.specs, edit, options));
}
