import { deniesCondition, richConditionals } from "./conditions.js";
import type { Opaque, Schema, SchemaChoice } from "./schema.js";

/** What `diff` does not reason about in a schema: such keywords, and each `not` or `if` that no formula can state. */
export function opaqueIn(schema: Schema, opened: readonly SchemaChoice[] = []): Opaque[] {
  const denied = schema.not && !deniesCondition(schema) ? [schema.not] : [];
  return [
    ...schema.opaque,
    ...denied.map((each) => ({ keyword: "not", data: "", schemas: [each] })),
    ...richConditionals(schema)
      .filter((choice) => !opened.includes(choice))
      .map(({ conditional = "", branches }) => ({ keyword: conditional, data: "", schemas: branches })),
  ];
}
