// Runs a ruleset as Spectral's runner does, but walks a shared part, and words a finding, only once.
import type { Rule, Ruleset } from "@stoplight/spectral-core";
import type { Span } from "../findings/source.js";
import { appendTo } from "../json/collections.js";
import type { Spec } from "../json/origins.js";
import type { Path } from "../json/pointer.js";
import type { UnbundledSpec } from "../spec/load.js";
import { isLocal } from "../spec/references.js";
import { isBounded, runQueries, type Query } from "./given/walk.js";
import { inventoryOf } from "./inventory.js";
import {
  dependencyGraph,
  schemasPath,
  selectedSchemas,
  usesEveryComponent,
} from "./references/dependencies.js";
import { ReferenceGraph } from "./references/graph.js";
import { JoinedFiles } from "./references/joined-files.js";
import { isDictionary } from "./remedies.js";
import { RuleResults, type RuleResult } from "./results.js";
import { ignoresPaths, ruleRunner } from "./rule-runner.js";
import { givensIn, isShippedRule, isStockRule } from "./ruleset/shipped.js";
import { Shortcuts } from "./shortcuts/shortcuts.js";
import { Views, type View } from "./views.js";

export interface RuleFailure {
  readonly rule: string;
  /** The part of the spec on which the rule's function threw. Undefined if the rule's `given` threw. */
  readonly place?: { readonly span: Span; readonly path: Path };
  readonly error: unknown;
}

interface RunOptions {
  /** The document's path in the form that Spectral takes. */
  readonly source: string;
  readonly isFile: boolean;
  readonly usedSchemas: ReadonlySet<string>;
  readonly unbundled?: UnbundledSpec;
}

export async function runRules(
  spec: Spec,
  ruleset: Ruleset,
  options: RunOptions,
): Promise<{ results: RuleResult[]; failures: RuleFailure[] }> {
  const { source, usedSchemas } = options;
  const rules = Object.values(ruleset.rules).filter((rule) => rule.enabled);
  const files = await JoinedFiles.of(spec, { ...options, needsCopy: !rules.every(isShippedRule) });
  const graph = new ReferenceGraph(files.root, (path) =>
    isDictionary(files.first.origins.at(files.first.root, path).source, !options.isFile),
  );
  const views = new Views(files, graph);
  const used = (): Path[] => [
    ...selectedSchemas(spec.root),
    ...Array.from(usedSchemas, (name) => [...schemasPath(spec.root), name]),
  ];
  const inventory = inventoryOf(files, options, {
    resolved: () => views.resolved().root,
    graph: () => dependencyGraph(graph, files, { source, used }),
  });
  const matched = [...ruleset.formats].filter((format) => format(files.unresolved, source));
  const formats = (inventory.document.formats = matched.length > 0 ? new Set(matched) : null);

  const results = new RuleResults(files, source);
  const failures = new Map<Rule, RuleFailure>();
  const fail = (rule: Rule, error: unknown, place?: RuleFailure["place"]): void => {
    if (!failures.has(rule)) failures.set(rule, { rule: rule.name, error, place });
  };
  const shared = { inventory, shortcuts: new Shortcuts(graph), pending: [] as Promise<unknown>[] };
  const queries = new Map<View, Query[]>();
  for (const rule of rules.filter((each) => each.matchesFormat(formats))) {
    const isIdle = rule.name === "oas3-unused-component" && isStockRule(rule) && files.others.length === 0;
    if (isIdle && usesEveryComponent(graph, usedSchemas)) continue;
    const isOncePerPart = ignoresPaths(rule);
    for (const given of givensIn(spec.root, rule, rule.getGivenForFormats(formats))) {
      const view = views.for(rule, isBounded({ given, isOncePerPart }));
      const onMatch = ruleRunner(rule, {
        ...shared,
        onResult: (said, path, isAboutKey) =>
          results.add(rule, said, view.writtenAt(path, isAboutKey), view.locate),
        onFailure: (error, path) =>
          fail(rule, error, results.placeOf(view.locate(view.writtenAt(path, true).path))),
      });
      appendTo(queries, view, { given, isOncePerPart, onMatch, onError: (error) => fail(rule, error) });
    }
  }
  for (const [{ root, isShared }, ofView] of queries) runQueries(root, ofView, isShared);
  await Promise.all(shared.pending);

  const dangling = graph.references
    .filter((each) => isLocal(each.$ref) && !graph.targetOf(each))
    .map((each) => ({
      code: "invalid-ref",
      severity: 0,
      message: `'${each.$ref}' does not exist`,
      ...results.placeOf(files.placeOf([...graph.pathOf(each), "$ref"])),
    }));
  const unrecognized = formats || ruleset.formats.size === 0 ? [] : [unrecognizedFormat(ruleset, spec)];
  return { results: [...dangling, ...unrecognized, ...results.all], failures: [...failures.values()] };
}

function unrecognizedFormat({ formats }: Ruleset, { origins }: Spec): RuleResult {
  const names = Array.from(formats, (format) => format.displayName ?? format.name).join(", ");
  const message = `The provided document does not match any of the registered formats [${names}]`;
  return { code: "unrecognized-format", severity: 1, message, span: origins.root, path: [] };
}
