// Rewrites a spec, with no change of meaning, into the arrangement that a dictionary compiles to.
import { entriesAt, getOwn, isObject, listAt, type Json, type JsonObject } from "../json/json.js";
import { operationsOf, PATH_SECTIONS } from "../spec/operations.js";
import { parameterKey } from "../spec/parameters.js";
import { partsAt } from "../spec/places.js";
import { dereference } from "../spec/resolve.js";
import { nameDescribedParts, nameInnerTargets } from "./new-components.js";

function placeAndName(root: JsonObject, parameter: Json): [place: string, name: string] {
  const node = dereference(root, parameter, [])?.node;
  return [String(node?.in), String(node?.name)];
}

/**
 * A key for a parameter's location and name. Unlike `parameterKey`, it tells `X-Id` from `x-id`, since an
 * import keeps each spelling.
 */
export function exactParameterKey(root: JsonObject, parameter: Json): string {
  return placeAndName(root, parameter).join(" ");
}

function writeOutPathItems(root: JsonObject): void {
  for (const [, item] of PATH_SECTIONS.flatMap((section) => entriesAt(root, section))) {
    const target = dereference(root, item, [])?.node;
    if (!isObject(item) || !target || target === item) continue;
    delete item.$ref;
    Object.assign(item, { ...structuredClone(target), ...item });
  }
}

/**
 * Moves the `parameters` and `servers` of each path item into its operations.
 *   { parameters: [id], get: {}, put: {} }  becomes  { get: { parameters: [id] }, put: { parameters: [id] } }
 */
function lowerPathParameters(root: JsonObject): void {
  const operations = PATH_SECTIONS.flatMap((section) => operationsOf(root, section));
  const keyOf = (parameter: Json): string => parameterKey(...placeAndName(root, parameter));
  for (const { node, pathItem } of operations) {
    const own = listAt(node, "parameters");
    const taken = own.map(keyOf);
    const shared = listAt(pathItem.node, "parameters").filter((one) => !taken.includes(keyOf(one)));
    if (shared.length > 0) node.parameters = [...structuredClone(shared), ...own];
    if (pathItem.node.servers) node.servers ??= structuredClone(pathItem.node.servers);
  }
  for (const { node, pathItem } of operations) {
    for (const server of listAt(node, "servers"))
      if (isObject(server) && entriesAt(server, "variables").length === 0) delete server.variables;
    delete pathItem.node.parameters;
    delete pathItem.node.servers;
  }
}

function moveKey(key: string, from: JsonObject, to: JsonObject): void {
  const value = getOwn(from, key);
  if (value === undefined || key in to) return;
  to[key] = value;
  Reflect.deleteProperty(from, key);
}

/**
 * Puts a parameter's `description` and `example` where a dictionary compiles them to.
 *   { example: 5, schema: { description: Size } }  becomes  { description: Size, schema: { example: 5 } }
 */
function sortParameterNotes({ node }: { node: JsonObject }): void {
  const { schema } = node;
  if (!isObject(schema) || "$ref" in schema) return;
  if (schema.description === node.description) delete schema.description;
  moveKey("description", schema, node);
  if (!("examples" in schema)) moveKey("example", node, schema);
}

export function prepared(spec: JsonObject): JsonObject {
  const root = structuredClone(spec);
  nameInnerTargets(root);
  nameDescribedParts(root);
  writeOutPathItems(root);
  lowerPathParameters(root);
  [...partsAt(root, "parameter"), ...partsAt(root, "header")].forEach(sortParameterNotes);
  return root;
}
