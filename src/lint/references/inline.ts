import { isContainer, setOwn, type Json, type JsonContainer, type JsonObject } from "../../json/json.js";
import { isRefObject, type ReferenceGraph, type ReferencedPart } from "./graph.js";
import { shallowCopy } from "./plain-copy.js";

/**
 * A value with its `$ref`s inlined. `size` and `depth` count every use of a target, though the uses share one
 * object.
 */
export interface Inlined {
  readonly value: Json;
  readonly size: number;
  readonly depth: number;
}

/**
 * The most nodes that an inlined document may have. A user's rule may walk them all, which at this size takes
 * seconds.
 */
const MAX_SIZE = 5_000_000;
export const MAX_DEPTH = 700;
const SMALLER_TARGETS = [Infinity, 512, 64, 8];

/**
 * Puts targets in the place of their `$ref`s, as Spectral's resolver does, but in one pass:
 *
 *   items: { $ref: "#/components/schemas/Id" }   →   items: { type: string }
 */
export class Inliner {
  readonly #ofTarget = new Map<ReferencedPart, Inlined>();
  #size = 0;
  #depth = 0;

  /** A `$ref` is left as it is if its target is not `wanted`, or is larger than `maxSize`. */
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

  /** The inlined targets, each of which may stand in many places. */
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
    // A `$ref` that is not inlined loses the keys beside it, as it does in Spectral.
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

/**
 * Inlines the wanted `$ref` targets in a document. If the result is too large or too deep, only smaller
 * targets are inlined.
 */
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
