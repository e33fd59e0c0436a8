import { join } from "node:path";
import type { Compiled } from "../../emit/compile.js";
import { canonical } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { OPENAPI_3, versionOf } from "../../spec/version.js";
import type { Project } from "../project.js";
import { conclude, type Outcome } from "./pipeline.js";
import { compileStage, mergeStage, readAll, readSpec, reshapedCopy, reshapeStage } from "./stages.js";

/**
 * The dictionaries that a spec may have been generated from: the config's or, if it names none, each one in
 * the project's folder.
 */
function candidatesIn({ dictionaries, folder, host }: Project): string[][] {
  if (dictionaries.length > 0) return [dictionaries.map(({ path }) => path)];
  const names = host.namesIn(folder).filter((name) => /\.ebnf$/i.test(name));
  return names.map((name) => [join(folder, name)]);
}

/** Finds the dictionary from which `generate` writes exactly this spec, and returns it compiled. */
async function compiledBehind({ root }: Spec, project: Project): Promise<Compiled | undefined> {
  for (const paths of "swagger" in root ? [] : candidatesIn(project)) {
    // `merge` needs no dictionary, so one that cannot be read is no fault.
    const sources = (await Promise.all(paths.map((path) => project.host.read(path)))).flatMap(
      ({ value }) => value ?? [],
    );
    const { value: compiled } = await compileStage(sources, { ...project, version: versionOf(root) });
    if (compiled && canonical(await reshapedCopy(compiled)) === canonical(root)) return compiled;
  }
  return undefined;
}

/**
 * The work of the `merge` command, which takes Swagger 2.0 too. Overlays address a spec before its schemas
 * are rewritten for generators, so the output of `generate` is compiled again from its dictionary, merged and
 * then rewritten.
 */
export async function mergeSpecFile(file: string, project: Project): Promise<Outcome> {
  const overlays = await readAll(project.overlays, project);
  const checkedBy = overlays.value.length > 0 ? "overlays" : undefined;
  const loaded = await readSpec(file, project, { versions: ["2.0", ...OPENAPI_3], checkedBy });
  const compiled = loaded.value && (await compiledBehind(loaded.value, project));
  const merged = loaded.value && (await mergeStage(compiled?.spec ?? loaded.value, overlays.value, project));
  const reshaped = merged && compiled && (await reshapeStage(merged.value, compiled, overlays.value));
  return conclude(
    merged?.value,
    [loaded.findings, overlays.findings, merged?.findings ?? [], reshaped?.findings ?? []],
    project,
  );
}
