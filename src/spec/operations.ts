import { getOwn, isObject, type Json, type JsonObject } from "../json/json.js";
import { fromLocalRef, valueAt, type Path } from "../json/pointer.js";

export const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"] as const;
export type Method = (typeof METHODS)[number];

export const SECTIONS = ["paths", "webhooks", "x-webhooks"] as const;

/** Paths that differ only in their parameters' names are one path, and have one shape. */
export function routeShape(route: string): string {
  return route.replace(/\{[^{}]*\}/g, "{}");
}

/** A part of a document, and where it stands. */
export interface Located {
  readonly node: JsonObject;
  readonly path: Path;
}

export interface Operation extends Located {
  /** The URL path, or a webhook's name. */
  readonly route: string;
  readonly method: Method;
  readonly pathItem: Located;
}

/** The object that `node` is or, through local `$ref`s, names. Nothing if they dangle or loop. */
export function dereference(root: JsonObject, node: Json | undefined, path: Path): Located | undefined {
  const seen = new Set<Json>();
  while (isObject(node) && !seen.has(node)) {
    if (typeof node.$ref !== "string") return { node, path };
    seen.add(node);
    const target = fromLocalRef(node.$ref);
    if (!target) return undefined;
    [node, path] = [valueAt(root, target), target];
  }
  return undefined;
}

/** The operations of one section, in the order written. */
export function operationsOf(root: JsonObject, section: (typeof SECTIONS)[number] = "paths"): Operation[] {
  const node = root[section];
  return isObject(node) ? operationsIn(root, { node, path: [section] }) : [];
}

/** The operations in a map of path items: a section, or a callback. */
export function operationsIn(root: JsonObject, items: Located): Operation[] {
  const mayHaveExtensions = items.path[0] !== "webhooks" && items.path[0] !== "x-webhooks";
  return Object.entries(items.node).flatMap(([route, item]) => {
    if (mayHaveExtensions && route.startsWith("x-")) return [];
    const pathItem = dereference(root, item, [...items.path, route]);
    if (!pathItem) return [];
    return Object.keys(pathItem.node).flatMap((key) => {
      const method = METHODS.find((name) => name === key);
      const node = getOwn(pathItem.node, key);
      return method && isObject(node)
        ? [{ route, method, node, path: [...pathItem.path, key], pathItem }]
        : [];
    });
  });
}
