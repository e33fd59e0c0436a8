import { memo } from "../../json/collections.js";
import { componentOf } from "../../schema/parts.js";
import type { Both, Change, Flow, TouchedMessage } from "../change.js";
import { VariantOverlap } from "../schemas/overlap.js";
import type { Sameness } from "../schemas/sameness.js";
import type { Schema } from "../schemas/schema.js";
import { Shapes } from "../schemas/shapes.js";
import { pairKey } from "../side.js";
import type { Comparison } from "./comparison.js";
import { compareSchemas } from "./schemas.js";
import { schemaInWords } from "./sites.js";

/** A change names at most this many operations, or the work would grow with changes times operations. */
export const MOST_USES = 30;

interface Node extends Both<Schema> {
  readonly changes: Change[];
  readonly inner: Set<Node>;
  readonly uses: Set<TouchedMessage>;
}

/**
 * Compares the schemas that clients send, or those that they receive. Each differing pair is compared once,
 * however often it is used.
 */
export class SchemaGraph {
  readonly #nodes = new Map<number, Node>();
  readonly #unread: Node[] = [];
  readonly #tools: Omit<Comparison, "tell" | "follow">;

  constructor(flow: Flow, isText: boolean, sameness: Sameness) {
    const shapes = new Shapes(flow, sameness);
    this.#tools = { flow, isText, sameness, shapes, overlap: new VariantOverlap(shapes) };
  }

  compare(pair: Both<Schema>, use: TouchedMessage): void {
    const top = this.#nodeFor(pair);
    for (let next = this.#unread.pop(); next; next = this.#unread.pop()) this.#read(next);
    const reached = top ? [top] : [];
    for (let next = reached.pop(); next; next = reached.pop()) {
      if (next.uses.has(use) || next.uses.size > MOST_USES) continue;
      next.uses.add(use);
      for (const inner of next.inner) reached.push(inner);
    }
  }

  *changes(): Iterable<[Change, Iterable<TouchedMessage>]> {
    for (const { changes, uses } of this.#nodes.values()) for (const change of changes) yield [change, uses];
  }

  #nodeFor(pair: Both<Schema>): Node | undefined {
    if (this.#tools.sameness.same(pair.old, pair.new)) return undefined;
    return memo(this.#nodes, pairKey(pair.old, pair.new), () => {
      const node: Node = { ...pair, changes: [], inner: new Set(), uses: new Set() };
      this.#unread.push(node);
      return node;
    });
  }

  #read(node: Node): void {
    const comparison: Comparison = {
      ...this.#tools,
      tell: (verdict, { subject, path, was }, predicate, identity) => {
        const isOfRule = componentOf(subject.path) !== undefined;
        node.changes.push({
          verdict,
          subject: schemaInWords(subject),
          predicate,
          identity,
          isOfRule,
          path,
          was,
        });
      },
      follow: (pair, path) => {
        const { side } = pair.new;
        const inner = this.#nodeFor(
          pair.new === side.anything ? { ...pair, new: side.schema({ node: {}, path }) } : pair,
        );
        if (inner) node.inner.add(inner);
      },
    };
    compareSchemas(comparison, node);
  }
}
