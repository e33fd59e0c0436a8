import { finding } from "../../findings/finding.js";
import type { Blocks } from "../annotations/blocks.js";
import type { Definition } from "../comments/attach.js";
import { ERROR_RULE } from "../examples/errors.js";
import { SUCCESS_RULE } from "../model.js";
import { walk } from "../syntax/tree.js";
import { keptEndpoints, markedEndpoints } from "./endpoints.js";
import { HiddenParts } from "./hidden-names.js";
import { keptRules } from "./rules.js";
import type { Parts, Round } from "./select.js";
import { reachedAmong, rulesUsedBy } from "./usage.js";

/** The block annotations, without their lines on rules, error types and error codes that are gone. */
function blocksLeft(
  blocks: Blocks,
  isGone: (rule: string) => boolean,
  hidden: HiddenParts,
  shown: () => ReadonlySet<string>,
): Blocks {
  const isShown = (value: string): boolean => !hidden.hasValue(value) || shown().has(value);
  const statuses = isGone(ERROR_RULE) ? [] : blocks.errorStatuses;
  return {
    ...blocks,
    limits: blocks.limits.filter(({ rule }) => !isGone(rule)),
    errorStatuses: statuses.map((line) => ({
      ...line,
      errorType: isShown(line.errorType ?? "") ? line.errorType : undefined,
      codes: line.codes.filter(isShown),
    })),
    errorExamples: isGone(ERROR_RULE) ? [] : blocks.errorExamples.filter(({ code }) => isShown(code)),
  };
}

/** The literals in `errorResponse` and in every rule that it leads to. */
function literalsOfErrors(rules: readonly Definition[]): Set<string> {
  const [reached, literals] = [reachedAmong(rules, [ERROR_RULE]), new Set<string>()];
  for (const { name, body } of rules)
    if (body && reached.has(name))
      walk(body, (node) => node.kind === "literal" && literals.add(String(node.value)));
  return literals;
}

/** Takes out the parts of other versions, or of other audiences, and then the rules that only those used. */
export function afterRound(parts: Parts, round: Round): Parts {
  const { scope, findings, hidden, unused } = round;
  const marked = markedEndpoints(parts, round);
  const kept = keptRules(parts, marked, round);
  const { endpoints, defaults } = keptEndpoints(parts, marked, kept, round);
  const usedBy = (some: Pick<Parts, "endpoints" | "defaults">): string[] =>
    [...some.endpoints, ...some.defaults].flatMap(rulesUsedBy);
  // Only rules that were in use can be dropped. One that nothing ever used stays, as in the project.
  const wasUsed = reachedAmong(parts.rules, [
    ...usedBy(parts),
    ...kept.usedByHidden,
    ...(scope.unneeded ?? []),
  ]);

  const isUsed = reachedAmong(kept.rules, [
    SUCCESS_RULE,
    ERROR_RULE,
    ...usedBy({ endpoints, defaults }),
    ...(scope.needed ?? []),
    ...kept.rules.map(({ name }) => name).filter((name) => !wasUsed.has(name)),
  ]);
  for (const { name } of kept.rules) if (!isUsed.has(name)) unused.add(name);
  const rules = kept.rules.filter(({ name }) => isUsed.has(name));
  for (const span of rules.flatMap(({ name }) => kept.emptied.get(name) ?? []))
    findings.push(
      finding(
        "empty-choice",
        span,
        `Every branch of this choice is ${round.isByAudience ? "hidden" : "of another version"}.`,
      ),
    );
  const isGone = (rule: string): boolean => kept.hiddenRules.has(rule) || unused.has(rule);
  hidden.addRules(parts.rules.filter(({ name }) => isGone(name)));
  let shown: Set<string> | undefined;
  return {
    rules,
    endpoints,
    defaults,
    blocks: blocksLeft(parts.blocks, isGone, hidden, () => (shown ??= literalsOfErrors(rules))),
  };
}
