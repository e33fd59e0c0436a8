import { dirname, join, resolve } from "node:path";
import { glob } from "tinyglobby";
import { isRegularFile } from "../../io/read.js";
import { CONFIG_NAMES } from "../../project/project.js";
import { Analysis, type Root } from "./analysis.js";
import type { Documents } from "./documents.js";
import { areCurrent, Reads } from "./reads.js";

const DEEPEST_CONFIG = 5;

/** Finds the project of a file, and keeps its analysis for as long as that is true. */
export class Projects {
  readonly #analyses = new Map<string, Promise<Analysis>>();
  #folders: readonly string[] = [];
  /** The configs in the workspace's folders. One of them may name a file that lies outside its own folder. */
  #configs: readonly string[] = [];

  constructor(private readonly documents: Documents) {}

  async findConfigs(folders = this.#folders): Promise<void> {
    this.#folders = folders;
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
    const configs = this.#configsFor(path);
    for (const config of configs) {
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
    const all = await Promise.all(
      this.#configsFor(path).map((config) => this.#current({ path: config, isConfig: true })),
    );
    return all.filter((analysis) => analysis.holds(path));
  }

  /** Lets go of the models of the projects that are no longer open. */
  keepOnly(roots: ReadonlySet<string>): void {
    for (const path of this.#analyses.keys()) if (!roots.has(path)) this.#analyses.delete(path);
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

  #configsFor(path: string): string[] {
    return [
      ...new Set([...this.configsAbove(path), ...this.#configs.filter((config) => this.#exists(config))]),
    ];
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
    return analysis;
  }
}
