// Reads `if`, `dependentRequired` and `dependentSchemas` as the `anyOf` that says the same.
import { entriesAt, type JsonObject } from "../../json/json.js";
import { schemaAt } from "../../schema/parts.js";
import type { Located } from "../../spec/resolve.js";
import { isRefusingIf } from "./refusals.js";
import type { SchemaLookup, Schema, SchemaChoice } from "./schema.js";

export function conditionalsOf(schema: Schema, link: SchemaLookup): SchemaChoice[] {
  const { node, path } = schema;
  const choiceOf = (conditional: string, test: Located, then: Located, otherwise: Located): SchemaChoice => {
    // These schemas are looked up first, so that they keep their own paths and not those of the branches
    // below.
    for (const written of [test, then, otherwise]) link(written);
    const branches = [
      { node: { allOf: [test.node, then.node] }, path: then.path },
      { node: { allOf: [{ not: test.node }, otherwise.node] }, path: otherwise.path },
    ];
    return { keyword: "anyOf", conditional, branches: branches.map(link) };
  };
  const choices = ["dependentRequired", "dependentSchemas"].flatMap((keyword) =>
    entriesAt(node, keyword)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([field, demand]) => {
        const at = (made: JsonObject): Located => ({ node: made, path: [...path, keyword, field] });
        const then = Array.isArray(demand) ? at({ required: demand }) : schemaAt(schema, keyword, field);
        return choiceOf(keyword, at({ type: "object", required: [field] }), then, at({}));
      }),
  );
  if (node.if === undefined || isRefusingIf(node)) return choices;
  return [
    ...choices,
    choiceOf("if", schemaAt(schema, "if"), schemaAt(schema, "then"), schemaAt(schema, "else")),
  ];
}
