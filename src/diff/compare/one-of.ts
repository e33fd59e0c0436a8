import { joined } from "../../findings/wording.js";
import { oldAndNew } from "../change.js";
import { textOfFormula } from "../schemas/formula.js";
import { implies } from "../schemas/implication.js";
import type { Kind } from "../schemas/limits.js";
import { opaqueIn } from "../schemas/opaque.js";
import type { RecordView } from "../schemas/record.js";
import { excludes, picksOf, type Pick, type Variant } from "../schemas/variants.js";
import type { Comparison } from "./comparison.js";
import { tellRefusedCase } from "./field-rules.js";
import { nameOfBranch, siteAt } from "./sites.js";

/** A combination of branches that is sent (`from`), the one that accepts it (`to`), and all the others. */
interface Delivery {
  readonly from: Variant;
  readonly to: Variant;
  /** Each branch of the receiver's schema that accepts some value of the sender's branch, `to` among them. */
  readonly takers: readonly Variant[];
  readonly everySent: readonly Variant[];
  readonly everyTaking: readonly Variant[];
  readonly kind: Kind;
}

/** Reports a sent value that may now meet a second branch of the receiver's `oneOf`, and so be refused. */
export function checkOtherBranches(comparison: Comparison, delivery: Delivery): void {
  const { overlap, flow } = comparison;
  const { from, to, everyTaking, kind } = delivery;
  if (picksOf(to).every(({ choice }) => choice.keyword === "anyOf")) return;
  for (const competitor of everyTaking) {
    if (competitor === to || overlap.areApart(from, competitor, kind)) continue;
    const pick = picksOf(competitor).find((each) => excludes(to, each));
    if (!pick) continue;
    const both = kind === "object" ? overlap.caseMeetingBoth(from, to, competitor) : "too-hard";
    if (!both) continue;
    if (isRuledOutAlready(comparison, delivery, competitor, pick)) continue;
    const names = joined([nameOfBranch(to), nameOfBranch(competitor)].sort(), "and");
    const owner = oldAndNew(flow, from.pick?.owner ?? from.site, pick.owner).new;
    // If the competing branch was paired with the sent one too, the example `both` is sure to meet two
    // branches, and is reported as refused.
    const isSure = both !== "too-hard" && both.size > 0 && delivery.takers.includes(competitor);
    if (isSure) return tellRefusedCase(comparison, both, siteAt(owner));
    const predicate = `has changed so that a value may fit both the branches ${names}, which \`oneOf\` refuses`;
    return comparison.tell("unjudged", siteAt(owner), predicate, ["branches-changed", names]);
  }
}

/** Whether the sender's own `oneOf` refuses every value of the competing branch, so that none is sent. */
function isRuledOutAlready(
  comparison: Comparison,
  { from, everySent, kind }: Delivery,
  competitor: Variant,
  pick: Pick,
): boolean {
  const { sameness, shapes } = comparison;
  const hasTwin = ({ choice, branch }: Pick): boolean =>
    choice.keyword === "oneOf" &&
    choice.branches.some((other) => other !== branch && implies(sameness, pick.branch, other));
  if (picksOf(from).some(hasTwin)) return true;
  return (
    kind === "object" &&
    everySent.some(
      (sibling) =>
        sibling.pick &&
        excludes(from, sibling.pick) &&
        isPlainRecord(sibling) &&
        asksNoMore(comparison, shapes.record(sibling), shapes.record(from), shapes.record(competitor)),
    )
  );
}

function isPlainRecord({ kinds, values, parts }: Variant): boolean {
  const isPlain = parts.every((part) => part.limits.length + opaqueIn(part).length === 0);
  return isPlain && !values && kinds.includes("object");
}

/** Whether every object that is sent as `sent` and meets `met` is sure to meet `asker` too. */
function asksNoMore({ sameness }: Comparison, asker: RecordView, sent: RecordView, met: RecordView): boolean {
  const known = [sent, met];
  const rules = new Set(known.flatMap((record) => record.rules.map(({ formula }) => textOfFormula(formula))));
  const asksNoMoreOf = (name: string): boolean => {
    if (met.refuses(name)) return true;
    if (asker.refuses(name)) return false;
    const asked = asker.schemaOf(name);
    return (
      asked === asked.side.anything || known.some((record) => sameness.same(asked, record.schemaOf(name)))
    );
  };
  return (
    !sent.isFree &&
    [...asker.required.keys()].every((name) => known.some(({ required }) => required.has(name))) &&
    asker.rules.every(({ formula }) => rules.has(textOfFormula(formula))) &&
    [...sent.declared.keys()].every(asksNoMoreOf)
  );
}
