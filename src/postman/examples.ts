import { entriesAt, textAt } from "../json/fields.js";
import { getOwn, isObject, type Json } from "../json/json.js";
import { dereference, type Located } from "../spec/operations.js";
import type { ExportContext } from "./context.js";

export interface NamedExample {
  readonly summary: string | undefined;
  readonly value: Json;
}

/** The object under `key`, or the one that its `$ref` names. */
export function childOf({ root }: ExportContext, parent: Located, key: string): Located | undefined {
  return dereference(root, getOwn(parent.node, key), [...parent.path, key]);
}

/** The entries of a map such as `responses` or `content`, with their `$ref`s followed. */
export function childrenOf({ root }: ExportContext, parent: Located, key: string): [string, Located][] {
  return entriesAt(parent.node, key).flatMap(([name, node]) => {
    const child = dereference(root, isObject(node) ? node : {}, [...parent.path, key, name]);
    return child ? [[name, child]] : [];
  });
}

/** The `examples` of a parameter or media type. */
export function namedExamples(context: ExportContext, holder: Located): Map<string, NamedExample> {
  const examples = new Map<string, NamedExample>();
  for (const [name, { node, path }] of childrenOf(context, holder, "examples")) {
    if (node.value !== undefined) examples.set(name, { summary: textAt(node, "summary"), value: node.value });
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
