// The first half of a build: compiles the dictionary and applies the overlays. The result, a draft, is not
// yet rewritten for client generators, or linted.
import type { Compiled } from "../../emit/compile.js";
import { GeneratedExamples } from "../../emit/generated-examples.js";
import type { Finding, Staged } from "../../findings/finding.js";
import type { Source } from "../../findings/source.js";
import type { JsonObject } from "../../json/json.js";
import type { Overlay } from "../../overlay/apply.js";
import type { EditionView } from "../../overlay/editions/view.js";
import { breaksSpec } from "../config/severity.js";
import type { Project } from "../project.js";
import type { Stage } from "./pipeline.js";
import { compileStage, mergeStage, reshapedCopy, type CallerSettings } from "./stages.js";

export interface DraftOptions extends CallerSettings {
  /** Called as each stage begins. */
  readonly onStage?: (stage: Stage) => void;
  /** Called with the spec that `generate` would write, before any overlay is applied. */
  readonly onGenerated?: (root: JsonObject) => void;
}

/** A compiled spec with the overlays applied. There is no value if the dictionary has an error. */
export interface SpecDraft extends Staged<Compiled | undefined> {
  /** Whether an overlay could not be applied. */
  readonly hasOverlayError?: boolean;
}

/**
 * Applies overlays to the compiled spec in place, calls `finish`, and then renews the generated examples to
 * fit the result.
 */
export async function withOverlays(
  compiled: Compiled,
  overlays: readonly Overlay[],
  project: Project,
  {
    view,
    finish,
  }: { view?: EditionView; finish?: (findings: readonly Finding[]) => readonly Finding[] } = {},
): Promise<SpecDraft> {
  const { spec, writtenExamples, copiedSchemas } = compiled;
  const examples = overlays.some(({ shipped }) => !shipped)
    ? new GeneratedExamples(spec.root, writtenExamples)
    : undefined;
  const merged = await mergeStage(spec, overlays, project, copiedSchemas, view);
  const findings = finish?.(merged.findings) ?? merged.findings;
  return {
    value: merged.mayChangeSchemas ? { ...compiled, checkedBodies: [] } : compiled,
    findings: [...findings, ...((await examples?.renew(spec)) ?? [])],
    hasOverlayError: findings.some(breaksSpec),
  };
}

export async function draftOf(
  sources: readonly Source[],
  overlays: readonly Overlay[],
  project: Project,
  options: DraftOptions,
): Promise<SpecDraft> {
  const compiled = await compileStage(sources, project, options);
  if (!compiled.value) return compiled;
  options.onGenerated?.(await reshapedCopy(compiled.value));
  if (overlays.length > 0) options.onStage?.("merge");
  const merged = await withOverlays(compiled.value, overlays, project);
  return { ...merged, findings: [...compiled.findings, ...merged.findings] };
}
