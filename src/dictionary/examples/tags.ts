// Puts into an example the tag that `@discriminator` gives its rule, where the field's type takes any text.
import { appendTo } from "../../json/collections.js";
import { isObject, setOwn, type Json, type JsonObject } from "../../json/json.js";
import { readingsOf } from "../annotations/values.js";
import { describes } from "../meaning/describes.js";
import type { Leaf, Types } from "../meaning/types.js";
import type { ChoiceType, Type } from "../model.js";

export type Tag = readonly [field: string, tag: string];

/**
 * The discriminator tags of each parent and child record. A parent's own is its name, unless a pair gives it
 * one.
 */
export function tagsOfRecords(types: Types): Map<Type, Tag[]> {
  const all = new Map<Type, Tag[]>();
  for (const { name, type, componentName } of types.rules.values()) {
    if (type.kind !== "record" || !type.mapping) continue;
    const { field, tags } = type.mapping;
    for (const { tag, rule } of [...tags, { tag: componentName?.value ?? name, rule: name }].reverse())
      appendTo(all, types.typeOf(rule), [field, tag]);
  }
  return all;
}

export function setTag(value: JsonObject, [name, tag]: Tag, record: Type, types: Types): void {
  const fields = types.fieldsIn(record).filter((field) => field.name === name);
  const reading = [tag, ...readingsOf(tag)].find((each) =>
    fields.some((field) => describes(types, field.value, each)),
  );
  if (reading !== undefined) setOwn(value, name, reading);
}

/** Copies a branch's example, with the discriminator's field set to the tag that selects that branch. */
export function withTag(
  value: Json | undefined,
  { mapping, branches }: ChoiceType,
  leaf: Leaf,
  types: Types,
): Json | undefined {
  if (!mapping || !isObject(value)) return value;
  const branch = branches.find((each) => types.leavesOf(each).some(({ base }) => base === leaf.base));
  const tag = mapping.tags.find(({ rule }) => branch?.kind === "reference" && rule === branch.rule)?.tag;
  const tagged = { ...value };
  if (tag !== undefined) setTag(tagged, [mapping.field, tag], leaf.base, types);
  return tagged;
}
