import { Spectral, type ISpectralDiagnostic, type Rule, type Ruleset } from "@stoplight/spectral-core";
import { holdsBigInteger, withPlainNumbers, type JsonObject } from "../json/json.js";
import type { Path } from "../json/pointer.js";
import { prepareRule } from "./prepare-rule.js";
import { ReferenceGraph } from "./references/graph.js";
import { LinearResolver } from "./references/resolver.js";
import { isShippedRule, isStockRule } from "./ruleset/shipped.js";
import { Shortcuts } from "./shortcuts/shortcuts.js";

export interface RuleFailure {
  readonly rule: string;
  /** Where its function threw; nothing if it was its `given` that did. */
  readonly path?: Path;
  readonly error: unknown;
}

/** A plain object, because Spectral would write out and parse again an instance of its own class. */
function asParsed(data: JsonObject, source: string): Parameters<Spectral["run"]>[0] {
  // Lines come from origins. Made-up ones, all different, spare Spectral's sort its slow tie-breaks.
  let count = 0;
  const getLocationForJsonPath = (_: unknown, path: Path): object => {
    const start = { line: path.length === 0 ? 0 : ++count, character: 0 };
    return { range: { start, end: start } };
  };
  return { parsed: { data, diagnostics: [] }, getLocationForJsonPath, source };
}

/** Runs a ruleset, which it uses up, on a document in memory. */
export async function runSpectral(
  root: JsonObject,
  ruleset: Ruleset,
  options: { source: string; usedSchemas: ReadonlySet<string> },
): Promise<{ results: ISpectralDiagnostic[]; failures: RuleFailure[] }> {
  const rules = Object.values(ruleset.rules).filter((rule) => rule.enabled);
  // Spectral throws on a bigint, and users' functions may change what they are given.
  const needsCopy = !rules.every(isShippedRule) || holdsBigInteger(root);
  const data = Object.freeze(needsCopy ? withPlainNumbers(root) : { ...root }) as JsonObject;
  const graph = new ReferenceGraph(data);
  // The stock rules find the same in a schema where it is defined as where it is used.
  const inlineSchemas = rules.some((rule) => rule.resolved && !isStockRule(rule));
  const resolver = new LinearResolver(graph, { ...options, inlineSchemas });
  const shortcuts = new Shortcuts(graph);

  const failures = new Map<Rule, RuleFailure>();
  const onFailure = (rule: Rule, path: Path, error: unknown): void => {
    if (failures.has(rule)) return;
    failures.set(rule, { rule: rule.name, path: resolver.writtenAt(path.map(String), true), error });
  };
  for (const rule of rules) prepareRule(rule, { resolver, shortcuts, onFailure });

  const spectral = new Spectral({ resolver: resolver.forSpectral() });
  spectral.ruleset = ruleset;
  const run = (): Promise<ISpectralDiagnostic[]> => spectral.run(asParsed(data, options.source));
  try {
    return { results: await run(), failures: [...failures.values()] };
  } catch (error) {
    const culprits = await failingAlone(rules, run);
    if (culprits.length === 0) throw error;
    return { results: [], failures: culprits };
  }
}

/** All `given`s are compiled into one function, so only a run of each alone tells which one threw. */
async function failingAlone(rules: readonly Rule[], run: () => Promise<unknown>): Promise<RuleFailure[]> {
  const failures: RuleFailure[] = [];
  for (const rule of rules) Object.assign(rule, { enabled: false, overrides: undefined });
  for (const rule of rules) {
    rule.enabled = true;
    await run().catch((error: unknown) => failures.push({ rule: rule.name, error }));
    rule.enabled = false;
  }
  return failures;
}
