import type { JsonPrimitive } from "../../json/json.js";
import type { Leaf, Types } from "./types.js";

/** The values of a branch's required field `name`; none unless they are all literals. */
export function tagsOf(types: Types, { base }: Leaf, name: string): JsonPrimitive[] {
  const member =
    base.kind === "record"
      ? base.members.find((one) => one.kind === "field" && one.name === name)
      : undefined;
  const type = member?.kind === "field" ? types.resolve(member.value).base : undefined;
  return type?.kind === "enum" ? type.values.map(({ value }) => value) : [];
}
