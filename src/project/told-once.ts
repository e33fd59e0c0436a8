import { memo } from "../json/collections.js";
import { findingKey, type Finding } from "../findings/finding.js";
import { joined, quoted } from "../findings/wording.js";

/** What one build of a project with editions has found. */
export interface FindingsOfBuild<F extends Finding = Finding> {
  /** Missing for the project itself. */
  readonly of?: { readonly kind: "edition" | "version"; readonly name: string };
  readonly findings: readonly F[];
  /** Whether it stopped before some check, so that a finding which it lacks may hold for it too. */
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

/** Each finding once, with the names of its editions unless it holds for all. */
export function toldOnce<F extends Finding>(builds: readonly FindingsOfBuild<F>[]): F[] {
  if (builds.every(({ of }) => !of)) return builds.flatMap(({ findings }) => findings);
  const holders = new Map<string, Set<FindingsOfBuild<F>>>();
  // One line may have a finding at several pointers, and those of the first build stand for all.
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
