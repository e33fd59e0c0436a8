import { dirname, join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { glob } from "tinyglobby";
import { isRegularFile } from "../../io/read.js";
import { CONFIG_NAMES } from "../../project/project.js";
import { Analysis, type Root } from "./analysis.js";
import type { Documents } from "./documents.js";
import { areCurrent, Reads } from "./reads.js";

const DEEPEST_CONFIG = 5;
/** The workspace may be a whole home folder. */
const LONGEST_WAIT_MS = 1000;

/** Finds the project of a file, and keeps its analysis for as long as that is true. */
export class Projects {
  readonly #analyses = new Map<string, Promise<Analysis>>();
  #folders: readonly string[] = [];
  /** The configs in the workspace's folders. One of them may name a file that lies outside its own folder. */
  #configs: readonly string[] = [];
  #searched = Promise.resolve();
  readonly #consulted = new Set<string>();

  constructor(private readonly documents: Documents) {}

  findConfigs(folders = this.#folders): Promise<void> {
    this.#folders = folders;
    const search = this.#search(folders);
    this.#searched = Promise.race([search, setTimeout(LONGEST_WAIT_MS, undefined, { ref: false })]);
    return search;
  }

  async #search(folders: readonly string[]): Promise<void> {
    const patterns = CONFIG_NAMES.map((name) => `**/${name}`);
    const options = {
      absolute: true,
      deep: DEEPEST_CONFIG,
      ignore: ["**/node_modules"],
      followSymbolicLinks: false,
    };
    const found = await Promise.all(
      folders.map((cwd) => glob(patterns, { ...options, cwd }).catch(() => [])),
    );
    this.#configs = found
      .flat()
      .map((path) => resolve(path))
      .sort();
  }

  /** The nearest project that names a dictionary, else the file alone. For any other file, the nearest project. */
  async of(path: string): Promise<Analysis | undefined> {
    for await (const config of this.#configsFor(path)) {
      const analysis = await this.#current({ path: config, isConfig: true });
      const { overlays, ruleset } = analysis.project;
      if (
        config === path ||
        analysis.holds(path) ||
        [...overlays, ruleset].some((input) => input?.path === path)
      )
        return analysis;
    }
    if (this.documents.open.get(path)?.isDictionary) return this.#current({ path, isConfig: false });
    const [nearest] = this.configsAbove(path);
    return nearest === undefined ? undefined : this.#current({ path: nearest, isConfig: true });
  }

  /** Every project with a config that names this dictionary. */
  async holding(path: string): Promise<Analysis[]> {
    const all: Analysis[] = [];
    for await (const config of this.#configsFor(path))
      all.push(await this.#current({ path: config, isConfig: true }));
    return all.filter((analysis) => analysis.holds(path));
  }

  /** Lets go of the projects that nothing has asked about since the last call. */
  dropUnused(): void {
    for (const path of this.#analyses.keys()) if (!this.#consulted.has(path)) this.#analyses.delete(path);
    this.#consulted.clear();
  }

  /** Nearest first. */
  configsAbove(path: string): string[] {
    const folders: string[] = [];
    for (let folder = dirname(path); !folders.includes(folder); folder = dirname(folder))
      folders.push(folder);
    return folders.flatMap(
      (folder) => CONFIG_NAMES.map((name) => join(folder, name)).find((config) => this.#exists(config)) ?? [],
    );
  }

  async *#configsFor(path: string): AsyncGenerator<string> {
    const above = this.configsAbove(path);
    yield* above;
    await this.#searched;
    yield* this.#configs.filter((config) => !above.includes(config) && this.#exists(config));
  }

  #exists(path: string): boolean {
    return this.documents.open.has(path) || isRegularFile(path);
  }

  #current(root: Root): Promise<Analysis> {
    const renew = (known?: Analysis): Analysis | Promise<Analysis> =>
      known && areCurrent(known.reads.stamps, this.documents.open)
        ? known
        : Analysis.of(root, new Reads(this.documents.open), known?.project);
    const analysis = Promise.resolve(this.#analyses.get(root.path)).then(renew, () => renew());
    this.#analyses.set(root.path, analysis);
    this.#consulted.add(root.path);
    return analysis;
  }
}
