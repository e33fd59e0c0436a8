// A generator makes a class of every component, also of one whose content was written out where it is used.
import { appendTo } from "../../json/collections.js";
import { getOwn, isContainer, type Json } from "../../json/json.js";
import { fromLocalRef } from "../../json/pointer.js";
import { componentOf } from "../../schema/parts.js";
import { isLocal, referencesOf, type Reference } from "../../spec/references.js";
import type { Provenance } from "./reshape.js";
import { isFromOverlay, type Workspace } from "./workspace.js";

/** The component schemas that each one refers to. Under no name are those that the rest of the spec does. */
export type SchemaUses = ReadonlyMap<string | undefined, readonly string[]>;

export function usesIn(references: readonly Reference[]): SchemaUses {
  const uses = new Map<string | undefined, string[]>();
  for (const { ref, path } of references) {
    const used = componentOf(fromLocalRef(ref) ?? []);
    if (used !== undefined) appendTo(uses, componentOf(path), used);
  }
  return uses;
}

/** These components, those that the rest of the spec refers to, and all that they lead to. */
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
 * The components that stay even if nothing comes to refer to them: those that an overlay has a part in, and those that
 * were never used, which are the user's to remove. Ask before reshaping, which copies overlays' parts into others.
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

/** Removes the components that nothing leads to, but for those that are `spared`. */
export function removeLeftovers({ root, schemas }: Workspace, spared: readonly string[]): void {
  const needed = reachedFrom(usesIn(referencesOf(root, isLocal)), spared);
  for (const name of Object.keys(schemas)) if (!needed.has(name)) Reflect.deleteProperty(schemas, name);
}
