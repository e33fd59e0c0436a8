import { messageOf } from "../findings/cannot-run.js";
import { findingKey, type Finding } from "../findings/finding.js";
import { joined } from "../findings/wording.js";
import { groupBy } from "../json/collections.js";
import { sourcesOf } from "../project/project.js";
import { Builder } from "./background/builder.js";
import { carryOver } from "./changes.js";
import type { Analysis } from "./workspace/analysis.js";
import type { Documents } from "./workspace/documents.js";
import type { Projects } from "./workspace/projects.js";
import { areCurrent, stampsOf, type Stamps } from "./workspace/reads.js";

/** Lets the edits that are already on their way arrive. */
const GATHER_MS = 2;
/** A pause in typing, after which the background build starts. */
const PAUSE_MS = 200;
/** Not every editor tells of files that change on disk. */
const POLL_MS = 500;
/** How long a background build of text that has since changed may go on. */
const PATIENCE_MS = 10_000;

/** A project with an open file. */
interface OpenProject {
  analysis: Analysis;
  compiled: readonly Finding[];
  /** What only the background build found. It stays until the next one, so that it does not flicker. */
  later: readonly Finding[];
  /** What that build read. */
  stamps?: Stamps;
}

export interface CheckerOutput {
  readonly publish: (findings: readonly Finding[]) => void;
  /** For what the user must know, though it has no line. */
  readonly tell: (message: string) => void;
}

/** Keeps the findings of the open projects up to date: the compiler's at once, and the later stages' after a pause. */
export class Checker {
  isTrusted = false;
  readonly #open = new Map<string, OpenProject>();
  readonly #builder = new Builder();
  #configs = "";
  #checking = Promise.resolve();
  #gathering?: NodeJS.Timeout;
  #pausing?: NodeJS.Timeout;
  #building?: { readonly since: number; readonly stamps: Stamps; isStopped: boolean };
  #hasToldOfScripts = false;

  constructor(
    private readonly documents: Documents,
    private readonly projects: Projects,
    private readonly output: CheckerOutput,
  ) {
    setInterval(() => this.#poll(), POLL_MS).unref();
  }

  schedule(): void {
    clearTimeout(this.#pausing);
    this.#pausing = undefined;
    clearTimeout(this.#gathering);
    this.#gathering = setTimeout(() => void this.compileNow(), GATHER_MS);
  }

  /** Resolves once what is published is about the text as it is now. */
  compileNow(): Promise<void> {
    this.#inTurn(() => this.#compile());
    return this.#checking;
  }

  #inTurn(work: () => Promise<void>): void {
    this.#checking = this.#checking.then(work).catch((error: unknown) => this.#tellCrash(messageOf(error)));
  }

  #poll(): void {
    const isStale = ({ analysis, stamps }: OpenProject): boolean =>
      !areCurrent(analysis.reads.stamps, this.documents.open) ||
      (stamps !== undefined && !areCurrent(stamps, this.documents.open));
    if (this.#configs !== this.#configsInSight() || [...this.#open.values()].some(isStale)) this.schedule();
    const building = this.#building;
    if (
      !building ||
      Date.now() - building.since < PATIENCE_MS ||
      areCurrent(building.stamps, this.documents.open)
    )
      return;
    building.isStopped = true;
    this.#builder.stop();
  }

  #configsInSight(): string {
    return [...this.documents.open.keys()].flatMap((path) => this.projects.configsAbove(path)).join("\n");
  }

  async #compile(): Promise<void> {
    this.#configs = this.#configsInSight();
    const analyses = new Map<string, Analysis>();
    for (const path of this.documents.open.keys()) {
      const analysis = await this.projects.of(path);
      if (analysis) analyses.set(analysis.root.path, analysis);
    }
    this.projects.dropUnused();
    for (const root of this.#open.keys()) if (!analyses.has(root)) this.#open.delete(root);
    for (const [root, analysis] of analyses) {
      const project = this.#open.get(root) ?? { analysis, compiled: [], later: [] };
      this.#open.set(root, Object.assign(project, { analysis }));
      if (project.stamps && !areCurrent(project.stamps, this.documents.open)) project.stamps = undefined;
      project.later = analysis.configFaults.length > 0 ? [] : await this.#carried(project.later, analysis);
      project.compiled = await analysis.compilation.then(
        ({ findings }) => findings,
        (error: unknown) => (this.#tellCrash(messageOf(error)), []),
      );
    }
    this.#publish();
    this.#buildAfter(PAUSE_MS);
  }

  #buildAfter(milliseconds: number): void {
    this.#pausing ??= setTimeout(() => {
      this.#pausing = undefined;
      void this.#buildNext();
    }, milliseconds);
  }

  async #carried(findings: readonly Finding[], { reads }: Analysis): Promise<Finding[]> {
    const carried: (readonly Finding[])[] = [];
    for (const [source, own] of groupBy(findings, ({ span }) => span.source)) {
      const { value: now } = await reads.read(source.path);
      carried.push(now ? carryOver(own, source, now) : own);
    }
    return carried.flat();
  }

  async #buildNext(): Promise<void> {
    const project = [...this.#open.values()].find(
      ({ stamps, analysis }) => !stamps && analysis.configFaults.length === 0,
    );
    if (!project || this.#building) return;
    const { analysis } = project;
    // What the build is known to read, for when it never says.
    const stamps = stampsOf(sourcesOf(analysis.project), this.documents.open);
    const building = (this.#building = { since: Date.now(), stamps, isStopped: false });
    const report = await this.#builder.build({
      root: analysis.root,
      open: this.documents.open,
      isTrusted: this.isTrusted,
    });
    this.#inTurn(async () => {
      this.#building = undefined;
      if (!report && !building.isStopped) {
        this.output.tell("Lint ended before it was done, most likely in a script of the ruleset.");
        Object.assign(project, { later: [], stamps });
      } else if (report && project.analysis === analysis && areCurrent(report.stamps, this.documents.open)) {
        const known = new Set(project.compiled.map(findingKey));
        project.later = report.findings.filter((found) => !known.has(findingKey(found)));
        project.stamps = report.stamps;
        if (report.crash) this.#tellCrash(report.crash);
        this.#tellSkipped(report.skipped);
      }
      if (project.stamps) this.#publish();
      this.#buildAfter(project.stamps ? 0 : PAUSE_MS);
    });
  }

  /** A project is found for any file near its config, but shown only while a file that it reads is open. */
  #publish(): void {
    const isShown = ({ analysis, stamps }: OpenProject): boolean =>
      [...sourcesOf(analysis.project), ...(stamps?.keys() ?? []), ...analysis.reads.stamps.keys()].some(
        (path) => this.documents.open.has(path),
      );
    this.output.publish(
      [...this.#open.values()].filter(isShown).flatMap(({ compiled, later }) => [...compiled, ...later]),
    );
  }

  #tellSkipped(places: readonly string[]): void {
    if (places.length === 0 || this.#hasToldOfScripts) return;
    this.#hasToldOfScripts = true;
    const listed = joined([...new Set(places)], "and", 3);
    this.output.tell(
      `This workspace is not trusted, so lint passes over the scripts at ${listed}. Trust the workspace to run them.`,
    );
  }

  #tellCrash(cause: string): void {
    this.output.tell(`Internal error, so some findings are missing: ${cause}. Please report it.`);
  }
}
