import { finding, type Finding } from "../findings/finding.js";
import { nearestAmong } from "../findings/nearest.js";
import { getOwn, isContainer, type Json, type JsonObject } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { fromLocalRef, toPointer, valueAt } from "../json/pointer.js";
import { Bundler, type BundleContext } from "./bundle/bundler.js";
import type { Files } from "./bundle/files.js";
import { locate, originOfReference } from "./bundle/locate.js";
import { isLocal, referencesIn, type Reference } from "./references.js";

function referencesOf(root: JsonObject, wanted: (ref: string) => boolean): Reference[] {
  return referencesIn({ node: root, place: "root", path: [] }, wanted);
}

/** Bundles what a spec or a fragment refers to in other files. Gives nothing if it refers to none. */
export async function bundleFiles(root: JsonObject, context: BundleContext): Promise<Finding[] | undefined> {
  const references = referencesOf(root, (ref) => !isLocal(ref));
  return references.length === 0 ? undefined : new Bundler(root, context).bundle(references);
}

/** Reports the references to other files that bundling had to leave. */
export async function checkFileReferences({ root, origins }: Spec, files: Files): Promise<Finding[]> {
  const findings = new Set<Finding>();
  for (const reference of referencesOf(root, (ref) => !isLocal(ref))) {
    const located = await locate(reference, originOfReference(origins, reference), files);
    for (const each of located.value ? [] : located.findings) findings.add(each);
  }
  return [...findings];
}

/** Reports the references into the spec that name nothing. */
export function checkLocalReferences({ root, origins }: Spec): Finding[] {
  const sound = new Set<string>();
  const isBroken = (ref: string): boolean => {
    if (!isLocal(ref) || sound.has(ref)) return false;
    const path = fromLocalRef(ref);
    if (!path || valueAt(root, path) === undefined) return true;
    sound.add(ref);
    return false;
  };
  const suggest = suggester(root);
  return referencesOf(root, isBroken).map(({ ref, key, path: holderPath }) => {
    const path = [...holderPath, key];
    const meant = suggest(ref);
    const message = `The reference \`${ref}\` names nothing in the spec.`;
    return finding("unresolved-ref", origins.at(root, path), message, {
      path,
      remedy: meant && `Did you mean \`${meant}\`?`,
    });
  });
}

/** Respells the keys of a reference that are missing, if near ones exist. */
function suggester(root: JsonObject): (ref: string) => string | undefined {
  const finders = new Map<Json, (word: string) => string | undefined>();
  return (ref) => {
    let node: Json | undefined = root;
    const path: string[] = [];
    for (const written of fromLocalRef(ref) ?? []) {
      if (!isContainer(node)) return undefined;
      const isThere: boolean = getOwn(node, written) !== undefined;
      if (!isThere && !finders.has(node)) finders.set(node, nearestAmong(Object.keys(node)));
      const key: string | undefined = isThere ? written : finders.get(node)?.(written);
      if (key === undefined) return undefined;
      path.push(key);
      node = getOwn(node, key);
    }
    return path.length > 0 ? `#${toPointer(path)}` : undefined;
  };
}
