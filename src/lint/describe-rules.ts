import type { CodePage } from "../findings/code-page.js";
import { SEVERITIES } from "../findings/finding.js";
import { loadRuleset } from "./ruleset/load.js";

/** What a ruleset says of each of its rules, for `explain`. */
export async function describeRules(
  options: Parameters<typeof loadRuleset>[0],
): Promise<Map<string, CodePage>> {
  const { ruleset } = await loadRuleset(options);
  return new Map(
    Object.values(ruleset.rules).map(
      ({ name, enabled, severity, description, message, documentationUrl }) => {
        const meaning = description ?? message ?? "The ruleset does not describe this rule.";
        const level = (enabled ? SEVERITIES[severity] : undefined) ?? "off";
        return [
          name,
          { severity: level, meaning: documentationUrl ? `${meaning}\nSee ${documentationUrl}` : meaning },
        ];
      },
    ),
  );
}
