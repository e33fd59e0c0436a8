import { joined, quoted } from "../../findings/wording.js";
import { verdictOf, type Both } from "../change.js";
import { atomsOf, not, textOfFormula } from "../schemas/formula.js";
import type { LocatedCondition, RecordView } from "../schemas/record.js";
import type { Case } from "../schemas/solve.js";
import type { Comparison, ChangeSite } from "./comparison.js";
import { siteOfGone, siteOfNew } from "./sites.js";

/**
 * Compares the conditions on which fields may stand together, and reports each change with an example, such
 * as "no longer allows `a` without `b`". Returns the fields that are present in those examples.
 */
export function compareFieldRules(comparison: Comparison, records: Both<RecordView>): Set<string> {
  const toldOf = new Set<string>();
  for (const narrows of [true, false]) {
    const [sender, judge] = narrows ? [records.old, records.new] : [records.new, records.old];
    const verdict = verdictOf(comparison.flow, { narrows, widens: !narrows });
    const kept = new Set(sender.rules.map(({ formula }) => textOfFormula(formula)));
    for (const rule of judge.rules) {
      const example = kept.has(textOfFormula(rule.formula)) ? undefined : sender.findCase(not(rule.formula));
      if (!example) continue;
      const site = siteOfRule(records, rule, narrows, example);
      const identity = [narrows ? "rule-tightened" : "rule-loosened", ...[...fieldsOf(rule)].sort()] as const;
      if (example === "too-hard") {
        if (verdict === "breaking")
          comparison.tell("unjudged", site, "has a changed rule on too many fields to compare", identity);
        continue;
      }
      const fields = fieldsOf(rule);
      const held = [...example].filter(
        ([name, state]) => state !== false && (fields.has(name) || !judge.declared.has(name)),
      );
      for (const [name] of held) toldOf.add(name);
      const lacking = [...fields].filter((name) => example.get(name) === false || !sender.mayHave(name));
      comparison.tell(verdict, site, `${narrows ? "no longer" : "now"} allows ${inWords(held, lacking)}`, [
        ...identity,
        ...held.flat().map(String),
      ]);
    }
  }
  return toldOf;
}

/** Reports a combination of fields that the sender may send and the receiver refuses. */
export function tellRefusedCase(comparison: Comparison, example: Case, site: ChangeSite): void {
  const states = [...example].sort(([a], [b]) => (a < b ? -1 : 1));
  const held = states.filter(([, state]) => state !== false);
  const lacking = states.flatMap(([name, state]) => (state === false ? name : []));
  const narrows = comparison.flow === "sent";
  comparison.tell("breaking", site, `${narrows ? "no longer" : "now"} allows ${inWords(held, lacking)}`, [
    narrows ? "rule-tightened" : "rule-loosened",
    ...states.flat().map(String),
  ]);
}

function fieldsOf({ formula }: LocatedCondition): Set<string> {
  return new Set(atomsOf(formula).map(({ field }) => field));
}

function siteOfRule(
  records: Both<RecordView>,
  rule: LocatedCondition,
  isNew: boolean,
  example: Case | "too-hard",
): ChangeSite {
  const variants = { old: records.old.variant, new: records.new.variant };
  if (isNew) return siteOfNew(variants, rule.part, ...rule.keys);
  for (const [name, state] of example === "too-hard" ? [] : example) {
    const declaring = state !== false && !records.old.declared.has(name) && records.new.declared.get(name);
    if (declaring) return siteOfNew(variants, declaring, "properties", name);
  }
  const fields = fieldsOf(rule);
  const heir = records.new.rules.find(
    (other) => [...fieldsOf(other)].filter((name) => fields.has(name)).length > 1,
  );
  return heir ? siteOfNew(variants, heir.part, ...heir.keys) : siteOfGone(variants, rule.part, ...rule.keys);
}

function inWords(held: readonly [string, boolean | string][], lacking: readonly string[]): string {
  const fields = held.map(([name, state]) =>
    typeof state === "string" ? `${quoted(name)} = ${state}` : quoted(name),
  );
  const without = `without ${joined(lacking.map(quoted), "or")}`;
  if (fields.length === 0) return `a value ${without}`;
  if (lacking.length > 0) return `${joined(fields, "and")} ${without}`;
  return fields.length === 1 ? fields.join() : `${joined(fields, "and")} together`;
}
