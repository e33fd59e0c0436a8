import type { Spec } from "../../json/origins.js";
import type { Checked } from "../baseline/match.js";
import { applySeverity } from "../config/severity.js";
import { editionsOf, type Project } from "../project.js";
import { buildProject, familyOf, type PipelineOptions } from "./pipeline.js";

/**
 * The result of building the project, one of its editions, or an API version that no edition has and that is
 * only checked.
 */
export interface Build extends Checked {
  /** Undefined for an API version that is only checked. */
  readonly project?: Project;
  readonly spec?: undefined;
  readonly value?: Spec;
}

/** Builds a project and each of its editions. Given an edition, it builds only that one. */
export async function buildAll(
  project: Project,
  options: PipelineOptions,
  withEditions = true,
): Promise<[Build, ...Build[]]> {
  const family = await familyOf(project);
  const build = async (given: Project, own: PipelineOptions): Promise<Build> => {
    const { value, findings } = await buildProject(given, { ...own, family });
    // A run for one edition never counts as complete: the baseline's entries are for all editions, so one
    // alone cannot show that an entry is stale.
    const complete = own.through === "lint" && value !== undefined && !project.edition;
    return { project: given, value, findings, complete, isPartial: !value };
  };
  const builds: [Build, ...Build[]] = [await build(project, options)];
  if (!family || !withEditions || project.edition || !builds[0].value) return builds;
  for (const edition of editionsOf(project)) {
    const of = { kind: "edition", name: edition.edition?.name ?? "" } as const;
    builds.push({ ...(await build(edition, { through: options.through, onStage: options.onStage })), of });
  }
  for (const [name, faults] of await family.faultsOfOtherVersions(project)) {
    const findings = applySeverity(faults, project.config.severity);
    builds.push({
      of: { kind: "version", name },
      findings,
      complete: options.through === "lint",
      isPartial: true,
    });
  }
  return builds;
}
