import { canonical, getOwn, isObject, type Json } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { parameterKey } from "../../spec/parameters.js";
import type { Place } from "../../spec/places.js";
import { dereference } from "../../spec/resolve.js";
import type { Merger } from "./merger.js";
import { branchBehindGuard } from "./schema-forms.js";
import { slotBelow, valueIn, type Slot } from "./slot.js";

/**
 * Merges a patch's list into the list in `slot`. A tag, server or parameter is merged into its namesake, and
 * any other item is appended unless the list has it:
 *
 *   required: [id]   +   required: [id, name]   →   required: [id, name]
 */
export function mergeList(merger: Merger, slot: Slot, patch: Json[], origin: Origin): void {
  const list = valueIn(slot) as Json[];
  // Repeats are dropped only when adding to a list that has items. A new list stays as it was written.
  const present = list.length > 0 ? new Set(list.map(canonical)) : undefined;
  // A branch that the spec has as `allOf: [X, { not }]` counts as `X`. Adding `X` again would undo the `not`,
  // and match twice in a `oneOf`.
  if (slot.above?.place === "schema" && (slot.key === "oneOf" || slot.key === "anyOf"))
    for (const branch of list) present?.add(canonical(branchBehindGuard(branch)));
  const indexes = new Map<string | undefined, number>();
  list.forEach((item, index) => indexes.set(identityOf(merger, slot.place, item), index));

  const identities = patch.map((item) => identityOf(merger, slot.place, item));
  const lastReference = new Map(
    patch.flatMap((item, at) => (getOwn(item, "$ref") ? [[identities[at], at]] : [])),
  );

  for (const [at, item] of patch.entries()) {
    const identity = identities[at];
    // A `$ref` replaces all earlier items of the patch that have the same identity.
    if (identity !== undefined && at < (lastReference.get(identity) ?? 0)) continue;
    const index = (identity === undefined ? undefined : indexes.get(identity)) ?? list.length;
    indexes.set(identity, index);
    merger.merge(slotBelow(slot, index), item, merger.editor.spec.origins.own(patch, at) ?? origin);
    const added = list[index];
    if (!present || identity !== undefined || added === undefined) continue;
    const text = canonical(added);
    if (present.has(text)) list.pop();
    present.add(text);
  }
}

/**
 * The identity of a list's item: a tag's name, a server's URL, or a parameter's location and name. Undefined
 * in other lists.
 */
function identityOf({ editor, options }: Merger, place: Place, item: Json): string | undefined {
  if (!isObject(item)) return undefined;
  if (place === "tags") return item.name === undefined ? undefined : canonical(item.name);
  if (place === "servers") return item.url === undefined ? undefined : canonical(item.url);
  if (place !== "parameters") return undefined;
  const named = dereference(editor.spec.root, item, []) ?? dereference(options.fragment ?? {}, item, []);
  const { name, in: location } = named?.node ?? {};
  if (typeof name !== "string") return typeof item.$ref === "string" ? item.$ref : undefined;
  return parameterKey(String(location), name);
}
