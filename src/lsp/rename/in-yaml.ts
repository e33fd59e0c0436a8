import { respelling } from "../../findings/fix.js";
import type { Source } from "../../findings/source.js";
import { isObject, listAt, textAt } from "../../json/json.js";
import { valueAt } from "../../json/pointer.js";
import { readDocument } from "../../json/read.js";
import type { Replacement } from "../changes.js";

/** A component's name in a pointer into this spec, or in a JSONPath. */
const REFERENCE = /(?<=(?<![\w./#-])#?\/components\/schemas\/|\bschemas(?:["']\])?(?:\.|\[\\?["']))[\w-]+/g;

/** The edits that make an overlay or a baseline name these components by their new names. */
export function renameInYaml(source: Source, components: ReadonlyMap<string, string>): Replacement[] {
  const references = [...source.text.matchAll(REFERENCE)].flatMap(({ 0: name, index: start }) => {
    const text = components.get(name);
    return text === undefined ? [] : { span: { source, start, end: start + name.length }, text };
  });
  const { value: file } = readDocument(source);
  if (!file) return references;
  const updated = listAt(file.root, "actions").map((action) => {
    const keys: string[] = textAt(action, "target")?.match(/\w+/g) ?? [];
    const way = ["components", "schemas"];
    return keys.every((key, at) => key === way[at])
      ? valueAt(action, ["update", ...way.slice(keys.length)])
      : undefined;
  });
  const keys = [valueAt(file.root, ["components", "schemas"]), ...updated]
    .filter(isObject)
    .flatMap((schemas) =>
      Object.keys(schemas).flatMap((name) => {
        const key = file.origins.own(schemas, name);
        return key ? respelling(key, name, components.get(name)) : [];
      }),
    );
  return [...references, ...keys];
}
