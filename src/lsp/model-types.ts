import type { Dictionary } from "../dictionary/dictionary.js";
import { typesInMessage, walkTypes } from "../dictionary/fields.js";
import type { Type } from "../dictionary/model.js";

/** Every type in the rules and messages of a model, the inner ones too. */
export function typesIn({ types, messages }: Dictionary): Type[] {
  const all: Type[] = [];
  const outer = [
    ...Array.from(types.rules.values(), ({ type }) => type),
    ...[...messages.values()].flatMap(typesInMessage),
  ];
  for (const type of outer) walkTypes(type, (inner) => all.push(inner));
  return all;
}
