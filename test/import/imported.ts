import { join } from "node:path";
import { expect } from "vitest";
import { lineSpan } from "../../src/findings/source.js";
import { Origins } from "../../src/json/origins.js";
import { importSpec } from "../../src/project/pipeline/import-spec.js";
import { buildProject } from "../../src/project/pipeline/pipeline.js";
import { loadProject } from "../../src/project/project.js";

const FOLDER = join(import.meta.dirname, "no-such-folder");

/** Each part is a copy, since no object may stand twice in a spec. */
export const asSpec = (root: any) => ({
  root: JSON.parse(JSON.stringify(root)),
  origins: new Origins(lineSpan({ path: "/old.json", text: "" }, 0)),
});

export const importOf = (root: any) => importSpec(asSpec(root), FOLDER);

export async function buildOf(files: ReadonlyMap<string, string>, options: any = { through: "merge" }) {
  const read = (path: string) => {
    const text = files.get(path.slice(FOLDER.length + 1));
    return Promise.resolve({ value: text === undefined ? undefined : { path, text }, findings: [] });
  };
  const { value, findings } = await buildProject(await loadProject({ cwd: FOLDER, read }), options);
  return { built: value?.root as any, findings };
}

/** Imports a spec in memory, and builds the project after `edit` has changed its dictionary. */
export async function imported(spec: any, edit = (text: string) => text) {
  const { files, differences, changes, share, conversion, caused } = await importOf(spec);
  expect([differences, changes.map(({ message }) => message)]).toEqual([[], []]);
  return {
    files,
    share,
    conversion,
    caused,
    ...(await buildOf(
      new Map(Array.from(files, ([name, text]) => [name, name.endsWith(".ebnf") ? edit(text) : text])),
    )),
    /** On one line, so that no test depends on the layout. */
    dictionary: files.get("api.ebnf")?.replace(/\s+/g, " "),
    overlay: files.get("overlays/imported.yaml") ?? files.get("overlays/examples.yaml"),
  };
}
