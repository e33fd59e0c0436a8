import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import type { Finding } from "../../findings/finding.js";
import { isUrl, type Source, type Span } from "../../findings/source.js";
import type { Host } from "../../io/host.js";
import { brokenAt, brokenRuleset } from "./broken.js";

/** Resolves a name that stands in `file` to an absolute path or a URL. */
export function besideFile(file: string, name: string): string {
  return isUrl(name) || isUrl(file)
    ? new URL(name, isUrl(file) ? file : name).href
    : resolve(dirname(file), name);
}

/** Resolves a name in `extends`. As in Spectral, a bare name is tried as an npm package first. */
export function locateRuleset(file: string, name: string): string {
  if (isUrl(file) || isUrl(name) || /^[./]/.test(name)) return besideFile(file, name);
  try {
    return besideFile(file, createRequire(file).resolve(name));
  } catch {
    return besideFile(file, name);
  }
}

/** Reads the files of a ruleset, each once. */
export class RulesetFiles {
  /** Findings from reading the files, such as a note on a legacy encoding. */
  readonly notes: Finding[] = [];
  readonly #sources = new Map<string, Source>();

  constructor(readonly host: Host) {}

  /**
   * Reads a file, and throws if it is missing. `namedAt` is the place that names it; the top ruleset has
   * none.
   */
  async require(location: string, namedAt?: Span): Promise<Source> {
    const source = await this.find(location, namedAt);
    if (source) return source;
    throw cannotRead(`There is no file ${location}.`, "Correct the name, or install the package.", namedAt);
  }

  async find(location: string, namedAt?: Span): Promise<Source | undefined> {
    const source =
      this.#sources.get(location) ??
      (await (isUrl(location) ? this.#fetch(location, namedAt) : this.#read(location)));
    if (source) this.#sources.set(location, source);
    return source;
  }

  /** Reads a file. Undefined if it is missing, or if the location is a folder. */
  async findFile(location: string, namedAt?: Span): Promise<Source | undefined> {
    const isFolder = !isUrl(location) && this.host.namesIn(location).length > 0;
    return isFolder ? undefined : this.find(location, namedAt);
  }

  async #read(path: string): Promise<Source | undefined> {
    const { value, findings } = await this.host.read(path);
    if (!value && findings.length > 0) throw brokenRuleset(findings);
    this.notes.push(...findings);
    return value;
  }

  async #fetch(url: string, namedAt?: Span): Promise<Source> {
    if (!this.host.fetch) {
      throw cannotRead(
        `${url} was not fetched.`,
        "Keep a copy in the project, or pass `--allow-remote`.",
        namedAt,
      );
    }
    const fetched = await this.host.fetch(url);
    if (typeof fetched === "number") {
      throw cannotRead(`${url} answered ${fetched}.`, "Correct the address.", namedAt);
    }
    if (!fetched.value) throw brokenRuleset(fetched.findings);
    return fetched.value;
  }
}

function cannotRead(message: string, remedy: string, namedAt?: Span): CannotRun {
  return namedAt
    ? brokenAt(namedAt, message, remedy)
    : new CannotRun(`Cannot read the ruleset. ${message} ${remedy}`);
}
