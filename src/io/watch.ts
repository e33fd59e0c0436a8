import { realpathSync, statSync, watch, type FSWatcher } from "node:fs";
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { ReadSource } from "./host.js";
import { readFromDisk } from "./read.js";

/** How long files must stay unchanged before a rebuild, since an editor saves in several steps. */
const SETTLE_MS = 15;
/** How often files are polled, for network and container mounts and missing folders, which send no event. */
const POLL_MS = 400;

/** Remembers the state of each file as a build reads it, the missing ones too, and waits for a change. */
export class InputWatcher {
  readonly #states = new Map<string, string>();

  readonly read: ReadSource = (path) => {
    // The state is taken before the read, so that a save during the build counts as a change.
    if (!this.#states.has(path)) this.#states.set(path, stateOf(path));
    return readFromDisk(path);
  };

  /** Resolves with the files that changed, once they have stopped changing, or soon after `stop`. */
  async changes(stop?: AbortSignal): Promise<string[]> {
    const paths = [...this.#states.keys()];
    const changed = (): string[] => paths.filter((path) => stateOf(path) !== this.#states.get(path));
    let wake = (): void => undefined;
    // Folders are watched, not files: a save by rename ends a file's watch.
    const watchers = [...new Set(paths.flatMap(foldersOf))].flatMap((folder) =>
      watchFolder(folder, () => wake()),
    );
    const timer = setInterval(() => wake(), POLL_MS);
    while (!stop?.aborted && changed().length === 0) await new Promise<void>((resolve) => (wake = resolve));
    clearInterval(timer);
    for (const watcher of watchers) watcher.close();

    const first = changed();
    let before: string;
    do {
      before = paths.map(stateOf).join();
      await setTimeout(SETTLE_MS);
    } while (paths.map(stateOf).join() !== before);
    return [...new Set([...first, ...changed()])];
  }
}

export function stateOf(path: string): string {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
  } catch {
    return "missing";
  }
}

function foldersOf(path: string): string[] {
  try {
    return [dirname(path), dirname(realpathSync(path))];
  } catch {
    return [dirname(path)];
  }
}

/** Watches a folder if that is possible. If not, polling finds the changes. */
function watchFolder(folder: string, onEvent: () => void): FSWatcher[] {
  try {
    return [watch(folder, onEvent).on("error", onEvent)];
  } catch {
    return [];
  }
}
