import { getOwn, type Json } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { isRefObject, type ReferencedPart, type ReferenceGraph } from "./graph.js";

/** A path split in two: the keys up to the deepest part that exists, and the remaining keys. */
export interface WrittenPlace {
  readonly path: readonly string[];
  readonly missing: readonly string[];
}

export function nearestPlace(root: Json, path: readonly string[]): WrittenPlace {
  let node: Json | undefined = root;
  const index = path.findIndex((key) => (node = getOwn(node, key)) === undefined);
  return index < 0 ? { path, missing: [] } : { path: path.slice(0, index), missing: path.slice(index) };
}

/** Maps a path in the document with inlined `$ref`s back to the place where that part is written. */
export class WrittenPlaces {
  readonly #ends = new Map<ReferencedPart, ReferencedPart>();

  constructor(private readonly graph: ReferenceGraph) {
    for (const target of graph.targets) {
      const next = graph.replacementOf(target.value);
      if (next) this.#ends.set(target, this.#ends.get(next) ?? next);
    }
  }

  /**
   * Where the part at `path` is written. Unlike in Spectral, a finding about a key stays at the key, and does
   * not move to the target of its `$ref`.
   */
  of(path: readonly string[], isAboutKey: boolean): WrittenPlace {
    let written: string[] = [];
    let node: Json | undefined = this.graph.root;
    let hasLeft = false;
    for (let index = 0; index <= path.length; index++) {
      const key = path[index];
      const target = key === undefined && isAboutKey ? undefined : this.#endOf(node);
      if (target && (hasLeft || leadsOn(node, target, key))) {
        written = [...target.path];
        node = target.value;
        hasLeft = true;
      }
      if (key === undefined) break;
      node = getOwn(node, key);
      if (node === undefined) return { path: written, missing: path.slice(index) };
      written.push(key);
    }
    // As in Spectral, a final key `$ref` is dropped from a path that leads through another `$ref`.
    return { path: hasLeft && written.at(-1) === "$ref" ? written.slice(0, -1) : written, missing: [] };
  }

  /**
   * Whether findings within the inlined part at `path` are reported at the `$ref`'s target. Keys beside the
   * `$ref` can prevent that.
   */
  leadsToTarget(path: Path): boolean {
    let node: Json | undefined = this.graph.root;
    for (let index = 0; index <= path.length; index++) {
      const key = path[index];
      const target = this.#endOf(node);
      if (target) return leadsOn(node, target, key === undefined ? key : String(key));
      if (key !== undefined) node = getOwn(node, key);
    }
    return true;
  }

  #endOf(node: Json | undefined): ReferencedPart | undefined {
    const target = isRefObject(node) ? this.graph.replacementOf(node) : undefined;
    return target && (this.#ends.get(target) ?? target);
  }
}

/**
 * Whether Spectral follows the first `$ref` on a path. If keys stand beside the `$ref`, it does so only for a
 * key that the target alone has.
 */
function leadsOn(reference: Json | undefined, target: ReferencedPart, key: string | undefined): boolean {
  if (Object.keys(reference ?? {}).length === 1) return true;
  return key !== undefined && getOwn(reference, key) === undefined && getOwn(target.value, key) !== undefined;
}
