import { memo } from "../json/collections.js";
import type { Spec } from "../json/origins.js";
import type { Located } from "../spec/resolve.js";
import type { Both, Change, Flow, TouchedMessage } from "./change.js";
import { SchemaGraph } from "./compare/schema-graph.js";
import { KINDS, type Kind } from "./schemas/limits.js";
import { Sameness } from "./schemas/sameness.js";
import { expand } from "./schemas/variants.js";
import { Side } from "./side.js";

/** The request or the responses of one operation. */
export interface OperationMessage {
  readonly use: TouchedMessage;
  readonly flow: Flow;
}

/** Collects the changes between two specs, each with the messages that it touches. */
export class ChangeLog {
  readonly #told: [Change, Iterable<TouchedMessage>][] = [];
  readonly #sides: Both<Side>;
  readonly #graphs = new Map<string, SchemaGraph>();
  readonly #sameness = new Sameness();

  constructor(readonly specs: Both<Spec>) {
    this.#sides = { old: new Side(specs.old, "old"), new: new Side(specs.new, "new") };
  }

  /** Records a change. Without `message`, the change is to a whole operation, which its subject names. */
  tell(change: Change, message?: OperationMessage): void {
    this.#told.push([change, message ? [message.use] : []]);
  }

  /** Compares a message's old and new schema. `isText` is for values sent as text, as a parameter's are. */
  compareSchemas(at: Both<Located>, { flow, use }: OperationMessage, isText = false): void {
    const graph = memo(
      this.#graphs,
      `${flow} ${isText}`,
      () => new SchemaGraph(flow, isText, this.#sameness),
    );
    graph.compare({ old: this.#sides.old.schema(at.old), new: this.#sides.new.schema(at.new) }, use);
  }

  /** The kinds of value that a schema may accept. */
  kindsOf(at: Located, age: keyof Both<Side>): readonly Kind[] {
    return expand(this.#sides[age].schema(at))?.flatMap(({ kinds }) => kinds) ?? KINDS;
  }

  *changes(): Iterable<[Change, Iterable<TouchedMessage>]> {
    yield* this.#told;
    for (const graph of this.#graphs.values()) yield* graph.changes();
  }
}
