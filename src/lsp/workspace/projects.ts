import { Analysis, type Root } from "./analysis.js";
import type { Configs } from "./configs.js";
import type { Documents } from "./documents.js";
import { areCurrent, Reads } from "./reads.js";

/** Finds the projects of a file, and keeps the analysis of each for as long as it is true. */
export class Projects {
  readonly #analyses = new Map<string, Promise<Analysis>>();

  constructor(
    private readonly documents: Documents,
    readonly configs: Configs,
  ) {}

  /** Every project that has a config. Only the configs are read for this. */
  withConfigs(): Promise<Analysis[]> {
    return Promise.all(this.configs.all().map((path) => this.#current({ path, isConfig: true })));
  }

  /**
   * The projects whose configs name a file, the nearest first. A dictionary that none names is a project
   * alone, and any other file goes with the nearest project, which may read it. `path` is a real path.
   */
  async of(path: string, known?: readonly Analysis[]): Promise<Analysis[]> {
    const above = this.configs.above(path);
    const rank = ({ root }: Analysis): number => [...above, root.path].indexOf(root.path);
    const naming = (all: readonly Analysis[]): Analysis[] =>
      all.filter((analysis) => analysis.names(path)).sort((a, b) => rank(a) - rank(b));
    const named = naming(known ?? (await this.withConfigs()));
    if (named.length > 0) return named;
    if (!this.documents.open.get(path)?.isDictionary) return [(await this.nearest(path)) ?? []].flat();
    await this.configs.searched;
    const foundLate = naming(await this.withConfigs());
    return foundLate.length > 0 ? foundLate : [await this.#current({ path, isConfig: false })];
  }

  /** The project of the nearest config above a real path, whatever that config names. */
  async nearest(path: string): Promise<Analysis | undefined> {
    const [config] = this.configs.above(path);
    return config === undefined ? undefined : this.#current({ path: config, isConfig: true });
  }

  async ofOpenFiles(): Promise<Analysis[]> {
    const known = await this.withConfigs();
    const open = new Map<string, Analysis>();
    for (const path of [...this.documents.open.keys()])
      for (const analysis of await this.of(path, known)) open.set(analysis.root.path, analysis);
    return [...open.values()];
  }

  /** Frees the cached dictionaries of all projects but those with these roots. */
  async keepOnly(roots: ReadonlySet<string>): Promise<void> {
    for (const [path, analysis] of this.#analyses)
      if (!roots.has(path) && (await analysis.catch(() => undefined))?.hasSources !== false)
        this.#analyses.delete(path);
  }

  /** Drops the cached real paths, since a link may have been made or changed since the configs were read. */
  followLinksAgain(): void {
    for (const analysis of this.#analyses.values())
      analysis.then(
        (one) => one.forgetLinks(),
        () => undefined,
      );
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
