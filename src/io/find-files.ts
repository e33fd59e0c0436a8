import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { realPath, withinFolder } from "./links.js";

const SKIPPED_FOLDERS = new Set(["node_modules", ".git"]);
const FOLDERS_AT_ONCE = 16;

export interface FoundFiles {
  /** The files that were found, each under the real path of its folder. */
  readonly files: readonly string[];
  /** The real path of each folder that the search started in or reached by a link, with the path taken. */
  readonly entrances: ReadonlyMap<string, string>;
}

/** The files of these names at any depth, also through links. A folder that cannot be read holds none. */
export async function findFiles(folders: readonly string[], names: readonly string[]): Promise<FoundFiles> {
  const files: string[] = [];
  const entrances = new Map(folders.map((folder) => [realPath(folder), folder]));
  const tops = [...entrances.keys()];
  const waiting = [...entrances];
  const seen = new Set(tops);

  async function search([real, spelt]: [string, string]): Promise<void> {
    for (const entry of await readdir(real, { withFileTypes: true }).catch(() => [])) {
      const [path, isLink] = [join(real, entry.name), entry.isSymbolicLink()];
      if (names.includes(entry.name) && !entry.isDirectory()) files.push(path);
      if (SKIPPED_FOLDERS.has(entry.name) || !(isLink || entry.isDirectory())) continue;
      const target = isLink ? realPath(path) : path;
      // A link to a folder above the search is skipped, since it could take in the whole disk.
      if (seen.has(target) || (isLink && tops.some((top) => withinFolder(target, top)))) continue;
      seen.add(target);
      if (isLink) entrances.set(target, join(spelt, entry.name));
      waiting.push([target, join(spelt, entry.name)]);
    }
  }

  while (waiting.length > 0) await Promise.all(waiting.splice(-FOLDERS_AT_ONCE).map(search));
  return { files: files.sort(), entrances };
}
