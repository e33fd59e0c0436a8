import { getOwn, isContainer, type Json, type JsonContainer } from "../../json/json.js";
import type { Path } from "../../json/pointer.js";
import { placeBelow, type Place } from "../../spec/places.js";

/** One key or index of the spec, which need not hold anything yet. The topmost holds the root. */
export interface Slot {
  readonly parent: JsonContainer;
  readonly key: string | number;
  readonly place: Place;
  readonly above?: Slot;
}

/** A slot of its own for a value that is not in the spec, or that is the spec. */
export function looseSlot(place: Place, value?: Json): Slot {
  return { parent: value === undefined ? [] : [value], key: 0, place };
}

export function valueIn({ parent, key }: Slot): Json | undefined {
  return getOwn(parent, key);
}

/** A slot in the map or list that `above` holds. */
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
