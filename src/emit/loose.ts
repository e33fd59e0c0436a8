// Implements `@loose`, which writes forms that hand-written specs use and strict validators read differently.
import { isNull } from "../dictionary/meaning/types.js";
import type { Type } from "../dictionary/model.js";
import { isObject, listAt, type JsonObject } from "../json/json.js";
import type { Context } from "./context.js";

/** The type without its `null` if `@loose null` asks for a bare `nullable: true` in 3.0, else undefined. */
export function withoutLooseNull({ version, dictionary: { types } }: Context, type: Type): Type | undefined {
  if (version !== "3.0" || !type.notes?.loose?.null) return undefined;
  if (type.kind === "enum") {
    const values = type.values.filter(({ value }) => value !== null);
    return values.length > 0 && values.length < type.values.length ? { ...type, values } : undefined;
  }
  if (type.kind !== "choice") return undefined;
  const branches = type.branches.filter((branch) => !isNull(types.resolve(branch)));
  if (branches.length === 0 || branches.length === type.branches.length) return undefined;
  return branches.length === 1 && !type.mapping ? branches[0] : { ...type, branches, notes: undefined };
}

/** Removes a schema's `type`. A child of `all_of` has it in the last part of its `allOf`. */
export function dropType(schema: JsonObject): void {
  const own = listAt(schema, "allOf").at(-1);
  delete (isObject(own) && "properties" in own ? own : schema).type;
}
