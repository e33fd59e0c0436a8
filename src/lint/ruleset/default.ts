import {
  DEFAULT_PARSER_OPTIONS,
  Formats,
  Rule,
  type RuleDefinition,
  type Ruleset,
  type RulesetDefinition,
} from "@stoplight/spectral-core";
import { OAS, OWN_RULES } from "./shipped.js";
import { isRulesetNode, mapsIn } from "./written.js";

function rulesOf(definition: RulesetDefinition): Rule[] {
  const aliases = Object.entries(definition.aliases ?? {}).map(([name, alias]): [string, unknown] => {
    if (!isRulesetNode(alias)) return [name, alias];
    const targets = alias.targets.map(({ formats, given }) => ({ formats: new Formats(formats), given }));
    return [name, { targets }];
  });
  const owner = { definition, aliases: Object.fromEntries(aliases), hasComplexAliases: aliases.length > 0 };
  const { formats, documentationUrl: url } = definition;
  return mapsIn("rules" in definition && definition.rules).map(([name, rule]) => {
    const inherited = { formats, documentationUrl: url && `${url}#${name}` };
    return new Rule(name, { ...inherited, ...rule } as RuleDefinition, owner as unknown as Ruleset);
  });
}

/**
 * `ebnf-openapi:recommended`, put together from Spectral's rules. `new Ruleset` gives the same, which a
 * test checks, but first compiles a schema to validate it, and that takes longer than a small lint.
 */
export function defaultRuleset(): Ruleset {
  const rules = [OAS, OWN_RULES].flatMap(rulesOf);
  const ruleset = {
    rules: Object.fromEntries(rules.map((rule) => [rule.name, rule])),
    formats: new Formats(OAS.formats),
    parserOptions: DEFAULT_PARSER_OPTIONS,
    fromSource: () => ruleset,
  } as unknown as Ruleset;
  return ruleset;
}
