// What a rule's function gets as `context.document` and `context.documentInventory`: Spectral's own classes.
import { Document } from "@stoplight/spectral-core";
import { Yaml, type IParser } from "@stoplight/spectral-parsers";
import type { Resolver } from "@stoplight/spectral-ref-resolver";
import type { Json } from "../json/json.js";
import { writeDocument } from "../json/write.js";
import type { JoinedFiles } from "./references/joined-files.js";
import { plainCopy } from "./references/plain-copy.js";
import { DocumentInventory } from "./spectral-internals.js";

type Parsed = ReturnType<typeof Yaml.parse>;

export function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => (made ??= [make()])[0];
}

function withLazy<T extends object>(target: T, getters: Record<string, () => unknown>): T {
  for (const [key, get] of Object.entries(getters)) {
    Object.defineProperty(target, key, { get: once(get), enumerable: true });
  }
  return target;
}

/**
 * Wraps a parsed value as a Spectral Document. The text is parsed only if a rule's function asks for a range
 * or the syntax tree.
 */
function documentOf(data: Json, source: string, text: () => string): Document<unknown, Parsed> {
  const parsed = once(() => Yaml.parse(text()));
  const lazy = {
    ast: () => parsed().ast,
    lineMap: () => parsed().lineMap,
    metadata: () => parsed().metadata,
  };
  const parser: IParser<Parsed> = {
    parse: () => withLazy({ data, diagnostics: [] }, lazy) as unknown as Parsed,
    getLocationForJsonPath: (_, path, closest) => Yaml.getLocationForJsonPath(parsed(), path, closest),
    // This hook has nothing to do: Spectral uses it to restore the order of keys, which our objects keep.
    trapAccess: (node) => node,
  };
  return withLazy(new Document("", parser, source), { input: text });
}

/**
 * Builds Spectral's DocumentInventory for a spec. A spec built from a dictionary gets the text that `build`
 * writes. `resolved` and `graph` are made on first use.
 */
export function inventoryOf(
  files: JoinedFiles,
  about: { source: string; isFile: boolean },
  lazy: { resolved: () => Json; graph: () => unknown },
): DocumentInventory {
  const { root, origins } = files.first;
  const text = once(() => (about.isFile ? origins.root.source.text : writeDocument(root, "yaml")));
  const document = documentOf(files.unresolved, about.source, text);
  // This inventory never resolves anything, so a stub with `uriCache` is all the resolver that it needs.
  const inventory = new DocumentInventory(document, { uriCache: {} } as Resolver);
  for (const other of files.others) {
    const { path, text: written } = other.origins.root.source;
    const read = (): unknown =>
      documentOf(plainCopy(other.root, files.bigIntegers, other.origins), path, () => written);
    withLazy(inventory.referencedDocuments, { [path]: read });
  }
  return withLazy(inventory, lazy);
}
