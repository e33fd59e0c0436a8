import { badAnnotation } from "../dictionary/annotations/refuse.js";
import { misspeltFields } from "../dictionary/checks/slips/examples.js";
import { partThatGoes } from "../dictionary/examples/direction.js";
import type { Example, ExamplePlace } from "../dictionary/examples/examples.js";
import { faultyField } from "../dictionary/examples/hints.js";
import { showingMore } from "../dictionary/examples/shown.js";
import { describes } from "../dictionary/meaning/describes.js";
import type { Sample, Type } from "../dictionary/model.js";
import { finding, type Finding } from "../findings/finding.js";
import type { Span } from "../findings/source.js";
import { canonical, type JsonObject } from "../json/json.js";
import { HIDDEN_BY, type Direction } from "../schema/direction.js";
import { put, type Context } from "./context.js";

export type BodyExample = Example & { readonly span?: Span };

function spanOf({ dictionary: { types, messages } }: Context, type: Type, name: string): Span {
  return (types.rules.get(name) ?? messages.get(name) ?? type).span;
}

/** The finding for a `@sample` that cannot be sent as a value of this type, or undefined if it can. */
export function sampleFault(
  { dictionary }: Context,
  { name, value, span }: Sample,
  type: Type,
  direction: Direction,
): Finding | undefined {
  const types = dictionary.types.readAs(direction);
  if (!describes(types, type, value)) {
    const message = [
      `The example \`${name}\` is not a valid value here.`,
      faultyField(value, type, types) ?? [],
    ]
      .flat()
      .join(" ");
    return badAnnotation(span, message, "Give a whole value of the right type, within its limits.");
  }
  if (canonical(partThatGoes(types, type, value, direction)) === canonical(value)) return undefined;
  const sender = direction === "request" ? "a client" : "the API";
  return badAnnotation(
    span,
    `The example \`${name}\` has a \`${HIDDEN_BY[direction]}\` field, which ${sender} does not send.`,
    "Leave that field out.",
  );
}

/** Writes the `examples` of a Media Type Object or a parameter. `name` is that of the body's rule. */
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
    if (!span) continue;
    context.writtenExamples.add(example);
    context.findings.push(...misspeltFields(context.dictionary.types, type, { value, span }));
  }
  if (examples.length === 0) return;
  put(context, media, "examples", named, ruleSpan);
  if (examples.every(({ span }) => !span)) context.checkedBodies.push(media);
}

/** Generates examples for a body. If the user has `written` some, only branches that those miss get one. */
export function sampledExamples(
  context: Context,
  type: Type,
  name: string,
  place: ExamplePlace,
  written: readonly Example[],
): readonly Example[] {
  if (context.madeUpExamples === "none") return [];
  if (context.madeUpExamples === "placeholder") return [{ name: "default", value: null }];
  const { examples, complete } = context.dictionary.examples.ofBody(type, name, place);
  if (written.length > 0)
    return showingMore(context.dictionary.types.readAs(place.direction), type, examples, written);
  if (!complete) {
    const what =
      examples.length > 0 ? `some branches of \`${name}\`, so they have` : `\`${name}\`, so it has`;
    const span = spanOf(context, type, name);
    context.findings.push(finding("no-example", span, `No valid example could be made for ${what} none.`));
  }
  return examples;
}
