import { relative, resolve, sep } from "node:path";
import { isRegularFile, readFromDisk } from "../../io/read.js";
import { isSameFile } from "../../io/write.js";
import type { Checked } from "../baseline/match.js";
import { sourcesOf, type Project } from "../project.js";
import { buildAll } from "./build-all.js";
import { lintSpecFile, type Outcome, type Stage } from "./pipeline.js";

const VERSION_KEY = /(?:^|[{,]\s*)["']?(?:openapi|swagger)["']?\s*:/m;

/**
 * Lints what `lint FILE...` means. Hook runners pass the files that changed, so one of the project's
 * sources stands for the project. Other dictionaries take the place of the config's; the rest are specs.
 */
export async function lintTargets(
  files: readonly string[],
  project: Project,
  onStage?: (stage: Stage) => void,
): Promise<Checked[]> {
  const paths = [...new Set(files.map((file) => resolve(project.cwd, file)))];

  const isSource = (path: string): boolean => sourcesOf(project).some((source) => isSameFile(source, path));
  const dictionaries = paths.filter((path) => /\.ebnf$/i.test(path));
  const lintProject = (given: Project): Promise<Checked[]> => buildAll(given, { through: "lint", onStage });
  const checked: Checked[] = [];

  if (!dictionaries.every(isSource)) {
    const inputs = dictionaries.map((path) => ({ path, role: "dictionary" as const }));
    checked.push(...(await lintProject({ ...project, dictionaries: inputs })));
  } else if (paths.every(isSource) || (project.dictionaries.length > 0 && paths.some(isSource))) {
    checked.push(...(await lintProject(project)));
  } else if (project.dictionaries.length > 0 && (await Promise.all(paths.map(isNoSpec))).includes(true)) {
    // The project is built first, since only a build shows which files its `$ref`s and its ruleset lead to.
    const built = await lintProject(project);
    if (paths.some(isSource)) checked.push(...built);
  }

  for (const path of paths.filter((each) => !isSource(each) && !dictionaries.includes(each))) {
    onStage?.("lint");
    const spec = relative(project.folder, path).replaceAll(sep, "/");
    checked.push({ spec, ...asChecked(await lintSpecFile(path, project)) });
  }
  return checked;
}

function asChecked({ value, findings }: Outcome): Checked {
  return { findings, complete: value !== undefined };
}

/**
 * Whether a text file has no `openapi` or `swagger` key. It is read from disk, so that the project does not
 * count it among its sources.
 */
async function isNoSpec(path: string): Promise<boolean> {
  if (!isRegularFile(path)) return false;
  const { value } = await readFromDisk(path);
  return value !== undefined && !VERSION_KEY.test(value.text);
}
