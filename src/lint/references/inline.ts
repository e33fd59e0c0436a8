import { isContainer, setOwn, type Json, type JsonContainer, type JsonObject } from "../../json/json.js";
import { isRefObject, type ReferenceGraph, type ReferencedPart } from "./graph.js";
import { shallowCopy } from "./plain-copy.js";

/** Inlined parts are shared, so `size` and `depth`, which count every use, may far exceed the memory used. */
export interface Inlined {
  readonly value: Json;
  readonly size: number;
  readonly depth: number;
}

/** A function of a user's may walk every use of every part, by recursion. This much takes some seconds. */
const MAX_SIZE = 5_000_000;
export const MAX_DEPTH = 700;
const SMALLER_TARGETS = [Infinity, 512, 64, 8];

/** Puts targets in the place of their `$ref`s, as Spectral's resolver does, but in one pass. */
export class Inliner {
  readonly #ofTarget = new Map<ReferencedPart, Inlined>();
  #size = 0;
  #depth = 0;

  /** A `$ref` to a target that is not `wanted`, or is larger than `maxSize`, stays. */
  constructor(
    private readonly graph: ReferenceGraph,
    wanted: (target: ReferencedPart) => boolean = () => true,
    maxSize = Infinity,
  ) {
    for (const target of graph.targets.filter(wanted)) {
      const inlined = this.inline(target.value);
      if (inlined.size <= maxSize) this.#ofTarget.set(target, inlined);
    }
  }

  /** What stands in the place of the `$ref`s. */
  get shared(): Set<Json> {
    return new Set(Array.from(this.#ofTarget.values(), ({ value }) => value));
  }

  inline(node: Json): Inlined {
    this.#size = this.#depth = 0;
    const value = this.#visit(node, 0);
    return { value, size: this.#size, depth: this.#depth };
  }

  #visit(node: Json, depth: number): Json {
    this.#size += 1;
    if (!isContainer(node)) return node;
    this.#depth = Math.max(this.#depth, depth);
    if (!isRefObject(node)) return this.#visitChildren(node, depth + 1);
    const target = this.graph.replacementOf(node);
    if (!target) return node;
    const inlined = this.#ofTarget.get(target);
    // Spectral drops what stands beside a `$ref`.
    if (!inlined) return Object.keys(node).length === 1 ? node : { $ref: node.$ref };
    this.#size += inlined.size - 1;
    this.#depth = Math.max(this.#depth, depth + inlined.depth);
    return inlined.value;
  }

  /** Copies a node only if something under it changes. */
  #visitChildren(node: JsonContainer, depth: number): JsonContainer {
    if (Array.isArray(node)) {
      const items = node.map((item) => this.#visit(item, depth));
      return items.every((item, index) => item === node[index]) ? node : items;
    }
    let result = node;
    for (const key of Object.keys(node)) {
      const child = node[key] ?? null;
      const value = this.#visit(child, depth);
      if (value === child) continue;
      if (result === node) result = shallowCopy(node);
      setOwn(result, key, value);
    }
    return result;
  }
}

/** The document with its wanted targets inlined; if that is too much to walk, with the smaller ones. */
export function inlineDocument(
  graph: ReferenceGraph,
  wanted: (target: ReferencedPart) => boolean,
  maxTotal = MAX_SIZE,
): { root: JsonObject; shared: ReadonlySet<Json> } {
  for (const maxSize of SMALLER_TARGETS) {
    const inliner = new Inliner(graph, wanted, maxSize);
    const { value, size, depth } = inliner.inline(graph.root);
    if (size <= maxTotal && depth <= MAX_DEPTH) return { root: value as JsonObject, shared: inliner.shared };
  }
  return { root: graph.root, shared: new Set() };
}
