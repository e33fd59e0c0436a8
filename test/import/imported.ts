import { join } from "node:path";
import { expect } from "vitest";
import { importSpec } from "../../src/project/pipeline/import-spec.js";
import { buildProject } from "../../src/project/pipeline/pipeline.js";
import { loadProject } from "../../src/project/project.js";

const FOLDER = join(import.meta.dirname, "no-such-folder");

/** Imports a spec in memory, and builds the project after `edit` has changed its dictionary. */
export async function imported(spec: any, edit = (text: string) => text) {
  const { files, differences, share } = await importSpec(spec, FOLDER);
  expect(differences).toEqual([]);
  const texts = new Map(
    Array.from(files, ([name, text]) => [join(FOLDER, name), name.endsWith(".ebnf") ? edit(text) : text]),
  );
  const read = (path: string) => {
    const text = texts.get(path);
    return Promise.resolve({ value: text === undefined ? undefined : { path, text }, findings: [] });
  };
  const { value, findings } = await buildProject(await loadProject({ cwd: FOLDER, read }), {
    through: "merge",
  });
  return {
    files,
    share,
    findings,
    built: value!.root as any,
    /** On one line, so that no test depends on the layout. */
    dictionary: files.get("api.ebnf")?.replace(/\s+/g, " "),
    overlay: files.get("overlays/imported.yaml") ?? files.get("overlays/examples.yaml"),
  };
}
