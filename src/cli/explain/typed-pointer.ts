import { getOwn, isContainer, textAt, type Json, type JsonObject } from "../../json/json.js";
import { fromLocalRef, fromPointer, valueAt, type Path } from "../../json/pointer.js";
import { dereference } from "../../spec/resolve.js";
import { routeShape } from "../../spec/routes.js";

export const REQUEST_LINE = /^([a-z]+) +(\/\S*)(?: +(\S+))?$/i;

export interface Location {
  /** The path as far as the pointer leads, in the document's own keys and past any `$ref`. */
  readonly path: Path;
  /** The pointer's remaining steps, which name nothing. Empty if the whole pointer was found. */
  readonly rest: readonly string[];
}

/**
 * Finds a part from a pointer as people paste or type it: with or without `file#` and the first `/`,
 * percent-encoded or not, with a URL path's slashes left as they are, or with dots as Spectral prints it.
 * `POST /pets` is an operation, and `GET /pets limit` one of its parameters.
 */
export function findTypedPointer(root: JsonObject, pointer: string): Location {
  const [, method, route = "", parameter] = REQUEST_LINE.exec(pointer) ?? [];
  if (method !== undefined) {
    const written =
      Object.keys(root.paths ?? {}).find((each) => routeShape(each) === routeShape(route)) ?? route;
    return follow(
      root,
      ["paths", written, method.toLowerCase(), ...(parameter ? ["parameters", parameter] : [])],
      "/",
    );
  }
  const bare = pointer.replace(/^(?:[^#]*\.(?:ya?ml|json))?#/i, "").replace(/^\$\./, "");
  const separator = /^[^/.]+\./.test(bare) ? "." : "/";
  if (separator === ".") return follow(root, bare.replace(/\[(\d+)\]/g, ".$1").split("."), ".");
  const absolute = bare.startsWith("/") ? bare : `/${bare}`;
  const asWritten = follow(root, fromPointer(absolute), "/");
  const decoded = follow(root, fromLocalRef(`#${absolute}`) ?? [], "/");
  return decoded.rest.length < asWritten.rest.length ? decoded : asWritten;
}

function follow(root: JsonObject, steps: readonly string[], separator: string): Location {
  let path: Path = [];
  let rest = steps;
  while (rest.length > 0 && rest.join("") !== "") {
    const node = valueAt(root, path);
    const target = dereference(root, node, path);
    const own = nextKey(node, rest, separator);
    const next = own ?? nextKey(target?.node, rest, separator) ?? namedItem(root, node, rest, separator);
    const parent = own || !target ? path : target.path;
    if (!next) return { path: parent, rest };
    [path, rest] = [[...parent, next.key], rest.slice(next.steps)];
  }
  // A `/` at the end of a pointer names the key `""` if the part has one, and is otherwise ignored.
  return {
    path: rest.length > 0 && getOwn(valueAt(root, path), "") !== undefined ? [...path, ""] : path,
    rest: [],
  };
}

/** Finds a parameter or a tag in its list by its name. */
function namedItem(
  root: JsonObject,
  list: Json | undefined,
  rest: readonly string[],
  separator: string,
): ReturnType<typeof nextKey> {
  const names = namesOfItems(root, list);
  const next = nextKey(Object.fromEntries(names.map((name) => [name, null])), rest, separator);
  return next && { ...next, key: String(names.indexOf(next.key)) };
}

/** The `name` of each item of a list, or else its index. */
export function namesOfItems(root: JsonObject, list: Json | undefined): string[] {
  if (!Array.isArray(list)) return [];
  return list.map((item, at) => textAt(dereference(root, item, [])?.node, "name") ?? String(at));
}

/**
 * The key of `node` that a typed pointer names next, and how many of the pointer's steps it takes up. A key
 * such as `/jobs/{id}` takes several, since it holds the separator.
 */
function nextKey(
  node: Json | undefined,
  rest: readonly string[],
  separator: string,
): { key: string; steps: number } | undefined {
  if (!isContainer(node)) return undefined;
  const [first = ""] = rest;
  if (getOwn(node, first) !== undefined && (separator === "/" || !first.startsWith("/")))
    return { key: first, steps: 1 };
  for (let steps = rest.length; steps > 0; steps -= 1) {
    const joined = rest.slice(0, steps).join(separator);
    const key = [joined, `/${joined}`].find((candidate) => getOwn(node, candidate) !== undefined);
    if (key !== undefined) return { key, steps };
  }
  return undefined;
}
