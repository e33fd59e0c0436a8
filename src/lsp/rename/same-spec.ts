import { entriesAt, getOwn, isContainer, isObject, type Json, type JsonObject } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { valueAt } from "../../json/pointer.js";
import { isXmlType } from "../../postman/media.js";
import { annotationKeywords } from "../../schema/annotations.js";
import { Discriminators, listedForField } from "../../schema/discriminator.js";
import { componentOf, partsOf } from "../../schema/parts.js";
import { referredName, renameComponents } from "../../spec/components.js";
import { holdsNames, partsAt, placeBelow, type Place } from "../../spec/places.js";
import { isLocal, mappedRef, referencesOf } from "../../spec/references.js";
import type { NewComponentNames } from "./drafts.js";

/**
 * The keywords that the comparison ignores: no payload is judged by them, and they may spell out a rule's
 * name.
 */
const COMMENTARY = new Set([...annotationKeywords("prose", "sample"), "x-enum-descriptions"]);

/** The key under which the comparison notes the name of an XML body's element. */
export const XML_ELEMENT = "x-element-name";

/** The names that a rename has changed, each from the old to the new. */
export interface NewNames {
  readonly components: NewComponentNames;
  readonly operationIds: ReadonlyMap<string, string>;
}

/** Gives every discriminator's tag a `mapping` entry. Without one, a schema's name is its tag. */
function writeOutTags(root: JsonObject): void {
  const discriminators = new Discriminators(root);
  const mappings = partsAt(root, "schema").flatMap((owner) => {
    const { discriminator } = owner.node;
    if (!isObject(discriminator)) return [];
    const byName = (discriminators.of(owner)?.subtypes ?? []).flatMap(({ schema, tags }) => {
      const name =
        referredName(schema.node) ?? (schema.path.length === 3 ? componentOf(schema.path) : undefined);
      const listed = listedForField(root, partsOf(root, schema), String(discriminator.propertyName));
      return name !== undefined && tags.includes(name) && listed?.includes(name) !== false
        ? [[name, name] as const]
        : [];
    });
    return { discriminator, entries: [...byName, ...entriesAt(discriminator, "mapping")] };
  });
  for (const { discriminator, entries } of mappings)
    discriminator.mapping = Object.fromEntries(entries.map(([tag, name]) => [tag, mappedRef(String(name))]));
}

/** Notes the element name of each XML body, which is that of its schema unless that has an `xml.name`. */
function writeOutElementNames(root: JsonObject): void {
  for (const { node, path } of partsAt(root, "media")) {
    const name = referredName(node.schema) ?? referredName(getOwn(node.schema, "items"));
    if (name !== undefined && isXmlType(String(path.at(-1))))
      node[XML_ELEMENT] = valueAt(root, ["components", "schemas", name, "xml", "name"]) ?? name;
  }
}

/**
 * The spec without prose and examples, and with the new names wherever they are not sent. It changes the
 * spec.
 */
export function essenceOf({ root, origins }: Spec, names?: NewNames): Json {
  writeOutTags(root);
  writeOutElementNames(root);
  if (names && isObject(root.components))
    renameComponents(root.components, origins, names.components, referencesOf(root, isLocal));
  function essence(node: Json, key: string, place: Place): Json {
    if (typeof node === "string")
      return key === "operationId" ? (names?.operationIds.get(node) ?? node) : node;
    if (place === "data" || !isContainer(node)) return node;
    if (Array.isArray(node)) return node.map((item, at) => essence(item, "", placeBelow(place, at)));
    const entries = Object.entries(node)
      .filter(([inner]) => holdsNames(place) || !COMMENTARY.has(inner))
      .map(([inner, child]): [string, Json] => [inner, essence(child, inner, placeBelow(place, inner))]);
    // An `allOf` of one schema is unwrapped, because OpenAPI 3.0 wraps a reference that has a description.
    const [[onlyKey, only] = [], second] = entries;
    return onlyKey === "allOf" && !second && Array.isArray(only) && only.length === 1
      ? (only[0] as Json)
      : Object.fromEntries(entries);
  }
  return essence(root, "", "root");
}
