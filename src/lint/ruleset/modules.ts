// Loads a ruleset's scripts, CommonJS or ES modules, with our file reader and our Spectral.
import { Console } from "node:console";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { isCannotRun } from "../../findings/cannot-run.js";
import { isUrl, lineSpan, type Source, type Span } from "../../findings/source.js";
import { readFromDisk } from "../../io/read.js";
import { brokenAt, firstErrorLine } from "./broken.js";
import { besideFile, type RulesetFiles } from "./files.js";
import { providedModule } from "./provided.js";

const EXTENSIONS = [".js", ".mjs", ".cjs", ".json"];
const asFile = (path: string): string[] => [path, ...EXTENSIONS.map((extension) => path + extension)];
const asFolder = (path: string): string[] => asFile(`${path}/index`).slice(1);

const NAMES = /\b(?:require\s*\(|import\s*\(?|from)\s*(["'`])([^"'`\s$]+)\1/g;
const MODULE_SYNTAX = /(?:^|[;}])\s*(?:import|export)\b(?!\s*[.:=])|\bimport\s*[(.]/m;

/**
 * Guesses a place in a script by finding these words in order. It is the span of the last word found, else
 * the first line.
 */
export function placeInScript(source: Source, words: readonly (string | number)[]): Span {
  let span = lineSpan(source, 0);
  let from = 0;
  for (const word of words.map(String).filter((each) => !/^\d*$/.test(each))) {
    const start = source.text.indexOf(word, from);
    if (start < 0) break;
    from = start + word.length;
    span = { source, start, end: from };
  }
  return span;
}

interface Module {
  readonly source: Source;
  /** The module's code as CommonJS. */
  code: string;
  /**
   * The module, or the error, for each name that the text seems to import. An error is thrown only on use,
   * since the name may stand in a comment.
   */
  readonly named: Map<string, Module | Error>;
  loaded?: { exports: unknown };
}

const isPathOrUrl = (name: string): boolean => isUrl(name) || /^(\.\.?(\/|$)|\/)/.test(name);
const isInstalled = (path: string): boolean => !isUrl(path) && /[\\/]node_modules[\\/]/.test(path);

/** The scripts of one ruleset, each run once. */
export class Modules {
  readonly #modules = new Map<string, Module>();
  readonly #provided = new Map<string, unknown>();

  constructor(private readonly files: RulesetFiles) {}

  async run(source: Source): Promise<unknown> {
    return this.#run(await this.#read(source));
  }

  /** Reads a script and all its imports before it runs, since our reads are async and `require` is not. */
  async #read(source: Source): Promise<Module> {
    const known = this.#modules.get(source.path);
    if (known) return known;
    const module = this.#add(source);
    if (source.path.endsWith(".json")) return module;
    const isPlain = isInstalled(source.path) && !MODULE_SYNTAX.test(source.text);
    if (!isPlain && !isCommonJs(source)) module.code = await asCommonJs(source);
    for (const name of new Set(Array.from(source.text.matchAll(NAMES), (match) => match[2] ?? ""))) {
      const provided = await providedModule(name, source.text);
      if (provided) this.#provided.set(name, provided);
      else await this.#readNamed(name, module).catch((error: Error) => module.named.set(name, error));
    }
    return module;
  }

  #add(source: Source): Module {
    const module = { source, code: source.text, named: new Map() };
    this.#modules.set(source.path, module);
    return module;
  }

  async #readNamed(name: string, { source, named }: Module): Promise<void> {
    if (isBuiltin(name)) return;
    if (isPathOrUrl(name) && !isInstalled(source.path)) {
      named.set(name, await this.#read(await this.#find(name, source)));
      return;
    }
    // Packages are read from disk, since git's index lacks them. Installed ones that do not use Spectral are
    // left to Node.
    const { value: file } = await readFromDisk(resolvePackage(name, source));
    if (file && (isPathOrUrl(name) || !isInstalled(file.path) || (await buildsOnSpectral(file)))) {
      named.set(name, await this.#read(file));
    }
  }

  async #find(name: string, from: Source): Promise<Source> {
    const namedAt = placeInScript(from, [name]);
    const location = besideFile(from.path, name);
    const manifest = isUrl(location) ? undefined : await this.files.findFile(join(location, "package.json"));
    const main: unknown = manifest && (JSON.parse(manifest.text) as { main?: unknown }).main;
    const asMain =
      typeof main === "string" ? [asFile, asFolder].flatMap((as) => as(join(location, main))) : [];
    for (const candidate of [...asFile(location), ...asMain, ...asFolder(location)]) {
      const source = await this.files.findFile(candidate, namedAt);
      if (source) return source;
    }
    return this.files.require(location, namedAt);
  }

  #require(name: string, from: Module): unknown {
    if (this.#provided.has(name)) return this.#provided.get(name);
    const named = from.named.get(name);
    if (named instanceof Error) throw named;
    if (named) return this.#run(named);
    const path = isBuiltin(name) ? name : resolvePackage(name, from.source);
    const known = this.#modules.get(path);
    return known ? this.#run(known) : createRequire(import.meta.url)(path);
  }

  #run(module: Module): unknown {
    if (module.loaded) return module.loaded.exports;
    const { source, code } = module;
    const loaded = (module.loaded = { exports: {} as unknown });
    try {
      if (source.path.endsWith(".json")) return (loaded.exports = JSON.parse(code));
      const require = Object.assign((name: string) => this.#require(name, module), {
        resolve: (name: string) => resolvePackage(name, source),
      });
      const url = isUrl(source.path) ? source.path : pathToFileURL(source.path).href;
      const scope = {
        module: loaded,
        exports: loaded.exports,
        require,
        __filename: source.path,
        __dirname: dirname(source.path),
        __importMeta: { url, filename: source.path, dirname: dirname(source.path) },
        console: STANDARD_ERROR,
      };
      // The code gets a function of its own, so that a module may declare names such as `require` itself.
      const body = `${code === source.text ? "" : '"use strict";'}return (function () {${code.replace(/^#!/, "//")}\n}).call(exports)`;
      compileFunction(body, Object.keys(scope), { filename: source.path })(...Object.values(scope));
      return loaded.exports;
    } catch (error) {
      if (isCannotRun(error)) throw error;
      const cause = firstErrorLine(error);
      const missingName = /^(\S+) is not (?:defined|a function)/.exec(cause)?.slice(1) ?? [];
      throw brokenAt(placeInScript(source, missingName), `The script threw: ${cause}.`);
    }
  }
}

/** The `console` of rulesets' scripts. It writes to standard error, so that logs stay out of the findings. */
const STANDARD_ERROR = new Console(process.stderr);

/** The file that a script's `require(name)` loads: the project's own copy of the package, else ours. */
function resolvePackage(name: string, source: Source): string {
  const froms = [
    ...(isUrl(source.path) ? [] : [source.path]),
    ...(isPathOrUrl(name) ? [] : [import.meta.url]),
  ];
  for (const from of froms) {
    try {
      return createRequire(from).resolve(name);
    } catch {
      // The package may still resolve from the next location.
    }
  }
  const error = brokenAt(
    placeInScript(source, [name]),
    `The module \`${name}\` cannot be loaded.`,
    "Install it.",
  );
  // The error gets Node's `MODULE_NOT_FOUND`, since scripts test for that where a package is optional.
  throw Object.assign(error, { code: "MODULE_NOT_FOUND" });
}

async function buildsOnSpectral({ path, text }: Source): Promise<boolean> {
  const folder = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0] ?? "";
  const { value: manifest } = await readFromDisk(join(folder, "package.json"));
  return [text, manifest?.text].some((each) => each?.includes("@stoplight/spectral-"));
}

/**
 * Whether a script can run as it is. It is compiled to find out, since `import` may stand in a comment or a
 * string.
 */
function isCommonJs({ text }: Source): boolean {
  try {
    compileFunction(text.replace(/^#!/, "//"));
    return !/\bimport\s*\(/.test(text);
  } catch {
    return false;
  }
}

async function asCommonJs(source: Source): Promise<string> {
  const { transform } = await import("sucrase");
  try {
    const { code } = transform(source.text, { transforms: ["imports"], disableESTransforms: true });
    return code.replaceAll(/\bimport\.meta\b/g, "__importMeta");
  } catch (error) {
    const line = (error as { loc?: { line: number } }).loc?.line ?? 1;
    const cause = firstErrorLine(error).replace(/ \(\d+:\d+\).*/, "");
    throw brokenAt(lineSpan(source, line - 1), `The script cannot be read: ${cause}.`);
  }
}
