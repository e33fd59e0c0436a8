import { Ruleset } from "@stoplight/spectral-core";
import { expect, test } from "vitest";
import { defaultRuleset } from "../../src/lint/ruleset/default.js";
import { RECOMMENDED } from "../../src/lint/ruleset/shipped.js";

function described({ rules, formats, parserOptions }: Ruleset) {
  const describedRules = Object.values(rules).map((rule) => ({
    ...rule.toJSON(),
    owner: rule.owner.definition,

    givens: [...formats].map((format) => rule.getGivenForFormats(new Set([format]))),
  }));
  return { rules: describedRules, formats, parserOptions };
}

test("the default ruleset is what Spectral makes of ebnf-openapi:recommended", () => {
  expect(described(defaultRuleset())).toEqual(described(new Ruleset(RECOMMENDED)));
});
