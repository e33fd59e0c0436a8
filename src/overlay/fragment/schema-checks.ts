import { respelling } from "../../findings/fix.js";
import { nearestAmong } from "../../findings/nearest.js";
import { getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { isNullSchema, namedTypes } from "../../schema/dialect.js";
import { declaredBy } from "../../schema/parts.js";
import type { Editor } from "./editor.js";
import { schemasBehind } from "./schema-forms.js";
import { slotBelow, valueIn, type Slot } from "./slot.js";

/**
 * If `patch` gives a schema another type than it has, directly or through its `$ref`, returns the old and new
 * types in words.
 */
export function typeConflict(
  root: JsonObject,
  target: JsonObject,
  patch: JsonObject,
): [string, string] | undefined {
  const wanted = patch.type === "null" ? ["null"] : namedTypes(patch).sort();
  if (wanted.length === 0) return undefined;
  const present = typesBehind(root, target);
  if (present) return String(present) === String(wanted) ? undefined : [inWords(present), inWords(wanted)];

  // A `oneOf` or `anyOf` has no type of its own, so the patch's type is compared with those of its branches.
  const { oneOf, anyOf } = schemasBehind(root, target).at(-1) ?? {};
  const branches = [oneOf ?? anyOf ?? []].flat().map((branch) => typesBehind(root, branch));
  const types = new Set(branches.flatMap((each) => each ?? wanted));
  if (types.has("number")) types.add("integer");
  const overlaps = wanted.some((type) => types.has(type) || (type === "number" && types.has("integer")));
  return branches.length === 0 || overlaps ? undefined : [inWords([...types]), inWords(wanted)];
}

function typesBehind(root: JsonObject, schema: Json): string[] | undefined {
  const typed = schemasBehind(root, schema).find(({ type }) => type);
  return typed && (isNullSchema(typed) ? ["null"] : namedTypes(typed).sort());
}

function inWords(types: readonly string[]): string {
  return types.map((type) => `\`${type}\``).join(" or ");
}

/**
 * Reports each new property of `patch` that the schema has in another letter case, or that looks like a
 * misspelling of one.
 */
export function checkFieldClashes(editor: Editor, slot: Slot, patch: JsonObject, origin: Origin): void {
  const { properties } = patch;
  if (!isObject(properties)) return;
  const schemas = schemasBehind(editor.spec.root, valueIn(slot));
  const added = Object.keys(properties).filter(
    (name) => !schemas.some((schema) => getOwn(schema.properties, name) !== undefined),
  );
  if (added.length === 0) return;
  const spellings = new Map(schemas.flatMap(declaredBy).map((name) => [withoutCase(name), name]));
  const nearestField = nearestAmong(spellings.values());
  for (const name of added) {
    const other = spellings.get(withoutCase(name));
    const place = editor.spec.origins.own(properties, name) ?? origin;
    const fieldSlot = slotBelow(slot, "properties", name);
    if (other === undefined) {
      const meant = saysNoType(properties[name]) ? nearestField(name) : undefined;
      const message = `This adds a new field \`${name}\`, of no type.`;
      if (meant)
        editor.report(
          "possible-mistake",
          place,
          fieldSlot,
          message,
          `Did you mean \`${meant}\`?`,
          respelling(place, name, meant),
        );
      continue;
    }
    const style = name === name.toLowerCase() ? "snake" : "camel";
    editor.report(
      "overlay-field-clash",
      place,
      fieldSlot,
      `This adds the field \`${name}\` to a schema that has \`${other}\`, so it would have both.`,
      `Write \`${other}\` here, or put \`@case ${style}\` on the dictionary's rule.`,
    );
  }
}

function saysNoType(schema: Json | undefined): boolean {
  return (
    isObject(schema) &&
    Object.keys(schema).length > 0 &&
    !["type", "$ref", "enum", "const", "allOf", "anyOf", "oneOf"].some((key) => key in schema)
  );
}

/**
 * A key that is the same for `userId`, `user_id` and `user-id`. A leading underscore stays: `_id` is not
 * `id`.
 */
function withoutCase(name: string): string {
  return name.toLowerCase().replace(/(?<=[^_-])[_-](?=[^_-])/g, "");
}
