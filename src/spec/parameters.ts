import type { JsonObject } from "../json/json.js";
import type { Operation } from "./operations.js";
import { membersOf, type Located } from "./resolve.js";

/** A parameter, or a response's header. */
export interface NamedParameter extends Located {
  readonly name: string;
  /** The parameter's `in`. */
  readonly location: string;
}

/** A key that identifies a parameter by its location and name. A header's letter case does not count. */
export function parameterKey(location: string, name: string): string {
  return `${location} ${location === "header" ? name.toLowerCase() : name}`;
}

/** An operation's parameters: its path item's and its own, which override those. */
export function parametersOf(root: JsonObject, operation: Operation): NamedParameter[] {
  const byKey = new Map<string, NamedParameter>();
  for (const holder of [operation.pathItem, operation]) {
    for (const located of membersOf(root, holder, "parameters").values()) {
      const [name, location] = [String(located.node.name), String(located.node.in)];
      byKey.set(parameterKey(location, name), { ...located, name, location });
    }
  }
  return [...byKey.values()];
}

export function isRequired({ node, location }: NamedParameter): boolean {
  return node.required === true || location === "path";
}
