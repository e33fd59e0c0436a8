// Calls each stage with what the project gives it. A stage's code is loaded only when it is called.
import { resolve } from "node:path";
import type { EditionScope } from "../../dictionary/editions/scope.js";
import type { Compiled, CompilerSettings } from "../../emit/compile.js";
import { finding, type Finding, type Staged } from "../../findings/finding.js";
import { lineSpan, type Source } from "../../findings/source.js";
import { timed } from "../../io/timing.js";
import { getOwn, isObject, setOwn, type JsonObject } from "../../json/json.js";
import { Origins, type Spec } from "../../json/origins.js";
import { valueAt, type Path } from "../../json/pointer.js";
import type { LinterSettings } from "../../lint/lint.js";
import type { Merged, Overlay } from "../../overlay/apply.js";
import type { EditionView } from "../../overlay/editions/view.js";
import type { LoadOptions } from "../../spec/load.js";
import { operationsOf } from "../../spec/operations.js";
import { HEAD_KEYS, type Config, type TracedConfig } from "../config/config.js";
import { hasEditions } from "../config/editions.js";
import { readInput, type Input } from "../config/inputs.js";
import { findRuleset } from "../config/ruleset.js";
import { lowersUndefinedRule, unknownCodes } from "../config/severity.js";
import type { Project } from "../project.js";

export async function readAll(inputs: readonly Input[], { host }: Project): Promise<Staged<Overlay[]>> {
  const value: Overlay[] = [];
  const findings: (readonly Finding[])[] = [];
  for (const input of inputs) {
    const file = await readInput(input, host);
    if (file.value) value.push({ source: file.value, shipped: input.shipped ?? false });
    findings.push(file.findings);
  }
  return { value, findings: findings.flat() };
}

export async function readSpec(
  file: string,
  { cwd, host }: Project,
  purpose: Omit<LoadOptions, "host">,
): Promise<Staged<Spec | undefined>> {
  const { value: source, findings } = await readInput({ path: resolve(cwd, file), role: "spec" }, host);
  if (!source) return { value: undefined, findings };
  const { loadSpec } = await import("../../spec/load.js");
  const loaded = await timed("load", () => loadSpec(source, { host, ...purpose }));
  return { value: loaded.value, findings: [...findings, ...loaded.findings] };
}

/** The compiler's settings that no config gives. */
export type CallerSettings = Pick<
  CompilerSettings,
  "onDictionary" | "keepsGoing" | "skipsSampling" | "checksOnly"
>;

export async function compileStage(
  sources: readonly Source[],
  project: Project,
  { onDictionary, keepsGoing, skipsSampling, checksOnly }: CallerSettings = {},
  ofEdition: Pick<CompilerSettings, "scope" | "sharedNames" | "examples"> = {},
): Promise<Staged<Compiled | undefined>> {
  const { compileDictionary } = await import("../../emit/compile.js");
  const { config, traced, version } = project;
  const { language, closed, fieldCase, describeFrom, examples, keepReferences, tokens, severity } = config;
  const undefinedIsString = lowersUndefinedRule(severity);
  const head = traced && headOf(traced);
  if (head) restateHead(head, project);
  const compiled = await timed("compile", () =>
    compileDictionary(sources, {
      version,
      language,
      closed,
      fieldCase,
      describeFrom,
      examples,
      keepReferences,
      tokens,
      undefinedIsString,
      head,
      onDictionary,
      keepsGoing,
      skipsSampling,
      checksOnly,
      scope: scopeOf(config),
      ...ofEdition,
    }),
  );
  // An empty dictionary is reported: a failed export leaves an empty file, which would otherwise empty the
  // spec in silence.
  const [first] = sources;
  if (!first || !compiled.value || !isEmpty(compiled.value)) return compiled;
  const empty = project.edition
    ? finding("empty-dictionary", lineSpan(first, 0), "Every rule and endpoint is hidden.", {
        remedy: "Check the edition's `audiences` and `version`.",
      })
    : finding("empty-dictionary", lineSpan(first, 0), "The dictionary has no rules.");
  return { ...compiled, findings: [...compiled.findings, empty] };
}

/**
 * The scope of the project's own build: every audience, at the newest version. Undefined if it has no
 * editions and no versions.
 */
export function scopeOf(config: Config): EditionScope | undefined {
  const knownAudiences = Object.entries(config.editions ?? {}).flatMap(([name, { audiences = [] }]) => [
    name,
    ...audiences,
  ]);
  return hasEditions(config) ? { versions: config.versions ?? [], knownAudiences } : undefined;
}

/** The scope of each version but the newest, with every audience. */
export function olderScopes(config: Config): EditionScope[] {
  const scope = scopeOf(config);
  return scope?.versions.slice(0, -1).map((version) => ({ ...scope, version })) ?? [];
}

/**
 * Gives a spec the `servers` and `security` that its edition sets, and merges the edition's `info` into the
 * spec's.
 */
export function restateHead({ root, origins }: Spec, { edition, traced }: Project): void {
  if (!edition || !traced) return;
  const merge = (parent: JsonObject, key: string, path: Path): void => {
    const [value, old] = [valueAt(traced.root, path), getOwn(parent, key)];
    if (isObject(value) && isObject(old))
      for (const inner of Object.keys(value)) merge(old, inner, [...path, inner]);
    else if (value !== undefined) {
      setOwn(parent, key, origins.copy(value, traced.origins));
      origins.set(parent, key, traced.origins.at(traced.root, path));
    }
  };
  for (const key of ["info", "servers", "security"]) merge(root, key, ["editions", edition.name, key]);
}

function isEmpty({ spec, componentNames }: Compiled): boolean {
  return componentNames.size === 0 && operationsOf(spec.root).length === 0;
}

/** The parts of the spec that the config writes, as a copy that overlays may change. */
function headOf(config: TracedConfig): Spec {
  const origins = new Origins(config.origins.root);
  const root: JsonObject = {};
  for (const key of HEAD_KEYS) {
    const value = config.root[key];
    if (value === undefined) continue;
    root[key] = origins.copy<JsonObject | JsonObject[]>(value, config.origins);
    origins.set(root, key, config.origins.at(config.root, [key]));
  }
  return { root, origins };
}

export async function mergeStage(
  spec: Spec,
  overlays: readonly Overlay[],
  { host }: Project,
  copiedSchemas?: ReadonlySet<string>,
  view?: EditionView,
): Promise<Merged> {
  if (overlays.length === 0) return { value: spec, findings: [] };
  const { applyOverlays } = await import("../../overlay/apply.js");
  return timed("merge", () => applyOverlays(spec, overlays, { host, copiedSchemas, view }));
}

export async function reshapeStage(
  spec: Spec,
  compiled: Compiled,
  overlays: readonly Overlay[] = [],
): Promise<Staged<ReadonlySet<string>>> {
  const { reshape } = await import("../../emit/compile.js");
  return timed("reshape", () =>
    reshape(spec, { ...compiled, hasOverlays: overlays.some(({ shipped }) => !shipped) }),
  );
}

/** The spec that `generate` writes: a copy, with its schemas rewritten for viewers and generators. */
export async function reshapedCopy(compiled: Compiled): Promise<JsonObject> {
  const { root, origins } = compiled.spec;
  const copy = origins.copy(root);
  await reshapeStage({ root: copy, origins }, compiled);
  return copy;
}

export async function lintStage(
  spec: Spec,
  project: Project,
  about: Pick<
    LinterSettings,
    "documentPath" | "usedSchemas" | "checkedBodies" | "readingFaults" | "unbundled"
  >,
): Promise<Finding[]> {
  const { host, traced } = project;
  const ruleset = await findRuleset(project);
  const { lintSpec } = await import("../../lint/lint.js");
  const rules: string[] = [];
  const settings = { ...about, ruleset, host, onRules: (names: readonly string[]) => rules.push(...names) };
  const { noticingUndecided, slowPatternsIn } = await import("../../schema/patterns.js");
  const [linted, undecided] = noticingUndecided(async () => {
    const ofSpectral = await timed("lint", () => lintSpec(spec, settings));
    if (!traced?.root.redocly) return ofSpectral;
    const { lintWithRedocly } = await import("../../lint/redocly/lint.js");
    const namedAt = traced.origins.at(traced.root, ["redocly"]);
    const choice = { name: traced.root.redocly, folder: project.folder, namedAt };
    return ofSpectral.concat(await timed("redocly", () => lintWithRedocly(spec, choice, settings)));
  });
  const findings = (await linted).concat(slowPatternsIn(spec, undecided));
  // `severity` was written for the project's own ruleset, so its keys are not checked against one that a flag
  // names.
  const isOwnRuleset = !project.ruleset || project.ruleset.namedAt !== undefined;
  return traced && isOwnRuleset ? [...unknownCodes(traced, rules), ...findings] : findings;
}
