import type { Rule, RulesetDefinition } from "@stoplight/spectral-core";
// Alone: the package's index also loads the AsyncAPI and Arazzo rulesets, which take longer than a lint.
import oasModule from "@stoplight/spectral-rulesets/dist/oas/index.js";
import ownRules from "../../../rulesets/rules.js";

// Node gives a CommonJS module's exports as its default; test runners give its `default`.
export const OAS = ("rules" in oasModule ? oasModule : oasModule.default) as RulesetDefinition;

/** What rulesets/recommended.yaml says. */
export const RECOMMENDED: RulesetDefinition = { extends: [OAS, ownRules] };
export { ownRules as OWN_RULES };

/** Whether a rule is one of `spectral:oas`, with no change but to its level. */
export function isStockRule(rule: Rule): boolean {
  return rule.aliasSource.definition === OAS;
}

/** Our rules follow `$ref`s themselves, and OpenAPI's schema has no place for most `$ref`s to files. */
export function needsBundle(rule: Rule): boolean {
  return isStockRule(rule) ? /^oas\d-schema$/.test(rule.name) : isShippedRule(rule);
}

export function isShippedRule(rule: Rule): boolean {
  return isStockRule(rule) || rule.aliasSource.definition === ownRules;
}
