import type { Rule, RulesetDefinition } from "@stoplight/spectral-core";
// Imported alone, because the package's index also loads the AsyncAPI and Arazzo rulesets, which is slow.
import oasModule from "@stoplight/spectral-rulesets/dist/oas/index.js";
import ownRules from "../../../rulesets/rules.js";
import type { JsonObject } from "../../json/json.js";
import { isVersion32 } from "../../spec/version.js";

// The ruleset `spectral:oas`. Its module is CommonJS: test runners import the ruleset itself, and Node an
// object that has it under `default`.
export const OAS = ("rules" in oasModule ? oasModule : oasModule.default) as RulesetDefinition;

/** The ruleset `ebnf-openapi:recommended`, the same as rulesets/recommended.yaml. */
export const RECOMMENDED: RulesetDefinition = { extends: [OAS, ownRules] };
export { ownRules as OWN_RULES };

/** Whether a rule is one of `spectral:oas`, unchanged but for its severity. */
export function isStockRule(rule: Rule): boolean {
  return rule.aliasSource.definition === OAS;
}

/**
 * Whether a rule with `resolved: false` must see the bundled spec. Our own rules follow `$ref`s themselves,
 * and OpenAPI's JSON Schema refuses most `$ref`s to files.
 */
export function needsBundle(rule: Rule): boolean {
  return isStockRule(rule) ? /^oas\d-schema$/.test(rule.name) : isShippedRule(rule);
}

const CLASSIC_METHODS = "[get,put,post,delete,options,head,patch,trace]";

/**
 * A rule's `given`s for this spec. In 3.2, the rules of `spectral:oas` also select `query` and
 * `additionalOperations`.
 */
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
