import { messageOf } from "../findings/cannot-run.js";
import { findingKey, type Finding } from "../findings/finding.js";
import { joined } from "../findings/wording.js";
import { groupBy } from "../json/collections.js";
import { sourcesOf } from "../project/project.js";
import { Worker } from "./background/worker.js";
import { carryOver } from "./changes.js";
import type { ProjectFindings } from "./diagnostics.js";
import type { Analysis } from "./workspace/analysis.js";
import type { Documents } from "./workspace/documents.js";
import { Excerpts } from "./workspace/excerpt.js";
import type { Projects } from "./workspace/projects.js";
import { areCurrent, stampsOf, type Stamps } from "./workspace/reads.js";
import { asUnlisted } from "./workspace/unlisted.js";

/** How long to wait before compiling, so that edits that are already on their way can arrive. */
const GATHER_MS = 2;
/** A pause in typing, after which the background build starts. */
const PAUSE_MS = 200;
/** How often files are polled, since not every editor tells of those that change on disk. */
const POLL_MS = 500;
/** How long a background build of text that has since changed may go on. */
const PATIENCE_MS = 10_000;

/** A project with an open file. */
interface OpenProject {
  analysis: Analysis;
  compiled: readonly Finding[];
  readonly excerpts: Excerpts;
  /**
   * The findings that only the background build gives. They stay until the next one, so that they do not
   * flicker.
   */
  later: readonly Finding[];
  /** The state of the files that the background build read. */
  stamps?: Stamps;
}

export interface CheckerOutput {
  readonly publish: (projects: readonly ProjectFindings[]) => void;
  /** Shows a message that the user must see although it has no line. */
  readonly tell: (message: string) => void;
}

/** Keeps the open projects' findings up to date: the compiler's at once, and the others after a pause. */
export class Checker {
  isTrusted = false;
  readonly #open = new Map<string, OpenProject>();
  readonly #builder = new Worker("build");
  #configs = "";
  #checking = Promise.resolve();
  #gathering?: NodeJS.Timeout;
  #pausing?: NodeJS.Timeout;
  #building?: { readonly since: number; readonly stamps: Stamps; readonly stopping: AbortController };
  #hasToldOfScripts = false;
  #isStopped = false;

  constructor(
    private readonly documents: Documents,
    private readonly projects: Projects,
    private readonly output: CheckerOutput,
  ) {
    setInterval(() => this.#poll(), POLL_MS).unref();
  }

  /** Stops for good: nothing more is checked or published. */
  stop(): void {
    this.#isStopped = true;
    this.#building?.stopping.abort();
  }

  schedule(): void {
    clearTimeout(this.#pausing);
    this.#pausing = undefined;
    clearTimeout(this.#gathering);
    this.#gathering = setTimeout(() => void this.compileNow(), GATHER_MS);
  }

  /** Compiles at once, and resolves when the published findings are about the text as it is now. */
  compileNow(): Promise<void> {
    this.#inTurn(() => this.#compile());
    return this.#checking;
  }

  #inTurn(work: () => Promise<void>): void {
    this.#checking = this.#checking
      .then(() => (this.#isStopped ? undefined : work()))
      .catch((error: unknown) => this.#tellCrash(messageOf(error)));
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
    building.stopping.abort();
  }

  #configsInSight(): string {
    return this.projects.configs.aboveOpenFiles().join("\n");
  }

  async #compile(): Promise<void> {
    this.#configs = this.#configsInSight();
    const analyses = new Map(
      (await this.projects.ofOpenFiles()).map((analysis) => [analysis.root.path, analysis]),
    );
    for (const root of this.#open.keys()) if (!analyses.has(root)) this.#open.delete(root);
    for (const [root, analysis] of analyses) {
      const project = this.#open.get(root) ?? { analysis, compiled: [], later: [], excerpts: new Excerpts() };
      const earlier = this.#open.has(root) ? project.analysis : undefined;
      this.#open.set(root, Object.assign(project, { analysis }));
      if (project.stamps && !areCurrent(project.stamps, this.documents.open)) project.stamps = undefined;
      project.later = analysis.configFaults.length > 0 ? [] : await this.#carried(project.later, analysis);
      project.compiled = await this.#findingsOf(project, earlier).catch(
        (error: unknown) => (this.#tellCrash(messageOf(error)), []),
      );
    }
    this.#publish();
    this.#buildAfter(PAUSE_MS);
    // The project above each open one is kept too, since a dictionary that no config lists is compared with
    // it at each edit.
    const nearby = [...analyses.keys()].flatMap((root) => this.projects.configs.above(root).slice(0, 1));
    await this.projects.keepOnly(new Set([...analyses.keys(), ...nearby]));
  }

  /**
   * The compiler's findings for a project. After an edit of a large dictionary they come from an excerpt, and
   * stand until the background build reports.
   */
  async #findingsOf(
    { analysis, compiled, excerpts }: OpenProject,
    earlier?: Analysis,
  ): Promise<readonly Finding[]> {
    const { isConfig, path } = analysis.root;
    if (!isConfig) return asUnlisted(analysis, await this.projects.nearest(path));
    if (earlier === analysis) return compiled;
    const quick =
      earlier && analysis.configFaults.length === 0
        ? await analysis.findingsAfter(earlier, await this.#carried(compiled, analysis), excerpts)
        : undefined;
    return quick ?? (await analysis.compilation).findings;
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
    if (!project || this.#building || this.#isStopped) return;
    const { analysis } = project;
    // The known files' state is recorded now, in case the build never reports which ones it has read.
    const stamps = stampsOf(sourcesOf(analysis.project), this.documents.open);
    const stopping = new AbortController();
    this.#building = { since: Date.now(), stamps, stopping };
    const order = { root: analysis.root, open: this.documents.open, isTrusted: this.isTrusted };
    const report = await this.#builder.run(order, stopping.signal);
    this.#inTurn(async () => {
      this.#building = undefined;
      if (project.analysis === analysis && areCurrent(stamps, this.documents.open))
        project.compiled = await this.#findingsOf(project);
      if (!report && !stopping.signal.aborted) {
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

  /** Publishes the findings of each project that reads an open file, and of no other. */
  #publish(): void {
    if (this.#isStopped) return;
    const isShown = ({ analysis, stamps }: OpenProject): boolean =>
      [
        analysis.root.path,
        ...sourcesOf(analysis.project),
        ...(stamps?.keys() ?? []),
        ...analysis.reads.stamps.keys(),
      ].some((path) => this.documents.at(path));
    const shown = [...this.#open.values()].filter(isShown);
    this.output.publish(
      shown.map(({ analysis, compiled, later }) => ({ analysis, findings: [...compiled, ...later] })),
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
