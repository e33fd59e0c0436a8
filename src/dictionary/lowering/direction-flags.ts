import { HIDDEN_BY } from "../../schema/direction.js";
import { overall } from "../../schema/limits.js";
import { isNull, type Types } from "../meaning/types.js";
import type { Notes, Type } from "../model.js";

/** Gives each `x | null` the `readOnly` or `writeOnly` of `x`, since tools look only on the field itself. */
export function liftDirectionFlags(all: Iterable<Type>, types: Types): void {
  for (const type of all) {
    const [first, second, third] = type.kind === "choice" ? type.branches : [];
    if (!first || !second || third || !isNull(types.resolve(second))) continue;
    const limits = overall(types.resolve(first).limits);
    const flag = Object.values(HIDDEN_BY).find((each) => limits[each]);
    const { readOnly, writeOnly } = type.notes?.limits ?? {};
    if (flag && (readOnly ?? writeOnly) === undefined)
      (type as { notes?: Notes }).notes = { ...type.notes, limits: { ...type.notes?.limits, [flag]: true } };
  }
}
