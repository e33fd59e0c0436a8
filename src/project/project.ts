import { dirname, join, resolve } from "node:path";
import { CannotRun } from "../findings/cannot-run.js";
import type { Finding, Staged } from "../findings/finding.js";
import { didYouMean } from "../findings/nearest.js";
import { isUrl, type Span } from "../findings/source.js";
import { joined, quoted } from "../findings/wording.js";
import { createHost, type Host, type ReadSource } from "../io/host.js";
import { readFromDisk } from "../io/read.js";
import type { Path } from "../json/pointer.js";
import { RECOMMENDED_NAME, RULESET_NAMES } from "../lint/ruleset-names.js";
import { OPENAPI_3, type OutputVersion } from "../spec/version.js";
import {
  parseConfig,
  refuseMisspeltCodes,
  type Config,
  type EditionConfig,
  type TracedConfig,
} from "./config/config.js";
import { DEFAULT_OUTPUT, outputOfEdition } from "./config/editions.js";
import { overlayInput, readInput, withAuthOverlay, type Input } from "./config/inputs.js";
import { findRuleset } from "./config/ruleset.js";

export const CONFIG_NAME = "ebnf-openapi.yaml";
export const CONFIG_NAMES = [CONFIG_NAME, "ebnf-openapi.yml"] as const;
export const BASELINE_NAME = "ebnf-openapi.baseline.yaml";

/**
 * The options of `loadProject`, named as a command's flags are. Each overrides the config, and its paths
 * start from `cwd`.
 */
export interface ProjectOptions {
  readonly cwd?: string;
  readonly config?: string;
  readonly dictionaries?: readonly string[];
  readonly overlay?: readonly string[];
  readonly authOverlay?: string;
  readonly openapi?: OutputVersion;
  readonly ruleset?: string;
  readonly allowRemote?: boolean;
  /** The name of one of the config's editions, to load in place of the project itself. */
  readonly edition?: string;
  /** Reads every file, the config too. By default files come from the disk. */
  readonly read?: ReadSource;
  readonly skipScript?: Host["skipScript"];
}

/** What the config and the flags ask for, with absolute paths. Only the config has been read. */
export interface Project {
  readonly cwd: string;
  /** The config's folder or, with no config, the working directory. */
  readonly folder: string;
  /** The config's content. Empty where there is no config file. */
  readonly config: Config;
  readonly traced?: TracedConfig;
  readonly dictionaries: readonly Input[];
  readonly overlays: readonly Input[];
  /** The ruleset that a flag or the config names. Its path may be a URL, or the shipped ruleset's name. */
  readonly ruleset?: Input;
  /** The configured output, whatever `-o` says. */
  readonly output: string;
  readonly version: OutputVersion;
  readonly host: Host;
  /** Every file that has been read so far. */
  readonly filesRead: ReadonlySet<string>;
  /** Notes on the config file. */
  readonly findings: readonly Finding[];
  /** Whether a flag has chosen the OpenAPI version, which then holds for every edition. */
  readonly hasVersionFlag: boolean;
  /**
   * Set if this is an edition. `output`, `overlays`, `version` and the Postman settings are then the
   * edition's.
   */
  readonly edition?: EditionConfig & { readonly name: string; readonly project: Project };
}

export async function loadProject(options: ProjectOptions = {}): Promise<Project> {
  const cwd = resolve(options.cwd ?? "");
  const filesRead = new Set<string>();
  const read: ReadSource = async (path) => {
    const result = await (options.read ?? readFromDisk)(path);
    if (result.value) filesRead.add(path);
    return result;
  };
  const host = { ...createHost(read, options.allowRemote), skipScript: options.skipScript };
  const { value: traced, findings } = await readConfig(cwd, options.config, host);
  const config: Config = traced?.root ?? {};
  const folder = traced ? dirname(traced.origins.root.source.path) : cwd;

  /** The files that a flag names or, without the flag, those under the config's key. */
  const named = (
    flag: readonly string[] | undefined,
    key: "dictionary" | "overlays" | "ruleset",
    toInput: ToInput,
  ): Input[] => {
    if (flag) return flag.map((name) => toInput(name, cwd));
    const at = (path: Path): Span | undefined => traced?.origins.at(traced.root, path);
    return [config[key] ?? []].flat().map((name, index) => toInput(name, folder, at([key, index])));
  };
  const dictionaries = named(
    options.dictionaries?.length ? options.dictionaries : undefined,
    "dictionary",
    dictionaryInput,
  );
  const overlays = named(options.overlay, "overlays", overlayInput);
  const project: Project = {
    cwd,
    folder,
    config,
    traced,
    dictionaries: [...new Map(dictionaries.map((input) => [input.path, input])).values()],
    overlays: options.authOverlay
      ? withAuthOverlay(overlays, overlayInput(options.authOverlay, cwd))
      : overlays,
    ruleset: named(options.ruleset === undefined ? undefined : [options.ruleset], "ruleset", rulesetInput)[0],
    output: resolve(folder, config.output ?? DEFAULT_OUTPUT),
    version: options.openapi ?? outputVersionOf(config) ?? "3.0",
    hasVersionFlag: options.openapi !== undefined,
    host,
    filesRead,
    findings,
  };
  if (traced) await refuseMisspeltCodes(traced, async () => (await findRuleset(project)) !== undefined);
  // This call is only a check: it throws if an edition misspells the name of a shipped overlay.
  editionsOf(project);
  return options.edition === undefined ? project : editionOf(project, options.edition);
}

function outputVersionOf({ openapi }: Pick<Config, "openapi">): OutputVersion | undefined {
  return OPENAPI_3.find((version) => String(openapi).startsWith(version));
}

function editionOf(project: Project, name: string): Project {
  const { config, folder, traced } = project;
  const names = Object.keys(config.editions ?? {});
  const own = names.includes(name) ? config.editions?.[name] : undefined;
  if (!own) {
    const help =
      didYouMean(name, names) ??
      (names.length > 0 ? `It has ${joined(names.map(quoted), "and")}.` : "List it under `editions`.");
    throw new CannotRun(`The config has no edition \`${name}\`. ${help}`);
  }
  const overlays = (own.overlays ?? []).map((overlay, index) =>
    overlayInput(overlay, folder, traced?.origins.at(traced.root, ["editions", name, "overlays", index])),
  );
  return {
    ...project,
    edition: { ...own, name, project },
    config: { ...config, postman: { ...config.postman, name: undefined, ...own.postman } },
    overlays: [...project.overlays, ...overlays],
    output: resolve(folder, outputOfEdition(name, own, project.output)),
    version: (project.hasVersionFlag ? undefined : outputVersionOf(own)) ?? project.version,
  };
}

/** Each edition of the project. Given an edition, it returns all editions of that one's project. */
export function editionsOf(given: Project): Project[] {
  const project = given.edition?.project ?? given;
  return Object.keys(project.config.editions ?? {}).map((name) => editionOf(project, name));
}

/** The project's overlays, and then those of its editions. */
export function allOverlaysOf(project: Project): Input[] {
  const all = [project, ...editionsOf(project)].flatMap(({ overlays }) => overlays);
  return [...new Map(all.map((input) => [input.path, input])).values()];
}

/** The files that the project is known to be made of, read or not. */
export function sourcesOf(project: Project): string[] {
  const { filesRead, dictionaries, ruleset, folder } = project;
  const named = [...dictionaries, ...allOverlaysOf(project), ...(ruleset ? [ruleset] : [])].map(
    ({ path }) => path,
  );
  const conventional = [CONFIG_NAME, BASELINE_NAME, ...RULESET_NAMES].map((name) => join(folder, name));
  return [...filesRead, ...named, ...conventional];
}

/** Why a project has no dictionary, and what to do. */
export function noDictionary({ traced, folder, host }: Project): string {
  if (traced) return "The config names no dictionary. Add `dictionary: FILE` to it.";
  if (host.namesIn(folder).includes(CONFIG_NAME))
    return `${CONFIG_NAME} is in the working tree, but not in what is read from git. Add it with git add.`;
  return `No dictionary is named, and there is no ${CONFIG_NAME} here. Name a dictionary, or run \`ebnf-openapi init\`.`;
}

type ToInput = (name: string, folder: string, namedAt?: Span) => Input;

const dictionaryInput: ToInput = (name, folder, namedAt) => ({
  path: resolve(folder, name),
  role: "dictionary",
  namedAt,
});

const rulesetInput: ToInput = (name, folder, namedAt) => ({
  path: isUrl(name) || name === RECOMMENDED_NAME ? name : resolve(folder, name),
  role: "ruleset",
  namedAt,
});

async function readConfig(
  cwd: string,
  name: string | undefined,
  host: Host,
): Promise<Staged<TracedConfig | undefined>> {
  let file: Awaited<ReturnType<ReadSource>>;
  if (name === undefined) {
    file = await host.read(join(cwd, CONFIG_NAME));
    // The `.yml` spelling is read too, or a build would ignore that config in silence.
    if (!file.value && file.findings.length === 0) file = await host.read(join(cwd, CONFIG_NAMES[1]));
  } else {
    file = await readInput({ path: resolve(cwd, name), role: "config" }, host);
  }
  if (!file.value) {
    if (file.findings.length > 0) throw new CannotRun("Cannot read the config.", file.findings);
    return { value: undefined, findings: [] };
  }
  const parsed = parseConfig(file.value);
  return { value: parsed.value, findings: [...file.findings, ...parsed.findings] };
}
