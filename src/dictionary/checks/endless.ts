import { finding, type Finding } from "../../findings/finding.js";
import { heightOf, heightOfMembers, needsRest, type Heights } from "../meaning/heights.js";
import type { Member, Rule, Type } from "../model.js";

const MOST_SHOWN = 8;

/** Finds a rule that these members require and that has no finite value, if there is one. */
function blockerAmong(members: readonly Member[], heights: Heights): string | undefined {
  const member = members.find((one) => heightOfMembers([one], heights) === Infinity);
  if (member?.kind === "field") return blockerIn(member.value, heights);
  return member?.kind === "inline-choice"
    ? blockerAmong(member.branches[0]?.members ?? [], heights)
    : undefined;
}

function blockerIn(type: Type, heights: Heights): string | undefined {
  if (heightOf(type, heights) < Infinity) return undefined;
  if (type.kind === "reference") return type.rule;
  if (type.kind === "list") return blockerIn(type.item, heights);
  if (type.kind === "record")
    return (
      blockerAmong(type.members, heights) ?? (needsRest(type) ? blockerIn(type.rest, heights) : undefined)
    );
  return type.kind === "choice" && type.branches[0] ? blockerIn(type.branches[0], heights) : undefined;
}

/** Reports each cycle of rules that require themselves. A rule that only leads into one gets no finding. */
export function endlessRules(rules: ReadonlyMap<string, Rule>, heights: Heights): Finding[] {
  const findings: Finding[] = [];
  const visited = new Set<Rule>();
  for (const start of rules.values()) {
    const trail: Rule[] = [];
    let rule: Rule | undefined = start;
    while (rule && !heights.has(rule.name) && !visited.has(rule)) {
      visited.add(rule);
      trail.push(rule);
      rule = rules.get(blockerIn(rule.type, heights) ?? "");
    }
    if (!rule || !trail.includes(rule)) continue;
    const cycle = trail.slice(trail.indexOf(rule)).map(({ name }) => name);
    const shown = [...cycle.slice(0, MOST_SHOWN), ...(cycle.length > MOST_SHOWN ? ["..."] : []), rule.name];
    const message = `\`${rule.name}\` has no finite value, because it needs itself: ${shown.join(" -> ")}.`;
    findings.push(finding("endless-rule", rule.span, message));
  }
  return findings;
}
