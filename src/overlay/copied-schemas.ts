import { finding, type Finding } from "../findings/finding.js";
import type { Source } from "../findings/source.js";
import { isContainer, type Json } from "../json/json.js";
import type { Origin, Spec } from "../json/origins.js";
import { valueAt } from "../json/pointer.js";
import { referencesOf } from "../spec/references.js";

const CONTENT = new Set(["properties", "required", "enum"]);

/**
 * Reports an overlay's changes to a schema that no `$ref` names because the compiler copied its rule to each
 * use: as parameters, in a spread or in a joined enum. Such a change reaches no operation.
 */
export function unreachedChanges(
  { root, origins }: Spec,
  copied: ReadonlySet<string>,
  overlays: ReadonlySet<Source>,
): Finding[] {
  function changeIn(node: Json | undefined, keys?: ReadonlySet<string>): Origin | undefined {
    if (!isContainer(node)) return undefined;
    for (const [key, child] of Object.entries(node)) {
      if (keys && !keys.has(key)) continue;
      const origin = origins.own(node, key);
      const change = origin && overlays.has(origin.source) ? origin : changeIn(child);
      if (change) return change;
    }
    return undefined;
  }

  let referenced: Set<string> | undefined;
  return [...copied].flatMap((name) => {
    const path = ["components", "schemas", name];
    const change = changeIn(valueAt(root, path), CONTENT);
    if (!change) return [];
    referenced ??= new Set(referencesOf(root).map(({ ref }) => ref));
    if (referenced.has(`#/components/schemas/${name}`)) return [];
    const message = `\`${name}\` is written out where it is used, so this change reaches no operation.`;
    return finding("overlay-no-effect", change, message, { path });
  });
}
