import { getDiagnosticSeverity } from "@stoplight/spectral-core";
import { messageOf } from "../findings/cannot-run.js";
import { finding, SEVERITIES, type Finding } from "../findings/finding.js";
import type { Host } from "../io/host.js";
import type { Spec } from "../json/origins.js";
import { remedyFor } from "./remedies.js";
import { brokenRuleset, firstErrorLine } from "./ruleset/broken.js";
import { loadRuleset } from "./ruleset/load.js";
import { runSpectral } from "./run-spectral.js";

export interface LinterSettings {
  /** An absolute path or a URL. With none, `ebnf-openapi:recommended`. */
  readonly ruleset?: string;
  /** Absolute: what a ruleset's `overrides` match. */
  readonly documentPath: string;
  /** Schemas never to be reported as unused. Given only for a spec that was built from a dictionary. */
  readonly usedSchemas?: ReadonlySet<string>;
  /** The findings of reading the spec's file. They are returned, at the level that `parserOptions` gives. */
  readonly readingFaults?: readonly Finding[];
  readonly host: Host;
  /** Told the names of the ruleset's rules, those that are off too. */
  readonly onRules?: (names: readonly string[]) => void;
}

/** Lints with Spectral, each finding at the line that wrote its part. Throws CannotRun for a broken ruleset. */
export async function lintSpec(spec: Spec, options: LinterSettings): Promise<Finding[]> {
  const { root, origins } = spec;
  const { ruleset, source, warnings, placeOfRule } = await loadRuleset(options);
  options.onRules?.(Object.keys(ruleset.rules));
  const usedSchemas = options.usedSchemas ?? new Set<string>();
  const { results, failures } = await runSpectral(root, ruleset, { source, usedSchemas });

  const badGivens = failures.flatMap(({ rule, path, error }) => {
    if (path) return [];
    const message = `The \`given\` of the rule \`${rule}\` failed: ${firstErrorLine(error)}`;
    const remedy = "Correct the JSONPath. In a filter, test for a part before its keys: `@ && @.type`.";
    return [finding("ruleset-invalid", placeOfRule(rule) ?? origins.root, message, { remedy })];
  });
  if (badGivens.length > 0) throw brokenRuleset(badGivens);

  const thrown = failures.map(({ rule, path = [], error }) =>
    finding("rule-failed", origins.at(root, path), `The rule \`${rule}\` failed here: ${messageOf(error)}`, {
      path,
    }),
  );
  // In a spec that we built, the overlays have reported each dangling `$ref`, with the nearest name.
  const isBuilt = options.usedSchemas !== undefined;
  const fresh = results.filter(({ code }) => !isBuilt || code !== "invalid-ref");
  const found = fresh.map(({ code, severity, message, path }): Finding => {
    const span = origins.at(root, path);
    const remedy = remedyFor(String(code), { path, span, isBuilt });
    return { code: String(code), severity: SEVERITIES[severity], message, remedy, span, path };
  });
  const duplicateKeys: number = getDiagnosticSeverity(ruleset.parserOptions.duplicateKeys);
  const level = SEVERITIES[duplicateKeys];
  const faults = (options.readingFaults ?? []).flatMap((fault) => {
    if (!fault.isDuplicateKey) return fault;
    return level ? { ...fault, severity: level } : [];
  });
  return [...faults, ...warnings, ...thrown, ...found];
}
