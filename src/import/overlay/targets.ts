// Writes the JSONPath targets of overlay actions so that they still match after the dictionary is edited.
import { groupBy } from "../../json/collections.js";
import { getOwn, isObject, textAt, type Json, type JsonObject } from "../../json/json.js";
import { valueAt, type Path } from "../../json/pointer.js";
import { operationsOf } from "../../spec/operations.js";
import type { Mend } from "./changes.js";

function pathString(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/**
 * The JSONPath selector of a key. A list's item is selected by a unique field, such as `name`, if it has one,
 * since its index may change.
 */
function selectorOf(parent: Json | undefined, key: string | number): string {
  if (typeof key === "string") return pathString(key);
  for (const fields of [["name", "in"], ["$ref"], ["title"], ["type"]]) {
    const valuesOf = (item: Json | undefined): (string | undefined)[] =>
      fields.map((field) => textAt(item, field));
    const own = valuesOf(getOwn(parent, key));
    const isOwn =
      Array.isArray(parent) && parent.filter((item) => valuesOf(item).join() === own.join()).length === 1;
    if (isOwn && own.every((value) => value !== undefined))
      return `?${fields.map((field, at) => `@${field === "$ref" ? "['$ref']" : `.${field}`} == ${pathString(own[at] ?? "")}`).join(" && ")}`;
  }
  return String(key);
}

function segmentOf(parent: Json | undefined, keys: Path): string {
  const [only, another] = keys;
  if (another === undefined && typeof only === "string" && /^[a-z_]\w*$/i.test(only)) return `.${only}`;
  return `[${keys.map((key) => selectorOf(parent, key)).join(", ")}]`;
}

export class Targets {
  /** The `operationId` of each operation, if it is unique and no correction changes it. */
  readonly #ids = new Map<Json | undefined, string>();

  /** `mends` are needed because they may change an `operationId`, which is then no safe target. */
  constructor(
    readonly root: JsonObject,
    mends: readonly Mend[],
  ) {
    const renamed = mends.filter(({ keys }) => keys.includes("operationId"));
    const unsure = new Set(
      renamed.flatMap(({ path, update }) => [
        textAt(valueAt(root, path), "operationId"),
        textAt(update, "operationId"),
      ]),
    );
    for (const [id, [{ node }, another]] of groupBy(operationsOf(root), (one) =>
      textAt(one.node, "operationId"),
    ))
      if (id !== undefined && !another && !unsure.has(id)) this.#ids.set(node, id);
  }

  /** The JSONPath of a part or, given `keys`, of those under it. */
  of(path: Path, keys: Path = []): string {
    const [start, depth] = this.#start(path);
    let node = valueAt(this.root, path.slice(0, depth));
    const segments = path.slice(depth).map((key) => {
      const text = segmentOf(node, [key]);
      node = getOwn(node, key);
      return text;
    });
    return `${start}${segments.join("")}${keys.length > 0 ? segmentOf(node, keys) : ""}`;
  }

  /**
   * The start of a path's JSONPath, and how many keys it covers. An operation is found by its id, and a path
   * item by the id of its first operation, so that both survive a change of route.
   */
  #start(path: Path): [query: string, depth: number] {
    const item = path[0] === "paths" && path.length > 1 ? valueAt(this.root, path.slice(0, 2)) : undefined;
    const id = this.#ids.get(getOwn(item, path[2] ?? ""));
    if (id !== undefined) return [`$.paths.*[?@.operationId == ${pathString(id)}]`, 3];
    const [method, first] =
      (path.length === 2 && isObject(item) && Object.entries(item).find(([, node]) => this.#ids.has(node))) ||
      [];
    return first === undefined
      ? ["$", 0]
      : [`$.paths[?@.${method}.operationId == ${pathString(this.#ids.get(first) ?? "")}]`, 2];
  }
}
