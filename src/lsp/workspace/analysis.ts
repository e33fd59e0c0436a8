import { dirname } from "node:path";
import type { Dictionary } from "../../dictionary/dictionary.js";
import type { Compiled } from "../../emit/compile.js";
import { isCannotRun } from "../../findings/cannot-run.js";
import { finding, type Finding, type Staged } from "../../findings/finding.js";
import { lineSpan, type Source } from "../../findings/source.js";
import type { ReadSource } from "../../io/host.js";
import { realPath } from "../../io/links.js";
import { getOwn } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { readAsItIs } from "../../json/read.js";
import { applyBaseline } from "../../project/baseline/match.js";
import { readInput } from "../../project/config/inputs.js";
import { applySeverity } from "../../project/config/severity.js";
import { compileStage, mergeStage, readAll } from "../../project/pipeline/stages.js";
import {
  allOverlaysOf,
  CONFIG_NAMES,
  loadProject,
  type Project,
  type ProjectOptions,
} from "../../project/project.js";
import { Excerpts } from "./excerpt.js";
import { quickFindings } from "./quick-findings.js";
import type { Reads } from "./reads.js";

/** The size, in characters, from which a dictionary is too slow to compile whole at each edit. */
const LARGE_DICTIONARY = 100_000;

/** The file that defines a project: a config, or a dictionary that no config names. */
export interface Root {
  readonly path: string;
  readonly isConfig: boolean;
}

/** What the compiler makes of a project's dictionary, whatever errors that has. */
export interface Compilation {
  readonly sources: readonly Source[];
  readonly dictionary?: Dictionary;
  readonly compiled?: Compiled;
  readonly findings: readonly Finding[];
}

/** The dictionary's files, with the findings from reading them. `failures` say why any could not be read. */
interface Inputs extends Staged<readonly Source[]> {
  readonly failures: readonly Finding[];
}

export function loadRoot(
  { path, isConfig }: Root,
  options: ProjectOptions & { read: ReadSource },
): Promise<Project> {
  return isConfig
    ? loadProject({ ...options, cwd: dirname(path), config: path })
    : loadWithoutConfig(dirname(path), [path], options);
}

function loadWithoutConfig(
  cwd: string,
  dictionaries: string[],
  options: ProjectOptions & { read: ReadSource },
): Promise<Project> {
  const read: ReadSource = async (path) =>
    CONFIG_NAMES.some((name) => path.endsWith(name))
      ? { value: undefined, findings: [] }
      : options.read(path);
  return loadProject({ ...options, cwd, dictionaries, read });
}

/** Why a stage could not run. A cause that has no line of its own is shown at the top of the root's file. */
export async function findingsOfFailure(
  error: unknown,
  root: Root,
  read: ReadSource,
): Promise<readonly Finding[]> {
  if (!isCannotRun(error)) throw error;
  if (error.findings.length > 0) return error.findings;
  const source = (await read(root.path)).value ?? { path: root.path, text: "" };
  return [{ ...finding("config-invalid", lineSpan(source, 0), error.message), remedy: undefined }];
}

/** A project and its compiled results at one moment. It is replaced when a file that it read changes. */
export class Analysis {
  #files?: ReadonlySet<string>;
  #inputs?: Promise<Inputs>;
  #compilation?: Promise<Compilation>;
  #merged?: Promise<Spec | undefined>;

  private constructor(
    readonly root: Root,
    readonly reads: Reads,
    readonly project: Project,
    /** The config's errors. If there are any, `project` is the earlier one, or a guess at the config. */
    readonly configFaults: readonly Finding[],
  ) {}

  static async of(root: Root, reads: Reads, earlier?: Project): Promise<Analysis> {
    const { read } = reads;
    try {
      return new Analysis(root, reads, await loadRoot(root, { read }), []);
    } catch (error) {
      const faults = await findingsOfFailure(error, root, read);
      const { value: config } = await read(root.path);
      const named = [getOwn(config && readAsItIs(config).value?.root, "dictionary")].flat();
      const names = named.filter((name) => typeof name === "string");
      const bare = await loadWithoutConfig(dirname(root.path), names, { read });
      const project = earlier?.dictionaries.length ? { ...earlier, host: bare.host, findings: [] } : bare;
      return new Analysis(root, reads, project, faults);
    }
  }

  /** Whether this real path is the config, or a file that it names. */
  names(path: string): boolean {
    const { dictionaries, ruleset } = this.project;
    const overlays = allOverlaysOf(this.project);
    const named = [this.root, ...dictionaries, ...overlays, ...(ruleset ? [ruleset] : [])];
    return (this.#files ??= new Set(named.map((input) => realPath(input.path)))).has(path);
  }

  forgetLinks(): void {
    this.#files = undefined;
  }

  /** Whether the dictionary's files have been read, and not just the config. */
  get hasSources(): boolean {
    return this.#inputs !== undefined;
  }

  get sources(): Promise<readonly Source[]> {
    return (this.#inputs ??= this.#read()).then(({ value }) => value);
  }

  /** The dictionary's file at this real path. */
  async sourceAt(path: string): Promise<Source | undefined> {
    return (await this.sources).find((source) => realPath(source.path) === path);
  }

  get compilation(): Promise<Compilation> {
    return (this.#compilation ??= this.#compile());
  }

  /** The spec right after its overlays are applied, as far as errors allow. */
  get merged(): Promise<Spec | undefined> {
    return (this.#merged ??= this.#merge());
  }

  /**
   * Updates the findings after an edit by compiling only the rules around it. `carried` are the earlier
   * findings at their new places. Undefined unless the dictionary is large and only its text has changed.
   */
  async findingsAfter(
    earlier: Analysis,
    carried: readonly Finding[],
    excerpts: Excerpts,
  ): Promise<Finding[] | undefined> {
    const [before, now] = [await earlier.sources, await this.sources];
    const paths = now.map(({ path }) => path);
    const others = [...earlier.reads.stamps.keys()].filter((path) => !paths.includes(path));
    await Promise.allSettled(others.map(this.reads.read));
    const isOnlyEdited =
      others.every((path) => earlier.reads.stamps.get(path) === this.reads.stamps.get(path)) &&
      before.map(({ path }) => path).join() === paths.join();
    const size = now.reduce((sum, { text }) => sum + text.length, 0);
    if (this.#compilation || !isOnlyEdited || size < LARGE_DICTIONARY) return undefined;
    const quick = await quickFindings(excerpts, [before, now], this.project);
    return (
      quick && [
        ...carried.filter((found) => !quick.replaces(found)),
        ...(await this.#shown(quick.fresh)).value,
      ]
    );
  }

  /** Applies the config's severities and the baseline to findings. Also reports an unreadable baseline. */
  async #shown(all: readonly Finding[]): Promise<Staged<readonly Finding[]>> {
    const { project, root, reads } = this;
    const findings = applySeverity(all, project.config.severity);
    try {
      return {
        value: (await applyBaseline([{ findings, complete: false }], project)).findings,
        findings: [],
      };
    } catch (error) {
      return { value: findings, findings: await findingsOfFailure(error, root, reads.read) };
    }
  }

  async #read(): Promise<Inputs> {
    const { project, root, reads } = this;
    const sources: Source[] = [];
    const [notes, failures]: [Finding[], Finding[]] = [[], []];
    for (const input of project.dictionaries) {
      try {
        const { value, findings } = await readInput(input, project.host);
        if (value) sources.push(value);
        notes.push(...findings);
      } catch (error) {
        failures.push(...(await findingsOfFailure(error, root, reads.read)));
      }
    }
    return { value: sources, findings: notes, failures };
  }

  /** Compiles the dictionary without examples, which are slow and are left to the background build. */
  async #compile(): Promise<Compilation> {
    const { project } = this;
    const inputs = await (this.#inputs ??= this.#read());
    let dictionary: Dictionary | undefined;
    const onDictionary = (model: Dictionary): void => void (dictionary = model);
    const settings = { keepsGoing: true, skipsSampling: true, onDictionary };
    const compiled = await compileStage(inputs.value, project, settings);
    const shown = await this.#shown([...project.findings, ...inputs.findings, ...compiled.findings]);
    return {
      sources: inputs.value,
      dictionary,
      compiled: compiled.value,
      findings: [...this.configFaults, ...inputs.failures, ...shown.findings, ...shown.value],
    };
  }

  async #merge(): Promise<Spec | undefined> {
    const { project } = this;
    const { compiled } = await this.compilation;
    if (!compiled) return undefined;
    // An overlay that cannot be read is skipped. It is reported elsewhere, and the others should still apply.
    const each = project.overlays.map((input) => readAll([input], project).catch(() => undefined));
    const overlays = (await Promise.all(each)).flatMap((read) => read?.value ?? []);
    return (await mergeStage(compiled.spec, overlays, project, compiled.copiedSchemas)).value;
  }
}
