import type { Code } from "../findings/codes.js";
import { finding, type Finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import { getOwn, isContainer, setOwn, type Json, type JsonContainer, type JsonObject } from "./json.js";
import type { Path } from "./pointer.js";

/** The source span that wrote a part of a document, and the value that the part replaced, if any. */
export interface Origin extends Span {
  readonly replaced?: { readonly value: Json; readonly origin: Origin };
  /** How a number or `null` was written: `2.20`, or nothing at all under an emptied key. */
  readonly spelling?: string;
}

/** The origins of one container's keys. For few keys, a list of key, origin, … is smaller than a `Map`. */
type KeyOrigins = (string | Origin)[] | Map<string, Origin>;

const LONGEST_LIST = 24;

function originIn(keys: KeyOrigins | undefined, key: string): Origin | undefined {
  if (!Array.isArray(keys)) return keys?.get(key);
  for (let at = 0; at < keys.length; at += 2) if (keys[at] === key) return keys[at + 1] as Origin;
  return undefined;
}

/**
 * Answers "which source line wrote this JSON pointer?".
 *
 * Origins hang on the document's objects and arrays, not on pointer strings, so they follow a part
 * that moves. A part with no origin of its own has its parent's.
 */
export class Origins {
  readonly #ofNode = new Map<JsonContainer, Origin>();
  readonly #ofKey = new Map<JsonContainer, KeyOrigins>();

  /** `root` is the origin for a part that no one wrote, such as a missing contact. */
  constructor(readonly root: Origin) {}

  /** Gives a node its origin, wherever it is put later. */
  mark<T extends JsonContainer>(node: T, origin: Origin): T {
    this.#ofNode.set(node, origin);
    return node;
  }

  /** Gives one key or index its origin, which wins over that of the node under it. */
  set(parent: JsonContainer, key: string | number, origin: Origin): void {
    const name = String(key);
    const keys = this.#ofKey.get(parent);
    if (!keys) return void this.#ofKey.set(parent, [name, origin]);
    if (!Array.isArray(keys)) return void keys.set(name, origin);
    const at = keys.indexOf(name);
    if (at >= 0) keys[at + 1] = origin;
    else if (keys.push(name, origin) > LONGEST_LIST) {
      const map = new Map<string, Origin>();
      for (let each = 0; each < keys.length; each += 2)
        map.set(keys[each] as string, keys[each + 1] as Origin);
      this.#ofKey.set(parent, map);
    }
  }

  /** The origin recorded for `parent[key]` itself. Undefined if only an ancestor has one. */
  own(parent: JsonContainer, key: string | number): Origin | undefined {
    const ofKey = originIn(this.#ofKey.get(parent), String(key));
    if (ofKey) return ofKey;
    const node = getOwn(parent, key);
    return isContainer(node) ? this.#ofNode.get(node) : undefined;
  }

  /** The origin of the part at `path`, or of its nearest ancestor that exists. */
  at(document: Json, path: Path): Origin {
    let origin = this.root;
    let node: Json | undefined = document;
    for (const key of path) {
      if (!isContainer(node) || !Object.hasOwn(node, key)) break;
      origin = this.own(node, key) ?? origin;
      node = getOwn(node, key);
    }
    return origin;
  }

  /** Deep-copies a value, and gives the copy's inner parts the origins that `from` has for the original's. */
  copy<T extends Json>(value: T, from: Origins = this): T {
    if (!isContainer(value)) return value;
    const clone: JsonContainer = Array.isArray(value) ? [] : {};
    const keys = from.#ofKey.get(value);
    if (keys) this.#ofKey.set(clone, Array.isArray(keys) ? keys.slice() : new Map(keys));
    for (const key of Object.keys(value)) {
      const child = (value as JsonObject)[key] as Json;
      const copy = this.copy(child, from);
      if (Array.isArray(clone)) clone.push(copy);
      else setOwn(clone, key, copy);
      const origin = isContainer(child) && !originIn(keys, key) && from.#ofNode.get(child);
      if (origin) this.set(clone, key, origin);
    }
    return clone as T;
  }

  /** Takes over all that `other` knows, so that its parts can move here without being copied. */
  absorb(other: Origins): void {
    for (const [node, origin] of other.#ofNode) this.#ofNode.set(node, origin);
    for (const [parent, keys] of other.#ofKey) this.#ofKey.set(parent, keys);
  }

  /** Removes items from an array; those that move up keep their origins. */
  removeItems(array: Json[], indexes: ReadonlySet<number>): void {
    const kept = array
      .map((item, index) => ({ item, origin: this.own(array, index) }))
      .filter((_, index) => !indexes.has(index));
    array.length = 0;
    this.#ofKey.delete(array);
    for (const { item, origin } of kept) {
      if (origin) this.set(array, array.length, origin);
      array.push(item);
    }
  }
}

/** A value that travels with its origins. */
export interface Traced<T extends Json = Json> {
  readonly root: T;
  readonly origins: Origins;
}

/** An OpenAPI document. No object or array stands in it twice. */
export type Spec = Traced<JsonObject>;

/** A finding about the part at `path`, at the line that wrote it. */
export function findingAt(
  { root, origins }: Traced,
  code: Code,
  path: Path,
  message: string,
  remedy?: string,
): Finding {
  return finding(code, origins.at(root, path), message, { path, remedy });
}
