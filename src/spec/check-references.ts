import type { Finding } from "../findings/finding.js";
import { respelling } from "../findings/fix.js";
import { nearestAmong } from "../findings/nearest.js";
import { getOwn, isContainer, isObject, type Json, type JsonObject } from "../json/json.js";
import { findingAt, type Spec } from "../json/origins.js";
import { fromLocalRef, toPointer, valueAt } from "../json/pointer.js";
import type { Files } from "./bundle/files.js";
import { locateInFile, originOfReference } from "./bundle/locate.js";
import { formsOf } from "./components.js";
import { isReferable } from "./places.js";
import { isLocal, referencesOf, type Reference } from "./references.js";
import { dereference, resolveRef } from "./resolve.js";

/**
 * The references that do not plainly name an object in the spec. The checks of file and local references look
 * only at these.
 */
export function doubtfulReferences(root: JsonObject): Reference[] {
  const sound = new Set<string>();
  return referencesOf(root, (ref) => {
    if (sound.has(ref)) return false;
    const path = fromLocalRef(ref);
    const target = path && valueAt(root, path);
    if (!isObject(target) || "$ref" in target) return true;
    sound.add(ref);
    return false;
  });
}

/** Reports the references to other files that bundling had to leave. */
export async function checkFileReferences(
  { origins }: Spec,
  doubtful: readonly Reference[],
  files: Files,
): Promise<Finding[]> {
  const findings = new Set<Finding>();
  for (const reference of doubtful.filter(({ ref }) => !isLocal(ref))) {
    const located = await locateInFile(reference, originOfReference(origins, reference), files);
    for (const each of located.value ? [] : located.findings) findings.add(each);
  }
  return [...findings];
}

/** Reports the references into the spec that name nothing. */
export function checkLocalReferences({ root, origins }: Spec, doubtful: readonly Reference[]): Finding[] {
  const suggest = suggester(root);
  return doubtful.flatMap(({ ref, key, place, holder, path: from }) => {
    if (!isLocal(ref)) return [];
    const path = [...from, key];
    const report = (fault: string, remedy?: string): Finding =>
      findingAt({ root, origins }, "unresolved-ref", path, `The reference \`${ref}\` ${fault}.`, remedy);
    if (!resolveRef(root, ref, from)) {
      const meant = suggest(ref);
      const found = report("names nothing in the spec", meant && `Did you mean \`${meant}\`?`);
      return { ...found, fixes: respelling(found.span, ref, meant) };
    }
    // A schema is not checked, since it may be `true`, or have keywords beside its `$ref`.
    if (place === "schema" || !isReferable(place) || dereference(root, holder, from)) return [];
    return report(
      `does not lead to a ${place}`,
      "Look for references that form a loop, or that end in a value.",
    );
  });
}

/**
 * Makes a function that suggests the `$ref` that a broken one was meant to be, by respelling its missing
 * keys.
 */
function suggester(root: JsonObject): (ref: string) => string | undefined {
  const finders = new Map<Json, (word: string) => string | undefined>();
  return (ref) => {
    let node: Json | undefined = root;
    const path: string[] = [];
    for (const written of fromLocalRef(ref) ?? []) {
      if (!isContainer(node)) return undefined;
      const isThere: boolean = getOwn(node, written) !== undefined;
      if (!isThere && !finders.has(node)) finders.set(node, nearestAmong(Object.keys(node)));
      const key: string | undefined = isThere
        ? written
        : (finders.get(node)?.(written) ?? formsOf(written, Object.keys(node))[0]);
      if (key === undefined) return undefined;
      path.push(key);
      node = getOwn(node, key);
    }
    return path.length > 0 ? `#${toPointer(path)}` : undefined;
  };
}
