// Finds the overlay actions that make the spec built from the drafted dictionary match the imported one.
import { groupBy } from "../../json/collections.js";
import { entriesAt, type JsonObject } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { applyActions } from "../../overlay/actions/apply-actions.js";
import { referredName } from "../../spec/components.js";
import { referencesOf } from "../../spec/references.js";
import { PlainForms } from "../schemas/plain-forms.js";
import { groupsOfActions, type ActionGroup } from "./actions.js";
import type { Mend } from "./changes.js";
import { mendsToMatch } from "./compare.js";
import { overlayFiles, overlayHead, partsOfMend, type OverlayName } from "./files.js";
import { Targets } from "./targets.js";

/** How often the specs are compared. An action on one schema may change another that refers to it. */
const MOST_ROUNDS = 3;

function referredSchemas(root: JsonObject): Set<string | undefined> {
  return new Set(referencesOf(root).map(({ ref }) => referredName({ $ref: ref })));
}

/**
 * Writes the overlays that make `spec` match the imported spec, and applies their actions to `spec`.
 * `onMends` sees each round's corrections before they are applied.
 */
export function overlaysFor(
  wanted: PlainForms,
  spec: Spec,
  onMends: (mends: readonly Mend[]) => void,
): Map<string, string> {
  const groups = new Map<OverlayName, ActionGroup[]>();
  const apply = (mends: readonly Mend[], isFirst: boolean): void => {
    const targets = new Targets(spec.root, mends);
    // Later rounds build on the first, so their actions go in the overlay that runs last.
    const parts = mends.flatMap((mend): [OverlayName, Mend][] =>
      isFirst ? partsOfMend(mend) : [["imported", mend]],
    );
    const made = Array.from(
      groupBy(parts, ([name]) => name),
      ([name, own]) =>
        [
          name,
          groupsOfActions(
            own.map(([, mend]) => mend),
            targets,
          ),
        ] as const,
    );
    for (const [name, own] of made) {
      groups.set(name, [...(groups.get(name) ?? []), ...own]);
      applyActions(spec, {
        root: { ...overlayHead(name), actions: own.flatMap(({ actions }) => actions) },
        origins: spec.origins,
      });
    }
  };
  const before = referredSchemas(spec.root);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const mends = mendsToMatch(wanted, spec.root);
    if (mends.length === 0) break;
    onMends(mends);
    apply(mends, round === 0);
  }
  // A schema that the dictionary added and the actions left unused is removed by one more action. That action
  // records the old value, so a build reports an edit of the rule, which would have no effect.
  for (;;) {
    const after = referredSchemas(spec.root);
    const orphans = entriesAt(spec.root.components, "schemas").filter(
      ([name]) => !after.has(name) && before.delete(name) && wanted.component(name) === undefined,
    );
    if (orphans.length === 0) return overlayFiles(groups);
    apply(
      orphans.map(([name]) => ({ path: ["components", "schemas"], removals: [[name]], keys: [name] })),
      false,
    );
  }
}
