// Removes the component schemas whose content was written out at every use, since a generator makes a class
// of each. If `paging` is only spread into query parameters, `components.schemas.paging` is removed.
import { appendTo } from "../../json/collections.js";
import { getOwn, isContainer, type Json } from "../../json/json.js";
import { fromLocalRef } from "../../json/pointer.js";
import { componentOf } from "../../schema/parts.js";
import { isLocal, referencesOf, type Reference } from "../../spec/references.js";
import type { Provenance } from "./reshape.js";
import { isFromOverlay, type Workspace } from "./workspace.js";

/** The component schemas that each one refers to. The key `undefined` stands for the rest of the spec. */
export type SchemaUses = ReadonlyMap<string | undefined, readonly string[]>;

export function usesIn(references: readonly Reference[]): SchemaUses {
  const uses = new Map<string | undefined, string[]>();
  for (const { ref, path } of references) {
    const used = componentOf(fromLocalRef(ref) ?? []);
    if (used !== undefined) appendTo(uses, componentOf(path), used);
  }
  return uses;
}

/** The components in `starts`, those used outside `components.schemas`, and all that these lead to. */
export function reachedFrom(uses: SchemaUses, starts: Iterable<string>): Set<string> {
  const found = new Set([...starts, ...(uses.get(undefined) ?? [])]);
  for (const name of found) for (const used of uses.get(name) ?? []) found.add(used);
  return found;
}

function hasOverlayPart(workspace: Workspace, parent: Json, key: string): boolean {
  if (!isContainer(parent)) return false;
  if (isFromOverlay(workspace, parent, key)) return true;
  const node = getOwn(parent, key);
  return isContainer(node) && Object.keys(node).some((inner) => hasOverlayPart(workspace, node, inner));
}

/**
 * The components to keep even if nothing refers to them: those that an overlay changed, and those that were
 * never used, which are the user's to remove. Call it before reshaping, which copies overlays' parts into
 * others.
 */
export function sparedComponents(
  workspace: Workspace,
  uses: SchemaUses,
  { copiedSchemas, hasOverlays }: Provenance,
): string[] {
  const used = reachedFrom(uses, copiedSchemas);
  return Object.keys(workspace.schemas).filter(
    (name) => !used.has(name) || (hasOverlays && hasOverlayPart(workspace, workspace.schemas, name)),
  );
}

/** Removes the component schemas that nothing refers to, except those that are `spared` and what they use. */
export function removeLeftovers({ root, schemas }: Workspace, spared: readonly string[]): void {
  const needed = reachedFrom(usesIn(referencesOf(root, isLocal)), spared);
  for (const name of Object.keys(schemas)) if (!needed.has(name)) Reflect.deleteProperty(schemas, name);
}
