import { textAt, type Json } from "../json/json.js";
import { membersOf, type Located } from "../spec/resolve.js";
import type { ExportContext } from "./context.js";

export interface NamedExample {
  readonly summary: string | undefined;
  readonly value: Json;
}

/** The `examples` of a parameter or media type. */
export function namedExamples(context: ExportContext, holder: Located): Map<string, NamedExample> {
  const examples = new Map<string, NamedExample>();
  for (const [name, { node, path }] of membersOf(context.root, holder, "examples")) {
    // OpenAPI 3.2 adds `dataValue` beside `value`.
    const value = "dataValue" in node ? node.dataValue : node.value;
    if (value !== undefined) examples.set(name, { summary: textAt(node, "summary"), value });
    else if (node.externalValue !== undefined) {
      const message = `The example "${name}" is left out of the collection, because its externalValue is not fetched.`;
      context.report("postman-limit", path, message, "Write the example under `value`.");
    }
  }
  return examples;
}

/** Every example of a parameter or media type, named or not. */
export function exampleValues(context: ExportContext, holder: Located): Json[] {
  const named = [...namedExamples(context, holder).values()].map(({ value }) => value);
  return holder.node.example === undefined ? named : [holder.node.example, ...named];
}
