// `nullable: true` and a `null` type widen only `type`. These functions let `null` into or out of an `enum`,
// a `$ref` or a choice.
import type { Json, JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { DIALECTS, isNullSchema } from "../../schema/dialect.js";
import type { Editor } from "./editor.js";
import { bareReference, COMPOSITION, nonNullBranch } from "./schema-forms.js";
import { slotBelow, valueIn, type Slot } from "./slot.js";

export function compositionOf(schema: JsonObject): string[] {
  return COMPOSITION.filter((key) => schema[key]);
}

/**
 * Moves a schema's `$ref`, `allOf`, `anyOf`, `oneOf` and `not` into a branch beside `null`, and returns that
 * branch's slot. In 3.1:
 *
 *   { $ref: Pet }   →   { anyOf: [{ $ref: Pet }, { type: "null" }] }
 */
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

/** Rewrites a schema's `allOf: [{ $ref }]` as a plain `$ref`. */
export function unwrapReference(editor: Editor, slot: Slot): void {
  const { allOf, $ref } = valueIn(slot) as JsonObject;
  if ($ref || !Array.isArray(allOf) || allOf.length !== 1 || !bareReference(allOf[0])) return;
  editor.move(slotBelow(slot, "allOf", 0, "$ref"), slotBelow(slot, "$ref"));
  editor.remove(slotBelow(slot, "allOf"));
}

/** Adds `null` to a schema's `enum`, or a `null` branch to its `anyOf` or `oneOf`, as `key` says. */
export function addNull(editor: Editor, slot: Slot, key: string, origin: Origin): void {
  const list = valueIn(slotBelow(slot, key));
  if (!Array.isArray(list) || list.some(standsForNull(key))) return;
  editor.write(
    slotBelow(slot, key, list.length),
    key === "enum" ? null : DIALECTS[editor.version].nullSchema(),
    origin,
  );
}

/** Takes `null` out of the lists that `keys` name. `anyOf: [{ $ref }, null]` becomes a plain `$ref`. */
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
