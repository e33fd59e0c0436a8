import { groupBy } from "../json/collections.js";
import { getOwn, listAt, textAt, textsAt, type JsonObject } from "../json/json.js";
import type { Operation } from "../spec/operations.js";
import type { Item, ItemOrFolder } from "./format.js";
import { stableId } from "./ids.js";
import { described } from "./text.js";

export type FolderStrategy = "none" | "tags" | "paths";

/** The folders that hold an operation, outermost first. One with several tags goes under the first alone. */
const FOLDERS_OF: Record<FolderStrategy, (operation: Operation) => string[]> = {
  none: () => [],
  tags: ({ node }) => textsAt(node, "tags").filter(Boolean).slice(0, 1),
  paths: ({ route }) => route.split("/").filter(Boolean),
};

/** Brings each folder's operations together. Folders stand in the order of their first requests. */
export function inFolderOrder(
  operations: readonly Operation[],
  strategy: FolderStrategy,
  depth = 0,
): Operation[] {
  const groups = groupBy(operations, (operation) => FOLDERS_OF[strategy](operation)[depth] ?? operation);
  return [...groups].flatMap(([key, group]) =>
    typeof key === "string" ? inFolderOrder(group, strategy, depth + 1) : group,
  );
}

/** Puts requests into folders in their order, so a folder may occur twice. `last` go into "Clean up". */
export function arrange(
  root: JsonObject,
  items: readonly (readonly [Operation, Item])[],
  {
    strategy,
    collectionName,
    last,
  }: { strategy: FolderStrategy; collectionName: string; last: ReadonlySet<Operation> },
): ItemOrFolder[] {
  const tags = strategy === "tags" ? listAt(root, "tags") : [];
  const descriptions = new Map(tags.map((tag) => [getOwn(tag, "name"), textAt(tag, "description")]));
  const top: ItemOrFolder[] = [];
  const ids = new Set<string>();
  for (const [operation, item] of items) {
    let [entries, id] = [top, collectionName];
    for (const name of last.has(operation) && strategy !== "none"
      ? ["Clean up"]
      : FOLDERS_OF[strategy](operation)) {
      id = stableId("folder", id, name);
      let folder = entries.at(-1);
      if (!folder || !("item" in folder) || folder.name !== name) {
        folder = {
          id: ids.has(id) ? stableId(id, item.id ?? "") : id,
          name,
          ...described(descriptions.get(name)),
          item: [],
        };
        entries.push(folder);
        ids.add(id);
      }
      entries = folder.item;
    }
    entries.push(item);
  }
  return top;
}
