import { getOwn, listAt, textAt, textsAt, type JsonObject } from "../json/json.js";
import type { Operation } from "../spec/operations.js";
import type { Folder, Item, ItemOrFolder } from "./format.js";
import { stableId } from "./ids.js";
import { described } from "./text.js";

export type FolderStrategy = "none" | "tags" | "paths";

/** The folders that hold an operation, outermost first. One with several tags goes under the first alone. */
const FOLDERS_OF: Record<FolderStrategy, (operation: Operation) => string[]> = {
  none: () => [],
  tags: ({ node }) => textsAt(node, "tags").filter(Boolean).slice(0, 1),
  paths: ({ route }) => route.split("/").filter(Boolean),
};

/** Folders stand in the order of their first requests. */
export function arrange(
  root: JsonObject,
  items: ReadonlyMap<Operation, Item>,
  strategy: FolderStrategy,
  collectionName: string,
): ItemOrFolder[] {
  const tags = strategy === "tags" ? listAt(root, "tags") : [];
  const descriptions = new Map(tags.map((tag) => [getOwn(tag, "name"), textAt(tag, "description")]));
  const top: ItemOrFolder[] = [];
  const folders = new Map<string, Folder>();
  for (const [operation, item] of items) {
    let [entries, id] = [top, collectionName];
    for (const name of FOLDERS_OF[strategy](operation)) {
      id = stableId("folder", id, name);
      const folder = folders.get(id) ?? { id, name, ...described(descriptions.get(name)), item: [] };
      if (!folders.has(id)) entries.push(folder);
      folders.set(id, folder);
      entries = folder.item;
    }
    entries.push(item);
  }
  return top;
}
