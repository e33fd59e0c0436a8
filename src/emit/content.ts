import type { Example } from "../dictionary/examples/examples.js";
import type { Type } from "../dictionary/model.js";
import { finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import type { JsonObject } from "../json/json.js";
import type { Direction } from "../schema/direction.js";
import { put, type Context } from "./context.js";
import { schemaOf } from "./schema.js";

/** A JSON body. `name` is that of its rule. */
export function contentObject(
  context: Context,
  type: Type,
  name: string,
  examples: readonly (Example & { readonly span?: Span })[],
): JsonObject {
  const media: JsonObject = { schema: schemaOf(context, type, name) };
  const ruleSpan = context.dictionary.types.rules.get(name)?.span ?? type.span;
  const named: JsonObject = {};
  for (const { name: key, summary, description, value, span = ruleSpan } of examples) {
    const caption = { ...(summary && { summary }), ...(description && { description }) };
    put(context, named, key, { ...caption, value: context.origins.copy(value) }, span);
  }
  if (examples.length > 0) put(context, media, "examples", named, ruleSpan);
  return { "application/json": media };
}

/** A JSON body with examples that the compiler makes. */
export function sampledContent(
  context: Context,
  type: Type,
  name: string,
  direction: Direction,
): JsonObject {
  const { examples, complete } = context.dictionary.examples.ofBody(type, name, direction);
  if (!complete) {
    const what =
      examples.length > 0 ? `some branches of \`${name}\`, so they have` : `\`${name}\`, so it has`;
    const span = context.dictionary.types.rules.get(name)?.span ?? type.span;
    context.findings.push(finding("no-example", span, `No valid example could be made for ${what} none.`));
  }
  return contentObject(context, type, name, examples);
}
