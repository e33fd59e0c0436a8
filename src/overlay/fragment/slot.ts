import { getOwn, isContainer, type Json, type JsonContainer } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { placeBelow, type Place } from "../../spec/places.js";

/**
 * A place in the spec: a key or index of a parent, which need not hold a value yet. The topmost slot holds
 * the root.
 */
export interface Slot {
  readonly parent: JsonContainer;
  readonly key: string | number;
  readonly place: Place;
  readonly above?: Slot;
}

/** A slot with no parent in the spec, for the spec's root or for a value that is outside the spec. */
export function looseSlot(place: Place, value?: Json): Slot {
  return { parent: value === undefined ? [] : [value], key: 0, place };
}

export function valueIn({ parent, key }: Slot): Json | undefined {
  return getOwn(parent, key);
}

/** The place in the spec that `keys` lead to from `above`. */
export function slotBelow(above: Slot, ...keys: Path): Slot {
  return keys.reduce<Slot>((slot, key) => {
    const parent = valueIn(slot);
    return {
      parent: isContainer(parent) ? parent : {},
      key,
      place: placeBelow(slot.place, key),
      above: slot,
    };
  }, above);
}

export function pathOf({ above, key }: Slot): Path {
  return above ? [...pathOf(above), key] : [];
}
