// `nullable` and a `null` type reach only `type`. These make an enum, a reference or a choice agree.
import type { Json, JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { DIALECTS, isNullSchema } from "../../schema/dialect.js";
import type { Editor } from "./editor.js";
import { bareReference, COMPOSITION, nonNullBranch } from "./schema-forms.js";
import { slotBelow, valueIn, type Slot } from "./slot.js";

export function compositionOf(schema: JsonObject): string[] {
  return COMPOSITION.filter((key) => schema[key]);
}

/** Puts all that hands the value on into `anyOf: [those, null]`, and gives the slot of that first branch. */
export function wrapInNullable(editor: Editor, slot: Slot, origin: Origin): Slot {
  const schema = valueIn(slot) as JsonObject;
  if (!nonNullBranch(schema)) {
    const branch: Slot = { parent: [{}], key: 0, place: "schema" };
    unwrapReference(editor, slot);
    for (const key of compositionOf(schema)) editor.move(slotBelow(slot, key), slotBelow(branch, key));
    editor.write(
      slotBelow(slot, "anyOf"),
      [valueIn(branch) ?? {}, DIALECTS[editor.version].nullSchema()],
      origin,
    );
  }
  return slotBelow(slot, "anyOf", 0);
}

/** `allOf: [{$ref}]` becomes `$ref`. */
export function unwrapReference(editor: Editor, slot: Slot): void {
  const { allOf, $ref } = valueIn(slot) as JsonObject;
  if ($ref || !Array.isArray(allOf) || allOf.length !== 1 || !bareReference(allOf[0])) return;
  editor.move(slotBelow(slot, "allOf", 0, "$ref"), slotBelow(slot, "$ref"));
  editor.remove(slotBelow(slot, "allOf"));
}

/** Adds `null` to the list under `key`, which holds values or branches. */
export function addNull(editor: Editor, slot: Slot, key: string, origin: Origin): void {
  const list = valueIn(slotBelow(slot, key));
  if (!Array.isArray(list) || list.some(standsForNull(key))) return;
  editor.write(
    slotBelow(slot, key, list.length),
    key === "enum" ? null : DIALECTS[editor.version].nullSchema(),
    origin,
  );
}

/** Takes `null` out of the lists under `keys`. A nullable reference becomes a plain one. */
export function removeNull(editor: Editor, slot: Slot, keys: readonly string[]): void {
  const schema = valueIn(slot) as JsonObject;
  const branch = keys.includes("anyOf") && compositionOf(schema).length === 1 && nonNullBranch(schema);
  if (branch) {
    const from = slotBelow(slot, "anyOf", 0);
    editor.remove(slotBelow(slot, "anyOf"));
    for (const key of Object.keys(branch)) editor.move(slotBelow(from, key), slotBelow(slot, key));
  }
  for (const key of keys) {
    const list = schema[key];
    if (!Array.isArray(list) || list.every(standsForNull(key))) continue;
    const nulls = list.flatMap((item, index) => (standsForNull(key)(item) ? [index] : []));
    editor.spec.origins.removeItems(list, new Set(nulls));
  }
}

function standsForNull(key: string): (item: Json) => boolean {
  return key === "enum" ? (item) => item === null : isNullSchema;
}
