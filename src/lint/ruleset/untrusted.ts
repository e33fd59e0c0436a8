import type { Path } from "../../json/pointer.js";
import { mapsIn, type RulesetNode } from "./written.js";

/** Matches a JSONPath that may hold a script: Spectral's engines run what stands in `( )` as JavaScript. */
const SCRIPT = /[(`]/;
const MATCHES_NOTHING = "$.openapi.skipped";

/**
 * For a ruleset that may not run scripts: makes each JSONPath that holds one match nothing, and passes its
 * place to `onSkipped`.
 */
export function disarmPaths(section: RulesetNode, onSkipped: (path: Path) => void): void {
  function disarm(holder: RulesetNode, key: string, path: Path): void {
    const value = holder[key];
    if (typeof value === "string" && SCRIPT.test(value)) {
      holder[key] = MATCHES_NOTHING;
      onSkipped([...path, key]);
    } else if (typeof value === "object" && value !== null) {
      for (const inner of Object.keys(value))
        if (inner !== "description") disarm(value as RulesetNode, inner, [...path, key]);
    }
  }
  for (const [name, alias] of Object.entries(section.aliases ?? {}))
    if (alias) disarm(section.aliases as RulesetNode, name, ["aliases"]);
  for (const [name, rule] of mapsIn(section.rules)) {
    disarm(rule, "given", ["rules", name]);
    const isScripted = ([, { field }]: [string, RulesetNode]): boolean => SCRIPT.test(String(field));
    if (!mapsIn([rule.then].flat()).some(isScripted)) continue;
    rule.then = { function: () => undefined };
    onSkipped(["rules", name, "then"]);
  }
}
