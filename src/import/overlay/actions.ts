// Writes the corrections to a built spec (`Mend`s) as OpenAPI Overlay actions, grouped by their reason.
import { groupBy } from "../../json/collections.js";
import { canonical, type JsonObject } from "../../json/json.js";
import { valueAt } from "../../json/pointer.js";
import { EXPECT_KEY, expectationOf } from "../../overlay/actions/expectations.js";
import type { Mend } from "./changes.js";
import { reasonFor } from "./reasons.js";
import { Targets } from "./targets.js";

/** Overlay actions that are needed for the same reason, which is written as a comment above them. */
export interface ActionGroup {
  readonly reason: string;
  readonly actions: readonly JsonObject[];
}

/** The most names that one target lists. More would make its line hard to read. */
const MOST_NAMES = 6;

/** The actions for one correction. A removal records the old value, so that a build notices edits. */
function actionsFor({ path, removals, update }: Mend, targets: Targets): JsonObject[] {
  const byParent = groupBy(removals, (removal) => JSON.stringify(removal.slice(0, -1)));
  const removing = Array.from(byParent.values(), (group) => ({
    target: targets.of(
      [...path, ...group[0].slice(0, -1)],
      group.flatMap((removal) => removal.slice(-1)),
    ),
    [EXPECT_KEY]: expectationOf(group.map((removal) => valueAt(targets.root, [...path, ...removal]) ?? null)),
    remove: true,
  }));
  return [...removing, ...(update ? [{ target: targets.of(path), update }] : [])];
}

/** The actions for several corrections. Siblings that only get the same update share one action. */
function sharedActions(mends: readonly Mend[], targets: Targets): JsonObject[] {
  const alike = groupBy(mends, (mend): unknown => {
    const { path, removals, update = null } = mend;
    const isAlone =
      removals.length > 0 || typeof path.at(-1) !== "string" || (path[0] === "paths" && path.length < 4);
    return isAlone ? mend : canonical([path.slice(0, -1), update]);
  });
  return [...alike.values()].flatMap((group) => {
    const [{ path, update = null }, another] = group;
    if (!another) return actionsFor(group[0], targets);
    const names = group.flatMap((mend) => mend.path.slice(-1));
    return Array.from({ length: Math.ceil(names.length / MOST_NAMES) }, (_, row) => ({
      target: targets.of(path.slice(0, -1), names.slice(row * MOST_NAMES, (row + 1) * MOST_NAMES)),
      update,
    }));
  });
}

/** Turns corrections into actions, with those that have the same reason in one group. */
export function groupsOfActions(mends: readonly Mend[], targets: Targets): ActionGroup[] {
  return Array.from(
    groupBy(mends, (mend) => reasonFor(mend, targets.root)),
    ([reason, group]) => ({ reason, actions: sharedActions(group, targets) }),
  );
}
