import type { Spec } from "../json/origins.js";
import type { Located } from "../spec/resolve.js";
import type { Both, Change, Flow, Use } from "./change.js";
import { SchemaGraph } from "./compare/schema-graph.js";
import { Sameness } from "./schemas/sameness.js";
import { Side } from "./side.js";

/** The request or the responses of one operation. */
export interface Message {
  readonly use: Use;
  readonly flow: Flow;
}

/** Collects the changes between two specs, each with the messages that it touches. */
export class ChangeLog {
  readonly #told: [Change, Iterable<Use>][] = [];
  readonly #sides: Both<Side>;
  readonly #graphs: Record<Flow, SchemaGraph>;

  constructor(readonly specs: Both<Spec>) {
    this.#sides = { old: new Side(specs.old, "old"), new: new Side(specs.new, "new") };
    const sameness = new Sameness();
    this.#graphs = {
      sent: new SchemaGraph("sent", sameness),
      received: new SchemaGraph("received", sameness),
    };
  }

  /** Without a message, the change is to an operation as a whole, which its subject names. */
  tell(change: Change, message?: Message): void {
    this.#told.push([change, message ? [message.use] : []]);
  }

  compareSchemas(at: Both<Located>, { flow, use }: Message): void {
    this.#graphs[flow].compare(
      { old: this.#sides.old.schema(at.old), new: this.#sides.new.schema(at.new) },
      use,
    );
  }

  *changes(): Iterable<[Change, Iterable<Use>]> {
    yield* this.#told;
    yield* this.#graphs.sent.changes();
    yield* this.#graphs.received.changes();
  }
}
