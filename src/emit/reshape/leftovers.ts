// A generator makes a class of every component, also of one whose content was written out where it is used.
import { appendTo } from "../../json/collections.js";
import { getOwn, isContainer, type Json } from "../../json/json.js";
import { fromLocalRef } from "../../json/pointer.js";
import { componentOf } from "../../schema/parts.js";
import { isLocal, referencesOf, type Reference } from "../../spec/references.js";
import { isCompiled, type Workspace } from "./workspace.js";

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
function reached(uses: SchemaUses, starts: Iterable<string>): Set<string> {
  const found = new Set([...starts, ...(uses.get(undefined) ?? [])]);
  for (const name of found) for (const used of uses.get(name) ?? []) found.add(used);
  return found;
}

function hasOverlayPart(workspace: Workspace, parent: Json, key: string): boolean {
  if (!isContainer(parent)) return false;
  if (workspace.origins.own(parent, key) && !isCompiled(workspace, parent, key)) return true;
  const node = getOwn(parent, key);
  return isContainer(node) && Object.keys(node).some((inner) => hasOverlayPart(workspace, node, inner));
}

/** The components that are neither reached nor `copied`. They are the user's to remove, and lint says so. */
export function neverUsed({ schemas }: Workspace, uses: SchemaUses, copied: ReadonlySet<string>): string[] {
  const used = reached(uses, copied);
  return Object.keys(schemas).filter((name) => !used.has(name));
}

/** Removes the components that nothing leads to, but for those that are `spared` or that an overlay has a part in. */
export function removeLeftovers(workspace: Workspace, spared: readonly string[]): void {
  const { root, schemas } = workspace;
  const uses = usesIn(referencesOf(root, isLocal));
  const needed = reached(uses, spared);
  const idle = Object.keys(schemas).filter((name) => !needed.has(name));
  const kept = reached(
    uses,
    idle.filter((name) => hasOverlayPart(workspace, schemas, name)),
  );
  for (const name of idle) if (!kept.has(name)) Reflect.deleteProperty(schemas, name);
}
