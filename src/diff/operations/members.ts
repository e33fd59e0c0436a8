import { getOwn, isContainer, type JsonObject } from "../../json/json.js";
import { dereference, type Located } from "../../spec/operations.js";
import type { Both } from "../change.js";

/** The object under a key, through any `$ref`. */
export function memberOf(root: JsonObject, parent: Located, key: string | number): Located | undefined {
  return dereference(root, getOwn(parent.node, key), [...parent.path, key]);
}

/** The objects in the map or list under a key, each through any `$ref`. */
export function membersOf(root: JsonObject, parent: Located | undefined, key: string): Map<string, Located> {
  const container = getOwn(parent?.node, key);
  if (!parent || !isContainer(container)) return new Map();
  return new Map(
    Object.entries(container).flatMap(([name, node]) => {
      const member = dereference(root, node, [...parent.path, key, name]);
      return member ? [[name, member]] : [];
    }),
  );
}

export function mapBoth<T, U>(both: Both<T>, change: (value: T, age: keyof Both<T>) => U): Both<U> {
  return { old: change(both.old, "old"), new: change(both.new, "new") };
}
