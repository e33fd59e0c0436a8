import { getOwn, isContainer, type Json, type JsonObject } from "../document/json.js";
import type { Spec } from "../document/origins.js";
import { fromLocalRef, toPointer, valueAt } from "../document/pointer.js";
import { isLocal, referencesIn, type Reference } from "../document/references.js";
import { finding, type Finding } from "../findings/finding.js";
import { nearestAmong } from "../findings/nearest.js";
import { Bundler, type BundleContext } from "./bundle/bundler.js";
import type { Files } from "./bundle/files.js";
import { locate, originOfReference } from "./bundle/locate.js";

function referencesOf(root: JsonObject, wanted: (ref: string) => boolean): Reference[] {
  return referencesIn({ node: root, place: "root", path: [] }, wanted);
}

/** Bundles what a spec or a fragment refers to in other files. */
export async function bundleFiles(root: JsonObject, context: BundleContext): Promise<Finding[]> {
  const references = referencesOf(root, (ref) => !isLocal(ref));
  return references.length === 0 ? [] : new Bundler(root, context).bundle(references);
}

/** Reports the references that name nothing: those to other files that bundling left, and local ones too if asked. */
export async function checkReferences(
  spec: Spec,
  files: Files,
  which: "all" | "other files",
): Promise<Finding[]> {
  const verdicts = new Map<string, boolean>();
  const isBroken = (ref: string): boolean => {
    if (!isLocal(ref)) return true;
    if (which !== "all") return false;
    const path = verdicts.has(ref) ? undefined : fromLocalRef(ref);
    if (path) verdicts.set(ref, valueAt(spec.root, path) === undefined);
    return verdicts.get(ref) ?? true;
  };
  const suggest = suggester(spec.root);
  const findings = new Set<Finding>();
  for (const reference of referencesOf(spec.root, isBroken)) {
    const { ref, key, path } = reference;
    const origin = spec.origins.at(spec.root, [...path, key]);
    if (isLocal(ref)) {
      const meant = suggest(ref);
      const details = { path: [...path, key], remedy: meant && `Did you mean \`${meant}\`?` };
      findings.add(
        finding("unresolved-ref", origin, `The reference \`${ref}\` names nothing in the spec.`, details),
      );
    } else {
      const located = await locate(reference, originOfReference(spec.origins, reference), files);
      for (const each of located.value ? [] : located.findings) findings.add(each);
    }
  }
  return [...findings];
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
