import { getDiagnosticSeverity } from "@stoplight/spectral-core";
import { messageOf } from "../findings/cannot-run.js";
import { finding, SEVERITIES, type Finding } from "../findings/finding.js";
import type { Host } from "../io/host.js";
import type { JsonObject } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import type { UnbundledSpec } from "../spec/load.js";
import { remedyFor } from "./remedies.js";
import { brokenRuleset, firstErrorLine } from "./ruleset/broken.js";
import { loadRuleset } from "./ruleset/load.js";
import { isShippedRule } from "./ruleset/shipped.js";
import { runRules } from "./run-rules.js";

export interface LinterSettings {
  /** The ruleset's absolute path or URL. The default is `ebnf-openapi:recommended`. */
  readonly ruleset?: string;
  /** The spec's absolute path, against which a ruleset's `overrides` are matched. */
  readonly documentPath: string;
  /** Schemas never to be reported as unused. Given only for a spec that was built from a dictionary. */
  readonly usedSchemas?: ReadonlySet<string>;
  /** The Media Type Objects whose examples are known to be right, so the shipped rules can skip them. */
  readonly checkedBodies?: readonly JsonObject[];
  /**
   * The findings from reading the spec's file. They are returned with lint's own, duplicate keys at the level
   * that the ruleset's `parserOptions` gives.
   */
  readonly readingFaults?: readonly Finding[];
  /** The spec's files before bundling. Given only for a file whose `$ref`s name other files. */
  readonly unbundled?: UnbundledSpec;
  readonly host: Host;
  /** Called with the names of all the ruleset's rules, including those that are off. */
  readonly onRules?: (names: readonly string[]) => void;
}

/**
 * Empties each holder's `examples` while `work` runs. They are often half a spec, which lint walks many
 * times.
 */
async function withoutExamples<T>(holders: readonly JsonObject[] = [], work: () => Promise<T>): Promise<T> {
  const hidden = holders.flatMap((holder) => (holder.examples ? { holder, examples: holder.examples } : []));
  for (const { holder } of hidden) holder.examples = {};
  try {
    return await work();
  } finally {
    for (const { holder, examples } of hidden) holder.examples = examples;
  }
}

/** Lints with Spectral, each finding at its source line. Throws CannotRun for a broken ruleset. */
export async function lintSpec(spec: Spec, options: LinterSettings): Promise<Finding[]> {
  const { origins } = spec;
  const isBuilt = options.usedSchemas !== undefined;
  const { ruleset, source, warnings, placeOfRule } = await loadRuleset(options);
  options.onRules?.(Object.keys(ruleset.rules));
  const usedSchemas = options.usedSchemas ?? new Set<string>();
  const isShipped = Object.values(ruleset.rules).every((rule) => !rule.enabled || isShippedRule(rule));
  const { results, failures } = await withoutExamples(isShipped ? options.checkedBodies : [], () =>
    runRules(spec, ruleset, { ...options, source, usedSchemas, isFile: !isBuilt }),
  );

  const badGivens = failures.flatMap(({ rule, place, error }) => {
    if (place) return [];
    const message = `The \`given\` of the rule \`${rule}\` failed: ${firstErrorLine(error)}`;
    const remedy = "Correct the JSONPath. In a filter, call a method only on values that have it.";
    return [finding("ruleset-invalid", placeOfRule(rule) ?? origins.root, message, { remedy })];
  });
  if (badGivens.length > 0) throw brokenRuleset(badGivens);

  const thrown = failures.flatMap(({ rule, place, error }) =>
    place
      ? finding("rule-failed", place.span, `The rule \`${rule}\` failed here: ${messageOf(error)}`, place)
      : [],
  );
  // In a spec that we built, `invalid-ref` is dropped, since the overlay stage has reported each dangling
  // `$ref`.
  const fresh = results.filter(({ code }) => !isBuilt || code !== "invalid-ref");
  const found = fresh.map(({ code, severity, message, span, path }): Finding => {
    const remedy = remedyFor(code, { path, span, isBuilt });
    const { description, documentationUrl: url } = ruleset.rules[code] ?? {};
    const rule = { description: description ?? undefined, url: url ?? undefined };
    return { code, severity: SEVERITIES[severity] ?? "warn", message, remedy, span, path, rule };
  });
  const duplicateKeys: number = getDiagnosticSeverity(ruleset.parserOptions.duplicateKeys);
  const level = SEVERITIES[duplicateKeys];
  const faults = (options.readingFaults ?? []).flatMap((fault) => {
    if (!fault.isDuplicateKey) return fault;
    return level ? { ...fault, severity: level } : [];
  });
  return [...faults, ...warnings, ...thrown, ...found];
}
