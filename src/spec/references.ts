import { isContainer, type Json, type JsonContainer, type JsonObject } from "../json/json.js";
import type { Path } from "../json/pointer.js";
import { forgetIdentifiers, resolveIdentifier } from "./identifiers.js";
import { placeBelow, type Place } from "./places.js";

/** A `$ref`, or an entry of a discriminator's mapping: `holder[key]`. */
export interface Reference {
  readonly holder: JsonObject;
  readonly key: string;
  readonly ref: string;
  /** The kind of part that the reference must name, such as a schema. */
  readonly place: Place;
  /** Where `holder` stands. */
  readonly path: Path;
}

interface DocumentPart {
  readonly node: Json;
  readonly place: Place;
  readonly path: Path;
}

/**
 * The references in a part of an OpenAPI document that `wanted` picks, in the order written. Those that an
 * `$id` or an anchor within the part answers hold wherever the part is put, and are left out unless asked
 * for.
 */
export function referencesIn(
  part: DocumentPart,
  wanted: (ref: string) => boolean = () => true,
  { withIdentified = false } = {},
): Reference[] {
  const top = part.node;
  if (!isContainer(top)) return [];
  const found: Reference[] = [];
  const path = [...part.path];
  let hasIdentifiers = false;

  function visit(node: JsonContainer, place: Place): void {
    if (place === "data") return;
    if (Array.isArray(node)) return node.forEach((item, index) => enter(item, place, index));
    // `for...in` reads a value much faster than a loop over `Object.keys` does.
    for (const key in node) {
      const child = node[key];
      if (typeof child !== "string") enter(child, place, key);
      else {
        const isMapped = place === "mapping" || (place === "discriminator" && key === "defaultMapping");
        if (isMapped) add(node, key, mappedRef(child), "schema");
        else if (key === "$ref" || key === "$dynamicRef") add(node, key, child, place);
        else hasIdentifiers ||= key === "$id" || key === "$anchor" || key === "$dynamicAnchor";
      }
    }
  }

  function enter(child: Json | undefined, outer: Place, key: string | number): void {
    if (!isContainer(child)) return;
    path.push(key);
    visit(child, placeBelow(outer, key));
    path.pop();
  }

  function add(holder: JsonObject, key: string, ref: string, place: Place): void {
    if (wanted(ref)) found.push({ holder, key, ref, place, path: [...path] });
  }

  visit(top, part.place);
  forgetIdentifiers(top);
  if (!hasIdentifiers || withIdentified) return found;
  return found.filter(({ ref, path }) => !resolveIdentifier(top, ref, path.slice(part.path.length)));
}

export function referencesOf(root: JsonObject, wanted?: (ref: string) => boolean): Reference[] {
  return referencesIn({ node: root, place: "root", path: [] }, wanted);
}

/** Turns a value of a discriminator's mapping, which may be a schema's bare name, into a `$ref`. */
export function mappedRef(value: string): string {
  return /[/#:]|\.(?:ya?ml|json)$/.test(value) ? value : `#/components/schemas/${value}`;
}

export function isLocal(ref: string): boolean {
  return ref.startsWith("#");
}
