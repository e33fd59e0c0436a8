import type { Path } from "../../json/pointer.js";
import type { Both, Change, Flow, Verdict } from "../change.js";
import type { ChangeIdentity } from "../kinds.js";
import type { Kind } from "../schemas/limits.js";
import type { VariantOverlap } from "../schemas/overlap.js";
import type { Sameness } from "../schemas/sameness.js";
import type { Schema } from "../schemas/schema.js";
import type { Shapes } from "../schemas/shapes.js";
import type { Variant } from "../schemas/variants.js";

/** Where a change is reported: the schema that the message names, and the path that the finding points at. */
export interface ChangeSite {
  readonly subject: Schema;
  readonly path: Path;
  readonly was?: Change["was"];
}

/** The tools for comparing an old schema with a new one, and the callbacks that take the results. */
export interface Comparison {
  readonly flow: Flow;
  /** Whether the values are a parameter's or a header's, which travel as text. */
  readonly isText: boolean;
  readonly shapes: Shapes;
  readonly overlap: VariantOverlap;
  readonly sameness: Sameness;
  tell(verdict: Verdict, site: ChangeSite, predicate: string, identity: ChangeIdentity): void;
  /** Queues a pair of nested schemas for comparison. `path` is reported if the new spec lacks the schema. */
  follow(pair: Both<Schema>, path: Path): void;
}

/** How a variant (a combination of branches) that is sent is paired with the variant that accepts it. */
export interface Pairing {
  readonly kind: Kind;
  /** Whether the receiving variant need accept only some of the values, because others accept the rest. */
  readonly isShare: boolean;
  /** The sender's other variants that are paired with the same receiving variant. */
  readonly fellows: readonly Variant[];
}
