import type { Rule, RulesetDefinition } from "@stoplight/spectral-core";
// Alone: the package's index also loads the AsyncAPI and Arazzo rulesets, which take longer than a lint.
import oasModule from "@stoplight/spectral-rulesets/dist/oas/index.js";
import ownRules from "../../../rulesets/rules.js";
import type { JsonObject } from "../../json/json.js";
import { isVersion32 } from "../../spec/version.js";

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

const CLASSIC_METHODS = "[get,put,post,delete,options,head,patch,trace]";

/** `spectral:oas` selects operations by the methods of 3.1, so in 3.2 its rules get the new keys too. */
export function givensIn(root: JsonObject, rule: Rule, givens: readonly string[]): readonly string[] {
  if (!isVersion32(root) || !isStockRule(rule)) return givens;
  const further = givens
    .filter((given) => given.includes(CLASSIC_METHODS))
    .flatMap((given) =>
      [".query", ".additionalOperations[*]"].map((keys) => given.replace(CLASSIC_METHODS, keys)),
    );
  return [...givens, ...further];
}

export function isShippedRule(rule: Rule): boolean {
  return isStockRule(rule) || rule.aliasSource.definition === ownRules;
}
