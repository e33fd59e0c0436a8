import { resolve } from "node:path";
import type { Compiled } from "../../emit/compile.js";
import { unknownSchemes } from "../../emit/security.js";
import { CannotRun } from "../../findings/cannot-run.js";
import type { Finding, Staged } from "../../findings/finding.js";
import type { Spec } from "../../json/origins.js";
import { readDocument } from "../../json/read.js";
import type { UnbundledSpec } from "../../spec/load.js";
import { OPENAPI_3 } from "../../spec/version.js";
import { withFormerPaths } from "../baseline/former-paths.js";
import { hasEditions } from "../config/editions.js";
import type { Input } from "../config/inputs.js";
import { applySeverity, breaksSpec } from "../config/severity.js";
import { BASELINE_NAME, noDictionary, type Project } from "../project.js";
import { draftOf, type DraftOptions } from "./draft.js";
import { EditionFamily } from "./editions/family.js";
import { lintStage, mergeStage, readAll, readSpec, reshapeStage } from "./stages.js";

export type Stage = "compile" | "merge" | "lint";

export interface PipelineOptions extends DraftOptions {
  /** The last stage to run. */
  readonly through: Stage;
  /**
   * Skips the rewriting for viewers and generators, and so leaves the schemas as overlays see them: every
   * rule is a component, and every choice has its branches.
   */
  readonly plainForms?: boolean;
  /** Called with the spec after the overlays are applied, before its schemas are rewritten in place. */
  readonly onMerged?: (spec: Spec) => void;
  /** What the builds of a project and its editions share, so that none of it is done twice. */
  readonly family?: EditionFamily;
}

/** The findings at the config's severities, and the spec unless a finding means that it is wrong. */
export type Outcome = Staged<Spec | undefined>;

/**
 * Builds a project up to the stage `through`. After a fault it runs every stage that still can, so that one
 * run shows all findings.
 */
export async function buildProject(
  project: Project,
  options: PipelineOptions,
): Promise<Outcome & Partial<Omit<Compiled, "spec">>> {
  const { through, plainForms, onStage } = options;
  if (project.dictionaries.length === 0) throw new CannotRun(noDictionary(project));
  const dictionaries = await readAll(project.dictionaries, project);
  const overlays = await readAll(through === "compile" ? [] : project.overlays, project);
  const findings = [project.findings, dictionaries.findings, overlays.findings];

  onStage?.("compile");
  const isWhole = dictionaries.value.length === project.dictionaries.length;
  const sources = dictionaries.value.map(({ source }) => source);
  const family = options.family ?? (await familyOf(project));
  const compiled = isWhole
    ? await (family
        ? family.draft(sources, overlays.value, project, options)
        : draftOf(sources, overlays.value, project, options))
    : undefined;
  findings.push(compiled?.findings ?? []);
  if (!compiled?.value) {
    const unparsed = overlays.value.flatMap(({ source }) => readDocument(source).findings);
    return conclude(undefined, [...findings, unparsed], project);
  }
  const { spec, namedSchemes, componentNames, oncePerGeneric, schemaless, requestRules } = compiled.value;
  const unknown = through === "compile" ? [] : unknownSchemes(namedSchemes, spec.root);
  // Unknown security schemes are not reported after an overlay that failed, since that overlay may define
  // them.
  if (!overlays.findings.some(breaksSpec) && !compiled.hasOverlayError) findings.push(unknown);
  options.onMerged?.(spec);
  // A baseline may name the parts of a spec as they stood before reshaping. `language: 2` is newer than that.
  const mayHaveOldBaseline =
    through === "lint" &&
    project.config.language !== 2 &&
    project.host.namesIn(project.folder).includes(BASELINE_NAME);
  const plain = mayHaveOldBaseline ? { ...spec, root: spec.origins.copy(spec.root) } : undefined;
  const reshaped = plainForms ? undefined : await reshapeStage(spec, compiled.value, overlays.value);
  findings.push(reshaped?.findings ?? []);
  const usedSchemas = new Set([...compiled.value.usedSchemas, ...(reshaped?.value ?? [])]);
  if (through === "lint") {
    onStage?.("lint");
    const linted = oncePerGeneric(
      await lintStage(spec, project, {
        documentPath: project.output,
        usedSchemas,
        checkedBodies: compiled.value.checkedBodies,
      }),
    ).filter(({ code }) => unknown.length === 0 || code !== "oas3-operation-security-defined");
    findings.push(plain ? withFormerPaths(linted, plain, spec) : linted);
  }
  return {
    ...conclude(spec, findings, project),
    usedSchemas,
    componentNames,
    schemaless,
    requestRules,
  };
}

/**
 * The state that a project's editions share. Undefined if it has no editions and no versions, and then their
 * code is not loaded.
 */
export async function familyOf({ config }: Project): Promise<EditionFamily | undefined> {
  return hasEditions(config) ? new (await import("./editions/family.js")).EditionFamily() : undefined;
}

/** Loads an OpenAPI 3 file with the files that it refers to, and applies the given overlays. */
export async function loadSpecFile(
  file: string,
  project: Project,
  { overlays: inputs = [] }: { overlays?: readonly Input[] } = {},
): Promise<Outcome> {
  const overlays = await readAll(inputs, project);
  const checkedBy = overlays.value.length > 0 ? "overlays" : undefined;
  const loaded = await readSpec(file, project, { versions: OPENAPI_3, checkedBy });
  const merged = loaded.value && (await mergeStage(loaded.value, overlays.value, project));
  return conclude(merged?.value, [loaded.findings, overlays.findings, merged?.findings ?? []], project);
}

export async function lintSpecFile(file: string, project: Project): Promise<Outcome> {
  let unbundled: UnbundledSpec | undefined;
  const onUnbundled = (given: UnbundledSpec): void => void (unbundled = given);
  const { value: spec, findings } = await readSpec(file, project, { checkedBy: "linter", onUnbundled });
  const about = { documentPath: resolve(project.cwd, file), readingFaults: findings, unbundled };
  return conclude(spec, [spec ? await lintStage(spec, project, about) : findings], project);
}

export function conclude(
  spec: Spec | undefined,
  stages: readonly (readonly Finding[])[],
  project: Project,
): Outcome {
  const findings = applySeverity(stages.flat(), project.config.severity);
  return { value: findings.some(breaksSpec) ? undefined : spec, findings };
}
