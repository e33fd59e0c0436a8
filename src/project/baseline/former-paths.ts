// A baseline names findings by their pointers, and may have been written before schemas were reshaped.
import type { Finding } from "../../findings/finding.js";
import { spanKey } from "../../findings/source.js";
import { appendTo, memo } from "../../json/collections.js";
import { canonical, isContainer, type Json } from "../../json/json.js";
import type { Origin, Spec } from "../../json/origins.js";
import { valueAt, type Path } from "../../json/pointer.js";

function pathsByOrigin({ root, origins }: Spec): Map<string, Path[]> {
  const paths = new Map<string, Path[]>();
  function visit(node: Json, path: Path, origin: Origin): void {
    appendTo(paths, spanKey(origin), path);
    if (!isContainer(node)) return;
    for (const [key, child] of Object.entries(node))
      visit(child, [...path, key], origins.own(node, key) ?? origin);
  }
  visit(root, [], origins.root);
  return paths;
}

/** Gives each finding about a part that reshaping moved or changed the paths that its source had in `plain`. */
export function withFormerPaths(findings: readonly Finding[], plain: Spec, reshaped: Spec): Finding[] {
  const texts = new Map<Json | undefined, string>();
  const textAt = ({ root }: Spec, path: Path): string => {
    const part = valueAt(root, path);
    return memo(texts, part, () => (part === undefined ? "" : canonical(part)));
  };
  let paths: Map<string, Path[]> | undefined;
  return findings.map((found) => {
    if (found.path.length < 3 || textAt(plain, found.path) === textAt(reshaped, found.path)) return found;
    paths ??= pathsByOrigin(plain);
    return { ...found, formerPaths: paths.get(spanKey(found.span)) };
  });
}
