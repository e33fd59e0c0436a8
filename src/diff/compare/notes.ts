// Compares the keywords that refuse no value but matter to clients, such as `deprecated` and `default`.
import { joined } from "../../findings/wording.js";
import { canonical, type Json } from "../../json/json.js";
import { shownValue } from "../../json/wording.js";
import { mapBoth, verdictOf, type Both } from "../change.js";
import { noting, type Schema } from "../schemas/schema.js";
import type { Comparison } from "./comparison.js";
import { siteAt } from "./sites.js";

export function compareNotes(comparison: Comparison, pair: Both<Schema>): void {
  const deprecated = noting(pair.new, "deprecated");
  if (deprecated && !noting(pair.old, "deprecated")) {
    comparison.tell("safe", siteAt(deprecated, "deprecated"), "is now deprecated", ["deprecated"]);
  }
  compareDefaults(comparison, pair);
  compareKnownValues(comparison, pair);
  compareIdleNullable(comparison, pair);
}

function compareDefaults(comparison: Comparison, pair: Both<Schema>): void {
  const [gone, given] = [noting(pair.old, "default"), noting(pair.new, "default")];
  const [before, after] = [gone?.notes.default, given?.notes.default];
  const site = given ? siteAt(given, "default") : siteAt(pair.new);
  if (after === undefined) {
    if (before !== undefined)
      comparison.tell("risky", site, `no longer has the default ${shownValue(before)}`, ["default-changed"]);
  } else if (before === undefined || canonical(before) !== canonical(after)) {
    const former = before === undefined ? "" : `, in place of ${shownValue(before)}`;
    const predicate = `now has the default ${shownValue(after)}${former}`;
    comparison.tell(former ? "risky" : "safe", site, predicate, ["default-changed", canonical(after)]);
  }
}

/**
 * Compares `x-extensible-enum`, which lists the values known so far. A receiver must expect new values, but a
 * sender may rely on the listed ones.
 */
function compareKnownValues(comparison: Comparison, pair: Both<Schema>): void {
  const holders = mapBoth(pair, (schema) => noting(schema, "knownValues"));
  const [before, after] = [holders.old?.notes.knownValues, holders.new?.notes.knownValues];
  if (!holders.new || !before?.length || !after?.length) return;
  const site = siteAt(holders.new, "x-extensible-enum");
  const without = (ours: Json[], theirs: Json[]): Json[] => {
    const texts = new Set(theirs.map(canonical));
    return ours.filter((value) => !texts.has(canonical(value)));
  };
  for (const [values, narrows] of [
    [without(before, after), true],
    [without(after, before), false],
  ] as const) {
    if (values.length === 0) continue;
    const words = joined(
      values.map((value) => shownValue(value)),
      narrows ? "or" : "and",
    );
    comparison.tell(
      verdictOf(comparison.flow, { narrows }),
      site,
      `${narrows ? "no longer" : "now"} lists ${words}`,
      [narrows ? "enum-value-removed" : "enum-value-added", ...values.map(canonical)],
    );
  }
}

/** Reports a changed `nullable` that has no effect, as beside a `$ref`: many specs mean it all the same. */
function compareIdleNullable(comparison: Comparison, pair: Both<Schema>): void {
  const [gone, given] = [noting(pair.old, "idleNullable"), noting(pair.new, "idleNullable")];
  const takesNull = (schema: Schema): boolean | undefined =>
    comparison.shapes.variants(schema)?.some(({ kinds }) => kinds.includes("null"));
  if (!gone === !given || takesNull(pair.old) || takesNull(pair.new)) return;
  const matters = verdictOf(comparison.flow, { narrows: !given, widens: !gone }) === "breaking";
  comparison.tell(
    matters ? "risky" : "safe",
    given ? siteAt(given, "nullable") : siteAt(pair.new),
    `${given ? "now" : "no longer"} has \`nullable\`, in a place where it does not let \`null\` in`,
    [given ? "null-added" : "null-removed"],
  );
}
