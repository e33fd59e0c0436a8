// Makes two specs' items for one path equal but for their operations, as openapi-merge needs to join them.
import {
  canonical,
  entriesAt,
  getOwn,
  isObject,
  listAt,
  setOwn,
  type Json,
  type JsonObject,
} from "../json/json.js";
import { fromLocalRef, valueAt, type Path } from "../json/pointer.js";
import { operationsOf, type Operation } from "../spec/operations.js";
import { parametersOf } from "../spec/parameters.js";
import { isLocal, referencesOf } from "../spec/references.js";
import { dereference } from "../spec/resolve.js";
import { OPERATION_KEYS } from "../spec/routes.js";
import { reportOnPart, type Part } from "./part.js";
import { routeSections, type RouteSection } from "./paths.js";

/** One spec's path item for a path that two specs share. */
interface Half {
  readonly root: JsonObject;
  readonly item: JsonObject;
  readonly path: Path;
  readonly operations: readonly Operation[];
}

/** The keys that a path item hands down to its operations, which must not reach those of the other spec. */
const INHERITED = ["parameters", "servers"];

export function settleSharedPaths(part: Part, joined: JsonObject): void {
  for (const section of routeSections(part.root)) {
    for (const [key, item] of entriesAt(part.root, section)) {
      const route = section === "paths" ? part.prefix + key : key;
      const isShared = isObject(item) && isObject(valueAt(joined, [section, route]));
      if (!isShared || (section === "paths" && key.startsWith("x-"))) continue;
      settle(part, halfOf(part.root, section, key), halfOf(joined, section, route));
    }
  }
}

/**
 * One spec's path item for a shared path. A `$ref` becomes a copy, which can take the other spec's
 * operations.
 */
function halfOf(root: JsonObject, section: RouteSection, route: string): Half {
  const path = [section, route];
  const item = valueAt(root, path) as JsonObject;
  replaceReference(item, dereference(root, item, path)?.node);
  return { root, item, path, operations: operationsOf({ ...root, [section]: { [route]: item } }, section) };
}

function replaceReference(holder: JsonObject, target: Json | undefined): void {
  if (!isObject(target) || target === holder) return;
  delete holder.$ref;
  for (const [key, value] of Object.entries(structuredClone(target))) {
    if (!Object.hasOwn(holder, key)) setOwn(holder, key, value);
  }
}

function settle(part: Part, own: Half, earlier: Half): void {
  for (const key of Object.keys({ ...earlier.item, ...own.item })) {
    const [value, other] = [getOwn(own.item, key), getOwn(earlier.item, key)];
    const isSame = value !== undefined && other !== undefined && canonical(value) === canonical(other);
    if (isSame || OPERATION_KEYS.includes(key) || key === "additionalOperations") continue;
    const report = (result: string): void =>
      reportOnPart(
        part,
        "join-change",
        [...own.path, key],
        `An earlier spec has this path too, but not the same \`${key}\`. ${result}`,
      );
    if (INHERITED.includes(key)) {
      const isLost = [own, earlier].some(({ item, operations }) => key in item && operations.length === 0);
      for (const half of [own, earlier]) handDown(half, key);
      report(
        `Each spec's ${key} move to its own operations${isLost ? ", and are left out where it has none" : ""}.`,
      );
    } else if (value === undefined) setOwn(own.item, key, other ?? null);
    else if (other === undefined) setOwn(earlier.item, key, value);
    else {
      const heirs = own.operations.filter(({ node }) => !Object.hasOwn(node, key));
      for (const { node } of heirs) setOwn(node, key, structuredClone(value));
      setOwn(own.item, key, other);
      report(heirs.length > 0 ? "This one moves to the operations that have none." : "This one is left out.");
    }
  }
}

function handDown({ root, item, path, operations }: Half, key: string): void {
  if (!(key in item)) return;
  const moved = [...path, key];
  for (const { holder, ref } of referencesOf(root, isLocal)) {
    const target = fromLocalRef(ref) ?? [];
    if (moved.every((step, index) => step === target[index])) replaceReference(holder, valueAt(root, target));
  }
  for (const operation of operations) {
    const { node, pathItem } = operation;
    if (key === "servers") {
      if (listAt(node, key).length === 0) node.servers = structuredClone(item.servers ?? []);
      continue;
    }
    const inForce = new Set<Json | undefined>(
      parametersOf(root, operation).map((parameter) => parameter.node),
    );
    const inherited = listAt(item, key).filter((each) =>
      inForce.has(dereference(root, each, pathItem.path)?.node),
    );
    // Inherited parameters go after the operation's own, so that references to those by index still hold.
    if (inherited.length > 0) node.parameters = [...listAt(node, key), ...structuredClone(inherited)];
  }
  Reflect.deleteProperty(item, key);
}
