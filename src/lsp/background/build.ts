// Runs a whole build for the language server, for the findings that the compiler alone does not give.
import type { Dictionary } from "../../dictionary/dictionary.js";
import { messageOf } from "../../findings/cannot-run.js";
import type { Finding } from "../../findings/finding.js";
import { describePlace, type Span } from "../../findings/source.js";
import { applyBaseline } from "../../project/baseline/match.js";
import { buildAll, type Build } from "../../project/pipeline/build-all.js";
import type { Stage } from "../../project/pipeline/pipeline.js";
import type { Project } from "../../project/project.js";
import { findingsOfFailure, loadRoot, type Root } from "../workspace/analysis.js";
import { Reads, type OpenTexts, type Stamps } from "../workspace/reads.js";
import { needsConfig } from "../workspace/unlisted.js";

export interface BuildOrder {
  readonly root: Root;
  readonly open: OpenTexts;
  readonly isTrusted: boolean;
}

export interface BuildReport {
  readonly findings: readonly Finding[];
  readonly stamps: Stamps;
  /** The locations of the rulesets' scripts that were not run. */
  readonly skipped: readonly string[];
  /** The message of an internal error, if there was one. */
  readonly crash?: string;
}

/**
 * The codes that an overlay may get only because a faulty rule or a dropped endpoint is missing from the
 * spec.
 */
const ABOUT_ABSENCE = /^(overlay-(no-match|no-effect|new-operation)|unresolved-ref|possible-mistake)$/;

async function findingsThrough(
  through: Stage,
  project: Project,
  skipped: readonly string[],
): Promise<readonly Finding[]> {
  let isDamaged: Dictionary["isDamaged"];
  const onDictionary = (model: Dictionary): void => void ({ isDamaged } = model);
  const [built, ...editions] = await buildAll(project, { through, keepsGoing: true, onDictionary });
  const dictionaries = new Set(project.dictionaries.map(({ path }) => path));
  const isDoubtful = ({ code, span }: Finding): boolean => {
    if (code === "unknown-code") return skipped.length > 0;
    if (!isDamaged) return false;
    return dictionaries.has(span.source.path) ? isDamaged(span) : ABOUT_ABSENCE.test(code);
  };
  const sure = (build: Build): Build => ({
    ...build,
    findings: build.findings.filter((found) => !isDoubtful(found)),
    complete: build.complete && skipped.length === 0,
  });
  // Each edition also gets the project's own findings, so that those are shown once and name no edition.

  const others = editions.map((build) => ({
    ...build,
    findings: [...built.findings, ...build.findings],
  }));
  return (await applyBaseline([built, ...others].map(sure), project)).findings;
}

export async function buildForFindings({ root, open, isTrusted }: BuildOrder): Promise<BuildReport> {
  const { read, stamps } = new Reads(open);
  const skipped: string[] = [];
  const skipScript = isTrusted ? undefined : (place: Span) => void skipped.push(describePlace(place));
  const findings: (readonly Finding[])[] = [];
  try {
    // If the ruleset cannot be used, the build is repeated without lint, so that the overlays' findings still
    // show.
    for (const through of ["lint", "merge"] as const) {
      try {
        findings.push(await findingsThrough(through, await loadRoot(root, { read, skipScript }), skipped));
        break;
      } catch (error) {
        findings.push(await findingsOfFailure(error, root, read));
      }
    }
    return {
      findings: findings.flat().filter((found) => root.isConfig || !needsConfig(found)),
      stamps,
      skipped,
    };
  } catch (error) {
    return { findings: findings.flat(), stamps, skipped, crash: messageOf(error) };
  }
}
