import { dirname } from "node:path";
import type { Dictionary } from "../../dictionary/dictionary.js";
import { isCannotRun } from "../../findings/cannot-run.js";
import { finding, type Finding } from "../../findings/finding.js";
import { lineSpan, type Source } from "../../findings/source.js";
import type { ReadSource } from "../../io/host.js";
import { getOwn } from "../../json/json.js";
import { readAsItIs } from "../../json/read.js";
import { applyBaseline } from "../../project/baseline/match.js";
import { readInput } from "../../project/config/inputs.js";
import { applySeverity } from "../../project/config/severity.js";
import { compileStage } from "../../project/pipeline/stages.js";
import { CONFIG_NAMES, loadProject, type Project, type ProjectOptions } from "../../project/project.js";
import type { Reads } from "./reads.js";

/** What makes a project: a config, or a dictionary that no config names. */
export interface Root {
  readonly path: string;
  readonly isConfig: boolean;
}

/** What the compiler makes of a project's dictionary, whatever errors that has. */
export interface Compilation {
  readonly sources: readonly Source[];
  readonly dictionary?: Dictionary;
  readonly findings: readonly Finding[];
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

/** A project at one moment. It is replaced as soon as one of the files that it has read changes. */
export class Analysis {
  #compilation?: Promise<Compilation>;

  private constructor(
    readonly root: Root,
    readonly reads: Reads,
    readonly project: Project,
    /** If there are any, `project` stands in for what the config may mean. */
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

  holds(path: string): boolean {
    return this.project.dictionaries.some((input) => input.path === path);
  }

  get compilation(): Promise<Compilation> {
    return (this.#compilation ??= this.#compile());
  }

  /** Examples take most of a compile, and give only `no-example`, so they are left to the background. */
  async #compile(): Promise<Compilation> {
    const { project, root, reads } = this;
    const sources: Source[] = [];
    const stages = [project.findings];
    const failures = [this.configFaults];
    for (const input of project.dictionaries) {
      try {
        const { value, findings } = await readInput(input, project.host);
        if (value) sources.push(value);
        stages.push(findings);
      } catch (error) {
        failures.push(await findingsOfFailure(error, root, reads.read));
      }
    }
    let dictionary: Dictionary | undefined;
    const onDictionary = (model: Dictionary): void => void (dictionary = model);
    stages.push(
      (await compileStage(sources, project, { keepsGoing: true, skipsSampling: true, onDictionary }))
        .findings,
    );
    let findings: readonly Finding[] = applySeverity(stages.flat(), project.config.severity);
    try {
      ({ findings } = await applyBaseline([{ findings, complete: false }], project));
    } catch (error) {
      failures.push(await findingsOfFailure(error, root, reads.read));
    }
    return { sources, dictionary, findings: [...failures.flat(), ...findings] };
  }
}
