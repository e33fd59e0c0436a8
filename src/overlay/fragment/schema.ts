import { describePlace } from "../../findings/source.js";
import { canonical, type JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { annotationKeywords } from "../../schema/annotations.js";
import { DIALECTS, isNullSchema, namesNull } from "../../schema/dialect.js";
import { translate } from "../../schema/translate.js";
import type { Editor } from "./editor.js";
import type { Merger } from "./merger.js";
import { addNull, compositionOf, removeNull, unwrapReference, wrapInNullable } from "./nullability.js";
import { checkFieldClashes, typeConflict } from "./schema-checks.js";
import { nonNullBranch, referenceOf } from "./schema-forms.js";
import { looseSlot, slotBelow, valueIn, type Slot } from "./slot.js";

/** The keywords, such as `description`, that a schema keeps when a patch replaces it with a `$ref`. */
const ANNOTATIONS = annotationKeywords("prose", "use");

/**
 * Merges `patch`, written in the style of 3.0 or 3.1, into the schema in `slot`. In a 3.1 spec:
 *
 *   { type: string, enum: [a] }   +   { nullable: true }   →   { type: [string, "null"], enum: [a, null] }
 */
export function mergeSchema(merger: Merger, slot: Slot, patch: JsonObject, origin: Origin): void {
  const { editor } = merger;
  const target = valueIn(slot) as JsonObject;
  if (Object.keys(target).length > 0) {
    if (replaceSchema(merger, slot, patch, origin)) return;
    checkFieldClashes(editor, slot, patch, origin);
    if (referenceOf(target) && !patch.type) readAsReference(editor, patch, target);
  }
  const originOf = (key: string): Origin => editor.spec.origins.own(patch, key) ?? origin;
  const nullable = Array.isArray(patch.type) && namesNull(patch) ? true : patch.nullable;
  const nullOrigin = originOf("nullable" in patch ? "nullable" : "type");
  const hasConst = patch.const !== undefined;
  const hasOwnType = Boolean(patch.type) && !patch.$ref;
  translate(patch, target, { version: editor.version, origins: editor.spec.origins, origin });
  // `null` is added to or removed from only the lists that the patch does not write itself.
  const inherited = ["enum", "anyOf", "oneOf"].filter((key) => !patch[key]);

  if (hasConst && editor.version === "3.0") {
    editor.put(slotBelow(slot, "enum"), patch.enum ?? [], originOf("enum"));
    delete patch.enum;
  }
  if (nullable === false) removeNull(editor, slot, inherited);
  // A patch that has both a `type` and a `$ref`, `allOf` or the like is taken as written, and not wrapped for
  // `null`.
  const isWhole = hasOwnType && compositionOf(patch).length > 0;
  const choice = nullable === true && !isWhole ? makeNullable(merger, slot, patch, nullOrigin) : undefined;
  mergeReference(editor, slot, patch, originOf("$ref"));
  merger.mergeKeys(slot, patch, origin);
  if (choice) addNull(editor, slot, choice, nullOrigin);
  if (nullable === true && inherited.includes("enum")) addNull(editor, slot, "enum", nullOrigin);
}

/**
 * Replaces the whole schema if the patch has another type, or is a `$ref` where there was none. Returns
 * whether it did.
 */
function replaceSchema(merger: Merger, slot: Slot, patch: JsonObject, origin: Origin): boolean {
  const { editor } = merger;
  const target = valueIn(slot) as JsonObject;
  const conflict = typeConflict(editor.spec.root, target, patch);
  if (!conflict && (typeof patch.$ref !== "string" || referenceOf(target, patch.$ref))) return false;

  const typeOrigin = editor.spec.origins.own(patch, "type") ?? origin;
  for (const key of conflict ? [] : ANNOTATIONS) {
    const kept = target[key];
    if (kept === undefined || key in patch) continue;
    editor.write(slotBelow(looseSlot("schema", patch), key), kept, editor.originOf(slotBelow(slot, key)));
  }
  const replacement = merger.build(slot, patch, origin);
  if (!conflict) editor.put(slot, replacement, origin);
  else if (canonical(replacement) !== canonical(target)) {
    const first = describePlace(editor.originOf(slot), origin);
    const message = `This gives \`${slot.key}\` the type ${conflict[1]}, where ${first} has ${conflict[0]}. The old schema is dropped whole.`;
    editor.report("overlay-type-conflict", typeOrigin, slot, message);
    editor.write(slot, replacement, origin);
  }
  return true;
}

/**
 * Unwraps a patch that restates the schema's `$ref`: `allOf: [{ $ref }]` becomes `$ref`, and
 * `anyOf: [{ $ref }, null]` becomes `nullable: true`.
 */
function readAsReference(editor: Editor, patch: JsonObject, target: JsonObject): void {
  const slot = looseSlot("schema", patch);
  const wrapped = referenceOf(patch);
  if (wrapped?.ref !== referenceOf(target)?.ref || compositionOf(patch).length !== 1) return;
  if (wrapped?.keys[0] === "allOf") unwrapReference(editor, slot);
  else if (wrapped?.keys.length === 3 && !nonNullBranch(target)) {
    editor.write(slotBelow(slot, "nullable"), true, editor.originOf(slotBelow(slot, "anyOf")));
    delete patch.anyOf;
  }
}

/**
 * Makes a schema with a `$ref`, `allOf` or the like admit `null`, by wrapping those keywords and the patch's
 * in an `anyOf`. For a plain `anyOf` or `oneOf` it only returns that keyword, and the caller adds the `null`
 * branch.
 */
function makeNullable(merger: Merger, slot: Slot, patch: JsonObject, origin: Origin): string | undefined {
  const { editor } = merger;
  const target = valueIn(slot) as JsonObject;
  const brought = compositionOf(patch);
  const [only, ...others] = new Set([...compositionOf(target), ...brought]);
  if (only === undefined) return undefined;
  // A `oneOf` beside a `type` gets no `null` branch: its branches may only list required fields, and `null`
  // would then match them all.
  const takesBranch = !target.type || [target.oneOf].flat().some(isNullSchema);
  const isPlainChoice = others.length === 0 && (only === "anyOf" || (only === "oneOf" && takesBranch));
  if (isPlainChoice && (!nonNullBranch(target) || brought.length > 0)) return only;

  const branch = wrapInNullable(editor, slot, origin);
  const [from, inner] = [looseSlot("schema", patch), {}];
  for (const key of brought) editor.move(slotBelow(from, key), slotBelow(looseSlot("schema", inner), key));
  unwrapReference(editor, looseSlot("schema", inner));
  merger.merge(branch, inner, origin);
  return undefined;
}

/**
 * Sets the patch's `$ref` on the schema. 3.0 ignores keywords beside a `$ref`, so there the `$ref` moves into
 * an `allOf`.
 */
function mergeReference(editor: Editor, slot: Slot, patch: JsonObject, origin: Origin): void {
  const target = valueIn(slot) as JsonObject;
  if (typeof patch.$ref === "string") {
    editor.put(slotBelow(slot, ...(referenceOf(target, patch.$ref)?.keys ?? ["$ref"])), patch.$ref, origin);
    delete patch.$ref;
  }
  const isAlone = Object.keys(target).length === 1 && Object.keys(patch).length === 0;
  if (DIALECTS[editor.version].allowsRefSiblings || typeof target.$ref !== "string" || isAlone) return;
  const reference = slotBelow(slot, "$ref");
  const refOrigin = editor.originOf(reference);
  if (!Array.isArray(target.allOf)) editor.write(slotBelow(slot, "allOf"), [], refOrigin);
  const entry = slotBelow(slot, "allOf", (target.allOf as JsonObject[]).length);
  editor.write(entry, {}, refOrigin);
  editor.move(reference, slotBelow(entry, "$ref"));
}
