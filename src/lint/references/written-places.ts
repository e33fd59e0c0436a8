import { getOwn, type Json } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { isRefObject, type ReferencedPart, type ReferenceGraph } from "./graph.js";

/** The nearest part that exists, and the keys from there that do not. */
export interface WrittenPlace {
  readonly path: readonly string[];
  readonly missing: readonly string[];
}

export function nearestPlace(root: Json, path: readonly string[]): WrittenPlace {
  let node: Json | undefined = root;
  const index = path.findIndex((key) => (node = getOwn(node, key)) === undefined);
  return index < 0 ? { path, missing: [] } : { path: path.slice(0, index), missing: path.slice(index) };
}

/** Leads from the resolved document back to the written one. */
export class WrittenPlaces {
  readonly #ends = new Map<ReferencedPart, ReferencedPart>();

  constructor(private readonly graph: ReferenceGraph) {
    for (const target of graph.targets) {
      const next = graph.replacementOf(target.value);
      if (next) this.#ends.set(target, this.#ends.get(next) ?? next);
    }
  }

  /** As in Spectral, but a finding about a key stays at the key, and does not move to the target of its `$ref`. */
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
    // Spectral loses the key `$ref` at the end of a path that leads through another `$ref`.
    return { path: hasLeft && written.at(-1) === "$ref" ? written.slice(0, -1) : written, missing: [] };
  }

  /** Whether findings within the part at this path go to the part's own place, whatever stands beside a `$ref`. */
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

/** Where keywords stand beside the first `$ref` on a path, Spectral goes on only for a key that they lack. */
function leadsOn(reference: Json | undefined, target: ReferencedPart, key: string | undefined): boolean {
  if (Object.keys(reference ?? {}).length === 1) return true;
  return key !== undefined && getOwn(reference, key) === undefined && getOwn(target.value, key) !== undefined;
}
