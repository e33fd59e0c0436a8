// Applies the overlays to one edition, and finds out which of the dictionary's parts they hide or need.
import type { Dictionary } from "../../../dictionary/dictionary.js";
import { finishEdition, type Finishing } from "../../../edition/finish.js";
import type { Usage } from "../../../edition/usage.js";
import type { Compiled } from "../../../emit/compile.js";
import type { Finding } from "../../../findings/finding.js";
import { spanKey } from "../../../findings/source.js";
import type { Json, JsonObject } from "../../../json/json.js";
import type { Spec } from "../../../json/origins.js";
import { fromLocalRef, valueAt } from "../../../json/pointer.js";
import type { Overlay } from "../../../overlay/apply.js";
import { LostParts } from "../../../overlay/editions/lost-parts.js";
import type { TargetLog } from "../../../overlay/editions/view.js";
import { componentBehind, refTo } from "../../../spec/components.js";
import { isLocal, referencesOf } from "../../../spec/references.js";
import { resolveRef } from "../../../spec/resolve.js";
import type { Project } from "../../project.js";
import { withOverlays, type SpecDraft } from "../draft.js";
import { reshapedCopy, restateHead } from "../stages.js";
import type { Whole } from "./whole.js";

/** What building an edition needs, beside its own compiled spec. */
export interface Surroundings {
  readonly project: Project;
  readonly overlays: readonly Overlay[];
  readonly audiences?: readonly string[];
  /**
   * Each API version compiled for every audience. The project's own build leaves out the newest, which it is
   * itself.
   */
  readonly wholes: readonly Whole[];
  /** For an edition: the parts that the project's own spec uses, with its overlays applied. */
  readonly projectUsage?: Usage;
  readonly log: TargetLog;
}

/**
 * The parts that overlays hide and the rules that they need or leave unused. The dictionary is compiled again
 * with these, so that its page agrees with the spec.
 */
export type Feedback = Record<"alsoHidden" | "needed" | "unneeded", Set<string>>;

/** Maps the `$ref` of each schema to the name of the dictionary rule that it comes from. */
function rulesByReference(all: readonly Pick<Compiled, "componentNames">[]): Map<string, string> {
  return new Map(
    all.flatMap(({ componentNames }) =>
      Array.from(componentNames, ([rule, name]) => [refTo({ section: "schemas", name }), rule] as const),
    ),
  );
}

function finishingOf(
  { copiedSchemas, dictionaries }: Compiled,
  { audiences, wholes, projectUsage }: Surroundings,
): Finishing {
  const before = [...wholes.map(({ usage }) => usage), ...(projectUsage ? [projectUsage] : [])];
  return { audiences, before, copiedSchemas, dictionaries, passedOver: [], isHidden: () => false };
}

/**
 * The spec that `generate` writes for an edition. It is cleared of what only hidden parts used, such as the
 * config's tags for hidden operations.
 */
export async function generatedCopy(compiled: Compiled, around: Surroundings): Promise<JsonObject> {
  const root = await reshapedCopy(compiled);
  finishEdition({ root, origins: compiled.spec.origins }, finishingOf(compiled, around));
  return root;
}

/**
 * Applies the overlays to an edition's compiled spec in place, and records in `feedback` what they hide or
 * need.
 */
export async function attempt(
  compiled: Compiled,
  { selection }: Dictionary,
  around: Surroundings,
  feedback: Feedback,
): Promise<SpecDraft> {
  const { project, overlays, wholes, log } = around;
  const { spec } = compiled;
  const references = wholes.map(({ plain }) => plain);
  const lost = new LostParts(spec, references);
  const ownOverlays = overlays.length > 0 ? (project.edition?.overlays?.length ?? 0) : 0;
  const edition = project.edition && {
    ownOverlays,
    restateHead: (given: Spec) => restateHead(given, project),
  };
  const hasOwnOverlays = overlays.some(({ shipped }) => !shipped);
  const rules = rulesByReference(hasOwnOverlays ? [...wholes, compiled] : []);
  const unusedRule = (ref: string): string | undefined =>
    [rules.get(componentBehind(ref) ?? "")].find((rule) => selection?.unused.has(rule ?? ""));
  const isHidden = (ref: string): boolean =>
    unusedRule(ref) === undefined &&
    references.some(({ root }) => valueAt(root, fromLocalRef(ref) ?? []) !== undefined);

  const finish = (ofOverlays: readonly Finding[]): Finding[] => {
    const holders = new Map(
      ofOverlays
        .filter(({ code }) => code === "unresolved-ref")
        .map((found) => [found, valueAt(spec.root, found.path.slice(0, -1))]),
    );
    lost.alignEnumExtensions();
    const hiddenNames = hasOwnOverlays ? selection?.hidden : undefined;
    const finished = finishEdition(spec, {
      ...finishingOf(compiled, around),
      isHidden,
      passedOver: lost.passedOver,
      hiddenNames,
    });
    const left =
      holders.size > 0
        ? referencesOf(spec.root, isLocal).filter(({ ref, path }) => !resolveRef(spec.root, ref, path))
        : [];
    for (const span of finished.hiddenByOverlays) feedback.alsoHidden.add(spanKey(span));
    for (const rule of left.flatMap(({ ref }) => unusedRule(ref) ?? [])) feedback.needed.add(rule);
    for (const rule of finished.swept.flatMap((ref) => rules.get(ref) ?? [])) feedback.unneeded.add(rule);
    const dangling = new Set<Json | undefined>(left.map(({ holder }) => holder));
    const ownSources = overlays.slice(overlays.length - ownOverlays).map(({ source }) => source);
    // In an edition it is expected that a project's overlay is overruled by an older version's parts, so that
    // is not reported.
    const isNews = (found: Finding): boolean =>
      !edition || found.code !== "overlay-overruled" || ownSources.includes(found.span.source);
    return [
      ...ofOverlays.filter(
        (found) => isNews(found) && (!holders.has(found) || dangling.has(holders.get(found))),
      ),
      ...finished.findings,
    ];
  };
  return withOverlays(compiled, overlays, project, { view: { lost, references, log, edition }, finish });
}
