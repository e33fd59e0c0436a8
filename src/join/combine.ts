import { isErrorResult, merge, type MergeInput } from "openapi-merge";
import { messageOf } from "../findings/cannot-run.js";
import {
  entriesAt,
  getOwn,
  isContainer,
  isObject,
  setOwn,
  type Json,
  type JsonObject,
} from "../json/json.js";
import { valueAt } from "../json/pointer.js";
import { componentsOf, renameKeys } from "../spec/components.js";
import { versionOf, webhooksKey } from "../spec/version.js";
import { reportOnPart, type Part } from "./part.js";

/**
 * Adds a spec, whose names no longer clash, to those joined so far. The library openapi-merge does the
 * merging.
 */
export function combine(joined: JsonObject | undefined, part: Part): JsonObject | undefined {
  const webhooks = webhooksKey(versionOf(part.root));
  const input = (root: JsonObject, prepend: string, known?: Json): object => ({
    oas: {
      ...root,
      // The root is adapted, since openapi-merge takes only versions in three parts, and knows webhooks only
      // by their 3.1 key.
      openapi: String(root.openapi).replace(/^\d\.\d$/, "$&.0"),
      [webhooks]: undefined,
      webhooks: root[webhooks],
      components: newComponents(root.components, known),
    },
    pathModification: { prepend },
    duplicatePathHandling: "merge-operations",
  });
  const inputs = [...(joined ? [input(joined, "")] : []), input(part.root, part.prefix, joined?.components)];
  let output: JsonObject;
  try {
    const result = merge(inputs as MergeInput);
    if (isErrorResult(result)) throw new Error(result.message);
    output = result.output as unknown as JsonObject;
  } catch (error) {
    const message = `This spec cannot be joined: ${messageOf(error)}`;
    reportOnPart(part, "join-conflict", [], message, "Lint it alone to find the part that is malformed.");
    return joined;
  }
  dropUndefined(output);
  renameKeys(output, part.origins, (key) => (key === "webhooks" ? webhooks : key));
  if (joined) restoreDropped(output, joined, "");
  restoreDropped(output, part.root, part.prefix);
  return output;
}

/**
 * The components to give to openapi-merge. The `known` ones are left out, since comparing them can take
 * exponential time, and so are names such as `constructor`, which the library takes to be in use. Both kinds
 * are restored later.
 */
function newComponents(components: Json | undefined, known: Json | undefined): JsonObject {
  const fresh: Record<string, JsonObject> = {};
  for (const { section, name } of componentsOf(components)) {
    if (name in Object.prototype || valueAt(known, [section, name]) !== undefined) continue;
    (fresh[section] ??= {})[name] = valueAt(components, [section, name]) ?? null;
  }
  return fresh;
}

/** Puts back what openapi-merge drops: a path without operations, and any key that it does not know. */
function restoreDropped(output: JsonObject, source: JsonObject, prefix: string): void {
  fillGaps(output.paths, source.paths, (route) => (route.startsWith("x-") ? route : prefix + route));
  const sections = entriesAt(source, "components").map(([section]) => ["components", section]);
  for (const path of [[], ["webhooks"], ["x-webhooks"], ["components"], ...sections]) {
    fillGaps(valueAt(output, path), valueAt(source, path));
  }
}

function fillGaps(
  target: Json | undefined,
  source: Json | undefined,
  keyFor: (key: string) => string = String,
): void {
  if (!isObject(target) || !isObject(source)) return;
  for (const [key, value] of Object.entries(source)) {
    if (getOwn(target, keyFor(key)) === undefined) setOwn(target, keyFor(key), value);
  }
}

function dropUndefined(node: Json | undefined): void {
  if (!isContainer(node)) return;
  for (const [key, child] of Object.entries(node)) {
    if (child === undefined) Reflect.deleteProperty(node, key);
    else dropUndefined(child);
  }
}
