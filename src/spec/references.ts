import { isContainer, type Json, type JsonObject } from "../json/json.js";
import type { Path } from "../json/pointer.js";
import { placeBelow, type Place } from "./places.js";

/** A `$ref`, or an entry of a discriminator's mapping: `holder[key]`. */
export interface Reference {
  readonly holder: JsonObject;
  readonly key: string;
  readonly ref: string;
  /** What it must name. */
  readonly place: Place;
  /** Where `holder` stands. */
  readonly path: Path;
}

/**
 * The references in a part of an OpenAPI document that `wanted` picks, in the order written. Those that
 * name a schema's `$id` or `$anchor` are left out: they are whole as they stand.
 */
export function referencesIn(
  part: { readonly node: Json; readonly place: Place; readonly path: Path },
  wanted: (ref: string) => boolean = () => true,
): Reference[] {
  const found: Reference[] = [];
  const identifiers = new Set<string>();
  const path = [...part.path];

  function visit(node: Json | undefined, place: Place): void {
    if (!isContainer(node) || place === "data") return;
    for (const key of Array.isArray(node) ? node.keys() : Object.keys(node)) {
      const child = (node as JsonObject)[key];
      if (isContainer(child)) {
        path.push(key);
        visit(child, placeBelow(place, key));
        path.pop();
      } else if (typeof child === "string" && typeof key === "string") {
        if (key === "$ref" || place === "mapping") add(node as JsonObject, key, child, place);
        else if (key === "$id") identifiers.add(child);
        else if (key === "$anchor") identifiers.add(`#${child}`);
      }
    }
  }

  function add(holder: JsonObject, key: string, value: string, place: Place): void {
    const isName = place === "mapping" && !/[/#]|\.(?:ya?ml|json)$/.test(value);
    const ref = isName ? `#/components/schemas/${value}` : value;
    if (!wanted(ref)) return;
    found.push({ holder, key, ref, place: place === "mapping" ? "schema" : place, path: [...path] });
  }

  visit(part.node, part.place);
  return found.filter(({ ref }) => !identifiers.has(ref) && !identifiers.has(ref.replace(/#.*/s, "")));
}

export function isLocal(ref: string): boolean {
  return ref.startsWith("#");
}
