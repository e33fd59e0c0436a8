import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { findFiles } from "../../io/find-files.js";
import { withRealFolder } from "../../io/links.js";
import { isRegularFile } from "../../io/read.js";
import { CONFIG_NAMES } from "../../project/project.js";
import type { Documents } from "./documents.js";

/** How long to wait for the search for configs, since the workspace may be a whole home folder. */
const LONGEST_WAIT_MS = 1000;

/**
 * Finds the config files: anywhere in the workspace's folders, and above each open file. Links in a config's
 * folder path are followed, as they are for a command that is run there.
 */
export class Configs {
  folders: readonly string[] = [];
  /** Resolves when the last search is done, or has taken too long to wait for. */
  searched = Promise.resolve();
  #foldersWithOne: readonly string[] = [];
  #running = Promise.resolve();
  #next?: Promise<void>;

  constructor(
    private readonly documents: Documents,
    private readonly onSearched: () => void,
  ) {}

  /** Resolves once a search that began after this call is done. */
  search(): Promise<void> {
    this.#running = this.#next ??= this.#running.then(async () => {
      this.#next = undefined;
      const { files, entrances } = await findFiles(this.folders, CONFIG_NAMES);
      this.#foldersWithOne = files.map(dirname);
      this.documents.entrances = entrances;
      this.onSearched();
    });
    this.searched = Promise.race([this.#running, setTimeout(LONGEST_WAIT_MS, undefined, { ref: false })]);
    return this.#running;
  }

  /** The paths of all known configs, with those above the open files first. */
  all(): string[] {
    return this.#in([...this.#foldersAboveOpenFiles(), ...this.#foldersWithOne]);
  }

  aboveOpenFiles(): string[] {
    return this.#in(this.#foldersAboveOpenFiles());
  }

  /** The configs in the folders above a real path, the nearest first. */
  above(path: string): string[] {
    const spellings = [...this.documents.buffers].flatMap(([spelt, open]) =>
      open.path === path ? spelt : [],
    );
    return this.#in([...spellings.map(withRealFolder), path, ...spellings].flatMap(foldersAbove));
  }

  #foldersAboveOpenFiles(): string[] {
    return [...this.documents.buffers].flatMap(([spelt, { path }]) => [path, spelt]).flatMap(foldersAbove);
  }

  /** The config in each of these folders. A `.yml` one counts only if the folder has no `.yaml` one. */
  #in(folders: readonly string[]): string[] {
    const exists = (path: string): boolean => this.documents.open.has(path) || isRegularFile(path);
    const configs = [...new Set(folders)].flatMap(
      (folder) => CONFIG_NAMES.map((name) => join(folder, name)).find(exists) ?? [],
    );
    return [...new Set(configs.map(withRealFolder))];
  }
}

function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let folder = dirname(path); !folders.includes(folder); folder = dirname(folder)) folders.push(folder);
  return folders;
}
