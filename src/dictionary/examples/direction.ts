// Leaves `readOnly` fields out of requests' examples, and `writeOnly` fields out of responses'.
import { groupBy } from "../../json/collections.js";
import { isContainer, type Json } from "../../json/json.js";
import type { Direction } from "../../schema/direction.js";
import { fieldsOf } from "../fields.js";
import { describes, describingLeaf, fieldsTaken, goesOtherWay } from "../meaning/describes.js";
import type { Types } from "../meaning/types.js";
import type { Member, Type } from "../model.js";

/**
 * The branches that an example can show in a request or a response: all but those with only `readOnly` fields
 * in a request, or only `writeOnly` fields in a response. If that leaves none, all of them.
 */
export function branchesThatGo<T>(
  types: Types,
  branches: readonly T[],
  membersOf: (branch: T) => readonly Member[],
  direction: Direction,
): readonly T[] {
  const going = branches.filter((branch) => {
    const fields = fieldsOf(membersOf(branch));
    return fields.length === 0 || fields.some((field) => !goesOtherWay(types, field, direction));
  });
  return going.length > 0 ? going : branches;
}

/**
 * An example without its `readOnly` fields for a request, or its `writeOnly` ones for a response, required or
 * not.
 */
export function partThatGoes(types: Types, type: Type, value: Json, direction: Direction): Json {
  if (!isContainer(value)) return value;
  const base = describingLeaf(types, type, value)?.base;
  if (Array.isArray(value))
    return base?.kind === "list"
      ? value.map((item) => partThatGoes(types, base.item, item, direction))
      : value;
  if (base?.kind !== "record") return value;
  // Inline branches may each declare a field differently, so the branch that the value takes goes first.
  const all = new Set([...fieldsTaken(types, base.members, value), ...fieldsOf(base.members)]);
  const declared = groupBy(all, ({ name }) => name);
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, held]): [string, Json][] => {
      const fields = declared.get(name)?.filter((field) => describes(types, field.value, held)) ?? [];
      if (fields.length === 0)
        return [
          [name, base.rest && !declared.has(name) ? partThatGoes(types, base.rest, held, direction) : held],
        ];
      const field = fields.find((one) => !goesOtherWay(types, one, direction));
      return field ? [[name, partThatGoes(types, field.value, held, direction)]] : [];
    }),
  );
}
