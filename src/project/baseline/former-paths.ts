// Finds the pointers that findings had before reshaping (the rewriting of schemas for viewers and
// generators), since a baseline may still name them by those.
import { isDeepStrictEqual } from "node:util";
import type { Finding } from "../../findings/finding.js";
import { spanKey, type Span } from "../../findings/source.js";
import { appendTo, memo } from "../../json/collections.js";
import { isContainer, type Json, type JsonObject } from "../../json/json.js";
import type { Origin, Spec } from "../../json/origins.js";
import { valueAt, type Path } from "../../json/pointer.js";

/** For each of these source spans, the paths of the spec's parts that come from it. */
function pathsByOrigin({ root, origins }: Spec, places: readonly Span[]): Map<string, Path[]> {
  const starts = new Set(places.map(({ start }) => start));
  const paths = new Map<string, Path[]>();
  const path: string[] = [];
  function visit(node: Json | undefined, origin: Origin): void {
    if (starts.has(origin.start)) appendTo(paths, spanKey(origin), [...path]);
    if (!isContainer(node)) return;
    for (const key of Object.keys(node)) {
      path.push(key);
      visit((node as JsonObject)[key], origins.own(node, key) ?? origin);
      path.pop();
    }
  }
  visit(root, origins.root);
  return paths;
}

/** Gives each finding about a part that reshaping moved or changed the part's paths in the `plain` spec. */
export function withFormerPaths(findings: readonly Finding[], plain: Spec, reshaped: Spec): Finding[] {
  const verdicts = new Map<Json | undefined, Map<Json | undefined, boolean>>();
  const isUnchanged = ({ path }: Finding): boolean => {
    if (path.length < 3) return true;
    const [before, after] = [valueAt(plain.root, path), valueAt(reshaped.root, path)];
    return memo(
      memo(verdicts, before, () => new Map()),
      after,
      () => isDeepStrictEqual(before, after),
    );
  };
  const moved = new Set(findings.filter((found) => !isUnchanged(found)));
  if (moved.size === 0) return [...findings];
  const paths = pathsByOrigin(
    plain,
    Array.from(moved, ({ span }) => span),
  );
  return findings.map((found) =>
    moved.has(found) ? { ...found, formerPaths: paths.get(spanKey(found.span)) } : found,
  );
}
