import { describePlace } from "../../findings/source.js";
import { canonical, isContainer, isObject, type Json, type JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { nodeKindOf } from "../../json/wording.js";
import { isReferable } from "../../spec/places.js";
import { dereference } from "../../spec/resolve.js";
import type { Editor } from "./editor.js";
import { mergeList } from "./lists.js";
import { mergeSchema } from "./schema.js";
import { slotBelow, valueIn, type Slot } from "./slot.js";

interface Change {
  readonly slot: Slot;
  readonly patch: JsonObject;
  readonly origin: Origin;
}

/**
 * Deep-merges one fragment into the spec, and consumes the fragment. A new part is merged too, into an empty
 * one, so that the same rules shape it, and applying the fragment again changes nothing.
 */
export class Merger {
  readonly addedOperations: Slot[] = [];
  readonly #ontoReferences: Change[] = [];

  /** `$ref`s that the spec lacks are looked up in `fragment`. With `fillOnly`, the spec's values win. */
  constructor(
    readonly editor: Editor,
    readonly options: { readonly fragment?: JsonObject; readonly fillOnly?: boolean } = {},
  ) {}

  merge(slot: Slot, patch: Json, origin: Origin): void {
    const old = valueIn(slot) ?? undefined;
    if (patch === null && slot.key === "$ref" && slot.place !== "data" && origin.spelling === "") {
      const remedy = "Put the reference in quotes: YAML reads ` #` as the start of a comment.";
      return this.editor.report("overlay-invalid", origin, slot, "This `$ref` is empty.", remedy);
    }
    if (patch === null && isEmptied(slot, old, origin)) return;
    const isWhole = isReplacedWhole(slot) || (slot.place === "schema" && [old, patch].some(isBoolean));
    const isMismatch = old !== undefined && nodeKindOf(old) !== nodeKindOf(patch);
    if (this.options.fillOnly && old !== undefined && (isWhole || isMismatch || !isOpen(slot, old))) return;
    if (isMismatch && (!isWhole || slot.place === "security")) {
      const first = describePlace(this.editor.originOf(slot), origin);
      const message = `This makes \`${slot.key}\` ${nodeKindOf(patch)}, but in the spec it is ${nodeKindOf(old)} (${first}).`;
      return this.editor.report("overlay-invalid", origin, slot, message);
    }
    if (!isContainer(patch) || slot.place === "data") return this.editor.put(slot, patch, origin);
    if (isWhole && old !== undefined) return this.editor.put(slot, this.build(slot, patch, origin), origin);
    if (old === undefined) {
      this.editor.write(slot, Array.isArray(patch) ? [] : {}, origin);
      if (slot.place === "operation") this.addedOperations.push(slot);
    }
    if (Array.isArray(patch)) mergeList(this, slot, patch, origin);
    else if (slot.place === "schema") mergeSchema(this, slot, patch, origin);
    else if (isReferable(slot.place) && isObject(old)) this.#mergeReferable({ slot, patch, origin }, old);
    else this.mergeKeys(slot, patch, origin);
  }

  mergeKeys(slot: Slot, patch: JsonObject, origin: Origin): void {
    for (const [key, child] of Object.entries(patch)) {
      this.merge(slotBelow(slot, key), child, this.editor.spec.origins.own(patch, key) ?? origin);
    }
  }

  /** Returns what merging `patch` would give if the slot were empty. The spec is not changed. */
  build(slot: Slot, patch: Json, origin: Origin): Json {
    const empty = { ...slot, parent: {} };
    this.merge(empty, patch, origin);
    return valueIn(empty) ?? null;
  }

  /**
   * Applies the patches to parts that are `$ref`s. They wait until the end, since the fragment may add or
   * change the targets.
   */
  finish(): void {
    for (const change of this.#ontoReferences) this.#mergeOntoReference(change);
  }

  #mergeReferable(change: Change, old: JsonObject): void {
    const { slot, patch, origin } = change;
    const [isReference, bringsReference] = [old, patch].map(({ $ref }) => typeof $ref === "string");
    if (isReference && !bringsReference) this.#ontoReferences.push(change);
    else if (bringsReference && !isReference && slot.place !== "pathItem") {
      if (!this.options.fillOnly) this.editor.put(slot, this.build(slot, patch, origin), origin);
    } else this.mergeKeys(slot, patch, origin);
  }

  /**
   * Patches a part that is a `$ref`, such as a response. OpenAPI ignores keys beside it, so this one use
   * becomes a patched copy of the target.
   */
  #mergeOntoReference({ slot, patch, origin }: Change): void {
    const { spec, version } = this.editor;
    const reference = valueIn(slot);
    const target = dereference(spec.root, reference, [])?.node;
    const mayStandBeside = (key: string): boolean =>
      version === "3.1" && /^(?:summary|description)$/.test(key);
    if (!isObject(reference) || !target || Object.keys(patch).every(mayStandBeside)) {
      return this.mergeKeys(slot, patch, origin);
    }
    const copy = spec.origins.copy(target);
    const scratch = { ...slot, parent: { [slot.key]: copy } };
    for (const [key, value] of Object.entries(reference)) {
      if (key !== "$ref")
        this.editor.write(slotBelow(scratch, key), value, this.editor.originOf(slotBelow(slot, key)));
    }
    const before = canonical(copy);
    this.mergeKeys(scratch, patch, origin);
    if (canonical(copy) !== before) this.editor.write(slot, copy, origin);
  }
}

function isBoolean(value: Json | undefined): boolean {
  return typeof value === "boolean";
}

/**
 * Whether a patch's `null` is to be ignored. A key with nothing after it changes nothing, and a written
 * `null` counts only where a value may be null.
 */
function isEmptied({ place }: Slot, old: Json | undefined, origin: Origin): boolean {
  const isBlank = origin.spelling === "";
  if (place === "data") return isBlank && old !== undefined;
  return isBlank || place !== "other" || isContainer(old);
}

/**
 * Whether a patch replaces this value instead of merging into it: data, `security`, `type`, and
 * `prefixItems`, which goes by position.
 */
function isReplacedWhole({ place, key, above }: Slot): boolean {
  if (place === "data" || place === "security") return true;
  return above?.place === "schema" && (key === "type" || key === "prefixItems");
}

/**
 * Whether adding keys to a value keeps its meaning. That holds for any map or list but a schema, which new
 * keywords restrict.
 */
function isOpen({ place }: Slot, value: Json): boolean {
  return isContainer(value) && place !== "schema";
}
