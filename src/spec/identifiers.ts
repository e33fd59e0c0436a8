// Resolves references by `$id`, `$anchor` and `$dynamicAnchor`: JSON Schema 2020-12, section 8.2.
import { appendTo } from "../json/collections.js";
import { getOwn, isContainer, textAt, type Json, type JsonContainer } from "../json/json.js";
import { fromLocalRef, valueAt, type Path } from "../json/pointer.js";
import { placeBelow, type Place } from "./places.js";

/** A stand-in for the document's own address, against which the outermost `$id`s are resolved. */
const DOCUMENT = "document:/spec";

interface Identifiers {
  /**
   * Each schema's path: under `URI#` if it has an `$id`, and under `URI#name` and `#name` if it has an
   * anchor.
   */
  readonly paths: Map<string, Path>;
  readonly dynamicAnchors: Map<string, Path[]>;
}

const cache = new WeakMap<JsonContainer, Identifiers>();

function resolveUri(reference: Json | undefined, base: string): string {
  if (typeof reference !== "string") return base;
  const uri = reference.replace(/#.*/s, "");
  return uri === "" ? base : URL.canParse(uri, base) ? new URL(uri, base).href : uri;
}

function identifiersOf(root: JsonContainer): Identifiers {
  const known = cache.get(root);
  if (known) return known;
  const found: Identifiers = { paths: new Map(), dynamicAnchors: new Map() };
  const add = (key: string, path: Path): unknown => found.paths.has(key) || found.paths.set(key, path);
  function visit(node: Json, place: Place, path: Path, outerBase: string): void {
    if (!isContainer(node) || place === "data") return;
    const base = resolveUri(getOwn(node, "$id"), outerBase);
    if (base !== outerBase) add(`${base}#`, path);
    const dynamic = textAt(node, "$dynamicAnchor");
    for (const name of [textAt(node, "$anchor"), dynamic]) {
      if (name !== undefined) for (const uri of [base, ""]) add(`${uri}#${name}`, path);
    }
    if (dynamic) appendTo(found.dynamicAnchors, dynamic, path);
    for (const [key, child] of Object.entries(node))
      visit(child, placeBelow(place, key), [...path, key], base);
  }
  visit(root, "root", [], DOCUMENT);
  cache.set(root, found);
  return found;
}

/** Drops the cached `$id`s and anchors of a document. Call it after the document has changed. */
export function forgetIdentifiers(root: JsonContainer): void {
  cache.delete(root);
}

/**
 * The path that a `$ref` at `from` names by an `$anchor` or an `$id`, or by a pointer within the enclosing
 * `$id`.
 */
export function resolveIdentifier(root: JsonContainer, ref: string, from: Path): Path | undefined {
  let node: Json | undefined = root;
  let base = resolveUri(getOwn(root, "$id"), DOCUMENT);
  for (const key of from) base = resolveUri(getOwn((node = getOwn(node, key)), "$id"), base);
  if (base === DOCUMENT && ref.startsWith("#/")) return undefined;
  const fragment = ref.replace(/^[^#]*#?/, "#");
  const { paths } = identifiersOf(root);
  const uri = resolveUri(ref, base);
  const pointer = fromLocalRef(fragment);
  if (!pointer) return paths.get(uri + fragment) ?? paths.get(ref);
  const resource = paths.get(`${uri}#`);
  const path = resource && [...resource, ...pointer];
  return path && valueAt(root, path) !== undefined ? path : undefined;
}

export interface Identifier {
  /** An `$id` in full, or `#name`. */
  readonly name: string;
  readonly isAnchor: boolean;
  readonly path: Path;
}

/** The names that hold throughout the document as it is now: each `$id`, and the anchors outside any. */
export function declaredIdentifiers(root: JsonContainer): Identifier[] {
  forgetIdentifiers(root);
  return [...identifiersOf(root).paths].flatMap(([key, path]): Identifier[] => {
    if (key.endsWith("#")) return [{ name: key.slice(0, -1), isAnchor: false, path }];
    return key.startsWith(`${DOCUMENT}#`) ? [{ name: key.slice(DOCUMENT.length), isAnchor: true, path }] : [];
  });
}

/** The schemas that have this `$dynamicAnchor`. */
export function dynamicAnchorPaths(root: JsonContainer, name: string): readonly Path[] {
  return identifiersOf(root).dynamicAnchors.get(name) ?? [];
}
