import type { Example } from "../dictionary/examples/examples.js";
import type { Type } from "../dictionary/model.js";
import { finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import type { JsonObject } from "../json/json.js";
import type { Direction } from "../schema/direction.js";
import { put, type Context } from "./context.js";

export type BodyExample = Example & { readonly span?: Span };

function spanOf({ dictionary: { types, messages } }: Context, type: Type, name: string): Span {
  return (types.rules.get(name) ?? messages.get(name) ?? type).span;
}

/** `name` is that of the body's rule. */
export function putExamples(
  context: Context,
  media: JsonObject,
  type: Type,
  name: string,
  examples: readonly BodyExample[],
): void {
  const ruleSpan = spanOf(context, type, name);
  const named: JsonObject = {};
  for (const { name: key, summary, description, value, span } of examples) {
    const example = {
      ...(summary && { summary }),
      ...(description && { description }),
      value: context.origins.copy(value),
    };
    put(context, named, key, example, span ?? ruleSpan);
    if (span) context.writtenExamples.add(example);
  }
  if (examples.length > 0) put(context, media, "examples", named, ruleSpan);
}

/** The examples that the compiler makes for a body. */
export function sampledExamples(
  context: Context,
  type: Type,
  name: string,
  direction: Direction,
): readonly Example[] {
  if (context.skipsSampling) return [{ name: "default", value: null }];
  const { examples, complete } = context.dictionary.examples.ofBody(type, name, direction);
  if (!complete) {
    const what =
      examples.length > 0 ? `some branches of \`${name}\`, so they have` : `\`${name}\`, so it has`;
    const span = spanOf(context, type, name);
    context.findings.push(finding("no-example", span, `No valid example could be made for ${what} none.`));
  }
  return examples;
}
