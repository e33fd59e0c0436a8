import { basename } from "node:path";
import { positionAt } from "../../src/findings/source.js";
import { createHost } from "../../src/io/host.js";
import { writeDocument } from "../../src/json/write.js";
import { applyOverlays } from "../../src/overlay/apply.js";
import { loadSpec } from "../../src/spec/load.js";

/** A file's text, or a value to write as YAML. */
export type Content = string | object;

export function sourceOf(name: string, content: Content) {
  return {
    path: `/project/${name}`,
    text: typeof content === "string" ? content : writeDocument(content as any, "yaml"),
  };
}

export function readFrom(files: Record<string, Content> = {}) {
  return async (path: string) => {
    const name = path.replace("/project/", "");
    return { value: Object.hasOwn(files, name) ? sourceOf(name, files[name]!) : undefined, findings: [] };
  };
}

export function placeOf({ source, start }) {
  return `${basename(source.path)}:${positionAt(source, start).line + 1}`;
}

/** Applies overlays, named 1.yaml, 2.yaml and so on, to base.yaml. Those whose numbers are in `shipped` are shipped. */
export async function merged(
  base: Content,
  overlays: Content[],
  { files = {}, shipped = [] as number[], allowRemote = false } = {},
) {
  const options = { host: createHost(readFrom(files), allowRemote) };
  const loaded = await loadSpec(sourceOf("base.yaml", base), {
    ...options,
    checkedBy: overlays.length > 0 ? "overlays" : undefined,
  });
  const sources = overlays.map((content, index) => ({
    source: sourceOf(`${index + 1}.yaml`, content),
    shipped: shipped.includes(index + 1),
  }));
  const { value, findings } = await applyOverlays(loaded.value!, sources, options);
  const all = [...loaded.findings, ...findings];
  return {
    ...value,
    root: value.root as any,
    findings: all,
    labels: all.map(({ code, span }) => `${code} ${placeOf(span)}`),
    originAt: (...path: (string | number)[]) => value.origins.at(value.root, path),
  };
}

export const ref = (name: string, section = "schemas") => ({ $ref: `#/components/${section}/${name}` });
export const withSchemas = (schemas: object) => ({ components: { schemas } });
export const withOperation = (operation: object) => ({ paths: { "/a": { post: operation } } });
export const OK = { responses: { 200: { description: "Done" } } };
