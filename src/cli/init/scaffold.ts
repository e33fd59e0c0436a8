import fs from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import { packagePath } from "../../io/package-folder.js";
import { causeOf, errorCode } from "../../io/system-error.js";
import { overlayInput, readInput } from "../../project/config/inputs.js";
import { CONFIG_NAME } from "../../project/project.js";

export const HOOK = ".githooks/pre-commit";
export const MAKE_INCLUDE = "ebnf-openapi.mk";
const STARTER = "api.ebnf";
const DEFAULT_AUTH = "auth.tokens";
const KEPT_LANGUAGE =
  "1 # With 2 the dictionary would say something else. A build has a note at each such line.";

export interface ScaffoldOptions {
  /** Dictionaries that exist, as paths from the working folder. */
  readonly dictionary?: readonly string[];
  /** Names of shipped overlays. */
  readonly copyOverlay?: readonly string[];
}

/** What a new project consists of. Names are relative to its folder. */
export interface Scaffold {
  readonly files: readonly { name: string; text: string }[];
  readonly dictionaries: readonly string[];
  readonly copiedOverlays: readonly string[];
  /** The project's folder, as a path from the root of its git repository. */
  readonly inRepository: string;
  /** The config that was there before, which may not name these dictionaries and overlays. */
  readonly ownConfig?: string;
  /** The makefile that was there before, if it lacks our targets. */
  readonly ownMakefile?: string;
}

/** Decides on every file before one is written, so that a wrong option leaves nothing behind. */
export async function planScaffold(folder: string, options: ScaffoldOptions): Promise<Scaffold> {
  const present = namesIn(folder);
  const found = await existingDictionaries(folder, present, options.dictionary);
  const dictionaries = found.length > 0 ? found : [STARTER];
  const copies = [...new Set(options.copyOverlay?.map((name) => name.replace(/^builtin:/, "")))].map(
    (name) => {
      const { path } = overlayInput(`builtin:${name}`, folder);
      return { name: `overlays/${basename(path)}`, text: fs.readFileSync(path, "utf8") };
    },
  );
  const copiedOverlays = copies.map(({ name }) => name);
  const hasAuth = copiedOverlays.some((name) => name.startsWith("overlays/auth."));
  const overlays = hasAuth ? copiedOverlays : [`builtin:${DEFAULT_AUTH}`, ...copiedOverlays];

  const ownConfig = [CONFIG_NAME, CONFIG_NAME.replace(/yaml$/, "yml")].find((name) => present.includes(name));
  const makefile = ["GNUmakefile", "makefile", "Makefile"].find((name) => present.includes(name));
  const ownMakefile = makefile && !hasOurTargets(join(folder, makefile)) ? makefile : undefined;
  const language = !ownConfig && (await meansOtherwiseInLanguage2(found, folder)) ? KEPT_LANGUAGE : "2";
  const config = { dictionary: yamlNames(dictionaries), language, overlays: `[${overlays.join(", ")}]` };
  const inRepository = fromRepositoryRoot(folder);
  const hook = { project: shellWord(inRepository), config: ownConfig ?? CONFIG_NAME };
  const files = [
    ...(ownConfig || found.length > 0 ? [] : [{ name: STARTER, text: template(STARTER) }]),
    { name: ownConfig ?? CONFIG_NAME, text: template(CONFIG_NAME, config) },
    ...copies,
    { name: ownMakefile ? MAKE_INCLUDE : (makefile ?? "Makefile"), text: template("Makefile") },
    { name: HOOK, text: template("pre-commit", hook) },
    // The hook keeps `\n` line ends, since a shell cannot run a script that git's autocrlf has converted.
    { name: join(dirname(HOOK), ".gitattributes"), text: "* text=auto eol=lf\n" },
    { name: ".gitignore", text: "node_modules/\n.tmp/\n" },
  ];
  return { files, dictionaries, copiedOverlays, inRepository, ownConfig, ownMakefile };
}

/** Writes a file unless something has its name, and says whether it did. */
export function writeIfAbsent(path: string, text: string): boolean {
  try {
    if (fs.lstatSync(path, { throwIfNoEntry: false })) return false;
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, text, { flag: "wx", mode: text.startsWith("#!") ? 0o777 : 0o666 });
    return true;
  } catch (error) {
    // A half-written file is removed, or the next run would keep it as the user's own.
    if (/^(ENOSPC|EDQUOT|EFBIG)$/.test(errorCode(error) ?? "")) fs.rmSync(path, { force: true });
    throw new CannotRun(`Cannot write ${relative("", path)}: ${causeOf(error)}.`);
  }
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch (error) {
    if (errorCode(error) === "ENOENT") return [];
    throw new CannotRun(`Cannot make a project in ${relative("", folder) || "."}: ${causeOf(error)}.`);
  }
}

async function existingDictionaries(
  folder: string,
  present: readonly string[],
  named: readonly string[] | undefined,
): Promise<string[]> {
  if (!named) return present.filter((name) => /^[^.].*\.ebnf$/i.test(name));
  const paths = [...new Set(named.map((name) => resolve(name)))];
  for (const path of paths) await readInput({ path, role: "dictionary" });
  return paths.map((path) => withSlashes(relative(folder, path)));
}

/**
 * Whether these dictionaries would mean something else with `language: 2`. They are compiled to see whether a
 * finding mentions that key.
 */
async function meansOtherwiseInLanguage2(names: readonly string[], folder: string): Promise<boolean> {
  if (names.length === 0) return false;
  const { compileDictionary } = await import("../../emit/compile.js");
  const read = await Promise.all(
    names.map((name) => readInput({ path: join(folder, name), role: "dictionary" })),
  );
  const sources = read.flatMap(({ value }) => value ?? []);
  const { findings } = await compileDictionary(sources, { version: "3.0", skipsSampling: true });
  return findings.some(({ remedy }) => remedy?.includes("`language: 2`"));
}

function hasOurTargets(makefile: string): boolean {
  try {
    const text = fs.readFileSync(makefile, "utf8");
    return text.includes("$(EBNF_OPENAPI) build");
  } catch {
    return false;
  }
}

/** A folder's path from the root of its git repository, or `.` outside one, as it may become one. */
function fromRepositoryRoot(folder: string): string {
  for (let root = folder; ; root = dirname(root)) {
    if (fs.existsSync(join(root, ".git"))) return withSlashes(relative(root, folder)) || ".";
    if (root === dirname(root)) return ".";
  }
}

function template(name: string, values: Record<string, string> = {}): string {
  const text = fs.readFileSync(packagePath("templates", name), "utf8");
  return text.replace(/\{\{(\w+)\}\}/g, (whole, key: string) => values[key] ?? whole);
}

function yamlNames(names: readonly string[]): string {
  const words = names.map((name) => (/^[\w./-]+\.ebnf$/.test(name) ? name : JSON.stringify(name)));
  return words.length === 1 ? words.join("") : `[${words.join(", ")}]`;
}

export function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}
