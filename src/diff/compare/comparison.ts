import type { Path } from "../../json/pointer.js";
import type { Both, Change, Flow, Verdict } from "../change.js";
import type { ChangeIdentity } from "../kinds.js";
import type { Kind } from "../schemas/limits.js";
import type { VariantOverlap } from "../schemas/overlap.js";
import type { Sameness } from "../schemas/sameness.js";
import type { Schema } from "../schemas/schema.js";
import type { Shapes } from "../schemas/shapes.js";
import type { Variant } from "../schemas/variants.js";

/** Where a change is told: the schema that it is said of, and the part of it to point at. */
export interface ChangeSite {
  readonly subject: Schema;
  readonly path: Path;
  readonly was?: Change["was"];
}

/** What comparing one pair of schemas works with, and reports to. */
export interface Comparison {
  readonly flow: Flow;
  /** The values are a parameter's or a header's, which travel as text. */
  readonly isText: boolean;
  readonly shapes: Shapes;
  readonly overlap: VariantOverlap;
  readonly sameness: Sameness;
  tell(verdict: Verdict, site: ChangeSite, predicate: string, identity: ChangeIdentity): void;
  /** Has a pair of inner schemas compared too. `path` stands in where the new spec has no such schema. */
  follow(pair: Both<Schema>, path: Path): void;
}

/** How a variant that is sent stands to one that takes it. */
export interface Pairing {
  readonly kind: Kind;
  /** The taker need take only some of the values, as others take the rest. */
  readonly isShare: boolean;
  /** The other variants that it takes too. */
  readonly fellows: readonly Variant[];
}
