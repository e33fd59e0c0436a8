import { deniesCondition, richConditionals } from "./conditions.js";
import type { Opaque, Schema, SchemaChoice } from "./schema.js";

/**
 * The parts of a schema that `diff` only checks for equality: keywords that it does not interpret, and each
 * `not` or conditional that no formula can state and that is not in `opened`.
 */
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
