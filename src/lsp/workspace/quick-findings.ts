// The compiler's findings after an edit of a large dictionary, without compiling all of it.
import type { Finding } from "../../findings/finding.js";
import type { Source, Span } from "../../findings/source.js";
import type { Project } from "../../project/project.js";
import { compileStage } from "../../project/pipeline/stages.js";
import type { Excerpts } from "./excerpt.js";

/**
 * The codes of findings that depend on where a rule is used. An excerpt may lack those uses, so the earlier
 * findings with these codes are kept.
 */
const NEEDS_USERS = /^(unused-rule|unnamed-literal|unpublished-comment)$/;

export interface QuickFindings {
  /** The findings at the places that the edit touches. */
  readonly fresh: readonly Finding[];
  /** Whether `fresh` replaces an earlier finding. */
  readonly replaces: (earlier: Finding) => boolean;
}

/**
 * Compiles only an excerpt around an edit, so a finding that rests on distant rules may be missing. Undefined
 * if the whole dictionary must be compiled.
 */
export async function quickFindings(
  excerpts: Excerpts,
  [before, now]: readonly [readonly Source[], readonly Source[]],
  project: Project,
): Promise<QuickFindings | undefined> {
  const excerpt = excerpts.around(before, now);
  if (!excerpt) return undefined;
  const { findings } = await compileStage(excerpt.sources, project, { keepsGoing: true, checksOnly: true });
  const replaces = ({ code, span }: Finding): boolean =>
    !NEEDS_USERS.test(code) &&
    excerpt.judged.some(
      ({ source, start, end }) =>
        source.path === span.source.path && start <= span.start && span.start <= end,
    );
  const inWhole = (span: Span): Span => ({
    ...span,
    source: now.find(({ path }) => path === span.source.path) ?? span.source,
  });
  const fresh = findings.filter(replaces).map((found) => ({
    ...found,
    span: inWhole(found.span),
    fixes: found.fixes?.map((fix) => ({ ...fix, span: inWhole(fix.span) })),
  }));
  return { fresh, replaces };
}
