import { memo } from "../../json/collections.js";
import { canonical, isContainer, type Json } from "../../json/json.js";
import type { Flow } from "../change.js";
import { opaqueIn } from "./opaque.js";
import { RecordView } from "./record.js";
import type { Sameness } from "./sameness.js";
import { bareAnyOf, kindOf, type Schema } from "./schema.js";
import { expand, type Variant } from "./variants.js";

/** Works out, and caches, what schemas allow either in what clients send or in what they receive. */
export class Shapes {
  readonly #variants = new Map<Schema, Variant[] | undefined>();
  readonly #records = new Map<Variant, RecordView>();

  constructor(
    readonly flow: Flow,
    readonly sameness: Sameness,
  ) {}

  /** The ways to meet a schema, one for each combination of branches, or undefined if there are too many. */
  variants(schema: Schema): Variant[] | undefined {
    return memo(this.#variants, schema, () => expand(schema));
  }

  record(variant: Variant): RecordView {
    return memo(this.#records, variant, () => new RecordView(variant, this, this.flow));
  }

  /** Drops each `anyOf` that has a later schema of the list as a branch, since that schema implies it. */
  withoutImplied(schemas: readonly Schema[]): Schema[] {
    const isImplied = (schema: Schema, index: number): boolean =>
      bareAnyOf(schema).some((branch) =>
        schemas.slice(index + 1).some((other) => this.sameness.same(branch, other)),
      );
    return schemas.filter((schema, index) => !isImplied(schema, index));
  }

  /** The canonical JSON of each value that a schema may accept, if the schema lists its values. */
  listedValues(schema: Schema): string[] | undefined {
    const variants = this.variants(schema);
    if (!variants?.every(({ values }) => values)) return undefined;
    return variants.flatMap(({ values }) => [...(values?.keys() ?? [])]);
  }

  accepts(schema: Schema, value: Json): boolean {
    const [kind, text] = [kindOf(value), canonical(value)];
    const fitting = this.variants(schema)?.filter(
      ({ kinds, values }) => kinds.includes(kind) && (values?.has(text) ?? true),
    );
    if (fitting?.length === 0) return false;
    const isPlain = (part: Schema): boolean => part.limits.length + opaqueIn(part).length === 0;
    if (fitting?.length === 1 && !isContainer(value) && fitting[0]?.parts.every(isPlain)) return true;
    return schema.side.checker.accepts(schema, value);
  }
}
