import { memo } from "../json/collections.js";
import { findingKey, type Finding } from "../findings/finding.js";
import { joined, quoted } from "../findings/wording.js";

/** The findings of one build: of the project, of an edition or of an API version. */
export interface FindingsOfBuild<F extends Finding = Finding> {
  /** Which edition or version was built. Undefined for the project itself. */
  readonly of?: { readonly kind: "edition" | "version"; readonly name: string };
  readonly findings: readonly F[];
  /** Whether the build stopped before some check, so that a finding which it lacks may hold for it too. */
  readonly isPartial?: boolean;
}

function inWords(builds: readonly FindingsOfBuild[]): string {
  const lists = (["edition", "version"] as const).flatMap((kind) => {
    const names = builds.flatMap(({ of }) => (of?.kind === kind ? quoted(of.name) : []));
    return names.length === 0 ? [] : `the ${kind}${names.length > 1 ? "s" : ""} ${joined(names, "and")}`;
  });
  if (lists.length === 0) return "only in the project itself";
  return `in ${[...(builds.some(({ of }) => !of) ? ["the project"] : []), ...lists].join(", and in ")}`;
}

/**
 * Merges the findings of several builds, each finding once. A message names its editions unless it holds for
 * all of them.
 */
export function toldOnce<F extends Finding>(builds: readonly FindingsOfBuild<F>[]): F[] {
  if (builds.every(({ of }) => !of)) return builds.flatMap(({ findings }) => findings);
  const holders = new Map<string, Set<FindingsOfBuild<F>>>();
  // Each finding is taken from the first build that has it, with all its repeats in that build, since one
  // line may have the same finding at several pointers.
  const first = builds.flatMap((build) =>
    build.findings.filter((found) => {
      const [earliest] = memo(holders, findingKey(found), () => new Set()).add(build);
      return earliest === build;
    }),
  );
  return first.map((found) => {
    const own = holders.get(findingKey(found)) ?? new Set();
    const holdsForAll = builds.every(
      (build) => own.has(build) || (build.isPartial && own.has(builds[0] as FindingsOfBuild<F>)),
    );
    return holdsForAll ? found : { ...found, message: `${found.message} (${inWords([...own])})` };
  });
}
