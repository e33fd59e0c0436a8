import { entriesAt, isObject, type JsonObject } from "../json/json.js";
import { valueAt } from "../json/pointer.js";
import { dereference, membersOf, type Located } from "./resolve.js";
import { OPERATION_KEYS } from "./routes.js";

export const PATH_SECTIONS = ["paths", "webhooks", "x-webhooks"] as const;

export interface Operation extends Located {
  /** The URL path, or a webhook's name. */
  readonly route: string;
  /** The method in lower case. 3.2 allows any. */
  readonly method: string;
  readonly pathItem: Located;
  /** The name of the callback that holds the operation. Several may share one URL expression. */
  readonly callback?: string;
}

/** The operations of one section, in the order written. */
export function operationsOf(
  root: JsonObject,
  section: (typeof PATH_SECTIONS)[number] = "paths",
): Operation[] {
  const node = root[section];
  return isObject(node) ? operationsIn(root, { node, path: [section] }) : [];
}

/** The operations of a spec's webhooks, under `webhooks` or 3.0's `x-webhooks`. */
export function webhooksOf(root: JsonObject): Operation[] {
  return [...operationsOf(root, "webhooks"), ...operationsOf(root, "x-webhooks")];
}

export function callbacksOf(root: JsonObject, operation: Operation): Operation[] {
  return [...membersOf(root, operation, "callbacks")].flatMap(([callback, items]) =>
    operationsIn(root, items).map((each) => ({ ...each, callback })),
  );
}

/** The operations in a map of path items: a section, or a callback. */
function operationsIn(root: JsonObject, items: Located): Operation[] {
  const mayHaveExtensions = items.path.length > 1 || items.path[0] === "paths";
  return Object.entries(items.node).flatMap(([route, item]) => {
    if (!isObject(item) || (mayHaveExtensions && route.startsWith("x-"))) return [];
    const written = { node: item, path: [...items.path, route] };
    const target = dereference(root, item, written.path) ?? written;
    // The keys beside a path item's `$ref` count too.
    const pathItem = target.node === item ? written : { ...target, node: { ...target.node, ...item } };
    const byMethod = new Map([target, written].flatMap(methodsIn));
    return [...byMethod].map(([method, operation]) => ({ ...operation, route, method, pathItem }));
  });
}

function methodsIn({ node: item, path }: Located): [string, Located][] {
  const keyed = Object.keys(item).flatMap((key): string[][] => {
    if (key === "additionalOperations") return entriesAt(item, key).map(([method]) => [key, method]);
    return OPERATION_KEYS.includes(key) ? [[key]] : [];
  });
  return keyed.flatMap((keys) => {
    const node = valueAt(item, keys);
    return isObject(node) ? [[String(keys.at(-1)).toLowerCase(), { node, path: [...path, ...keys] }]] : [];
  });
}
