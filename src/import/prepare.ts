// Rewrites a spec, with no change of meaning, into the arrangement that a dictionary compiles to.
import { memo } from "../json/collections.js";
import {
  entriesAt,
  getOwn,
  isObject,
  listAt,
  setOwn,
  textAt,
  type Json,
  type JsonObject,
} from "../json/json.js";
import { uniqueNamer } from "../json/names.js";
import { fromLocalRef, valueAt } from "../json/pointer.js";
import { referredName } from "../spec/components.js";
import { operationsOf, PATH_SECTIONS } from "../spec/operations.js";
import { parameterKey } from "../spec/parameters.js";
import { COMPONENT_SECTIONS, partsAt, type Referable } from "../spec/places.js";
import { dereference } from "../spec/resolve.js";

function placeAndName(root: JsonObject, parameter: Json): [place: string, name: string] {
  const node = dereference(root, parameter, [])?.node;
  return [String(node?.in), String(node?.name)];
}

/** Unlike `parameterKey`, it tells `X-Id` from `x-id`, since an import keeps each spelling. */
export function exactParameterKey(root: JsonObject, parameter: Json): string {
  return placeAndName(root, parameter).join(" ");
}

function mapAt(parent: JsonObject, key: string): JsonObject {
  const present = parent[key];
  return isObject(present) ? present : (parent[key] = {});
}

/** A `$ref` into the middle of something would break once that is rearranged, so its target gets a name. */
function nameInnerTargets(root: JsonObject, place: Referable): void {
  const section = COMPONENT_SECTIONS[place];
  const unique = uniqueNamer(entriesAt(root.components, section).map(([name]) => name));
  const names = new Map<Json, string>();
  const holders = partsAt(root, place).map(({ node }) => node);
  if (place === "schema" && holders.some((node) => "$id" in node)) return;
  for (const node of holders) {
    const path = referredName(node, section) === undefined && fromLocalRef(textAt(node, "$ref") ?? "");
    const target = path ? valueAt(root, path) : undefined;
    if (!path || !isObject(target) || target === root) continue;
    const name = memo(names, target, () => {
      const word =
        textAt(target, "name") ?? path.findLast((key) => /^(?!schema$|items$)[a-z][\w.-]*$/i.test(key));
      return unique(word?.replace(/[^\w.-]/g, "_") ?? place);
    });
    node.$ref = `#/components/${section}/${name}`;
  }
  for (const [target, name] of names)
    setOwn(mapAt(mapAt(root, "components"), section), name, structuredClone(target));
}

function writeOutPathItems(root: JsonObject): void {
  for (const [, item] of PATH_SECTIONS.flatMap((section) => entriesAt(root, section))) {
    const target = dereference(root, item, [])?.node;
    if (!isObject(item) || !target || target === item) continue;
    delete item.$ref;
    Object.assign(item, { ...structuredClone(target), ...item });
  }
}

function lowerPathParameters(root: JsonObject): void {
  const operations = PATH_SECTIONS.flatMap((section) => operationsOf(root, section));
  const keyOf = (parameter: Json): string => parameterKey(...placeAndName(root, parameter));
  for (const { node, pathItem } of operations) {
    const own = listAt(node, "parameters");
    const taken = own.map(keyOf);
    const shared = listAt(pathItem.node, "parameters").filter((one) => !taken.includes(keyOf(one)));
    if (shared.length > 0) node.parameters = [...structuredClone(shared), ...own];
  }
  for (const { pathItem } of operations) delete pathItem.node.parameters;
}

function moveKey(key: string, from: JsonObject, to: JsonObject): void {
  const value = getOwn(from, key);
  if (value === undefined || key in to) return;
  to[key] = value;
  Reflect.deleteProperty(from, key);
}

/** A comment describes the parameter, and `@example` is its schema's. */
function sortParameterNotes({ node }: { node: JsonObject }): void {
  const { schema } = node;
  if (!isObject(schema) || "$ref" in schema) return;
  moveKey("description", schema, node);
  if (!("examples" in schema)) moveKey("example", node, schema);
}

export function prepared(spec: JsonObject): JsonObject {
  const root = structuredClone(spec);
  for (const place of ["schema", "parameter", "header", "response", "requestBody", "example"] as const)
    nameInnerTargets(root, place);
  writeOutPathItems(root);
  lowerPathParameters(root);
  [...partsAt(root, "parameter"), ...partsAt(root, "header")].forEach(sortParameterNotes);
  return root;
}
