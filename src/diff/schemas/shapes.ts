import { memo } from "../../json/collections.js";
import { canonical, isContainer, type Json } from "../../json/json.js";
import type { Flow } from "../change.js";
import { opaqueIn } from "./opaque.js";
import { RecordView } from "./record.js";
import type { Sameness } from "./sameness.js";
import { bareAnyOf, kindOf, type Schema } from "./schema.js";
import { expand, type Variant } from "./variants.js";

/** What schemas allow in messages that flow one way, each worked out once. */
export class Shapes {
  readonly #variants = new Map<Schema, Variant[] | undefined>();
  readonly #records = new Map<Variant, RecordView>();

  constructor(
    readonly flow: Flow,
    readonly sameness: Sameness,
  ) {}

  /** Nothing if the schema is too large to take apart. */
  variants(schema: Schema): Variant[] | undefined {
    return memo(this.#variants, schema, () => expand(schema));
  }

  record(variant: Variant): RecordView {
    return memo(this.#records, variant, () => new RecordView(variant, this, this.flow));
  }

  /** These schemas, less each `anyOf` of which another is a branch, as for a field that a branch restates. */
  withoutImplied(schemas: readonly Schema[]): Schema[] {
    const isImplied = (schema: Schema, index: number): boolean =>
      bareAnyOf(schema).some((branch) =>
        schemas.slice(index + 1).some((other) => this.sameness.same(branch, other)),
      );
    return schemas.filter((schema, index) => !isImplied(schema, index));
  }

  /** The canonical texts of all that a schema may accept, if it lists them. */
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
