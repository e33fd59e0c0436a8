import { getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import { describingLeaf, holdingBranch } from "../meaning/describes.js";
import { isNull, type Types } from "../meaning/types.js";
import type { Member, Type } from "../model.js";
import type { Example } from "./examples.js";
import { SHOWN_LEVEL } from "./variants.js";

function branchesInMembers(
  types: Types,
  members: readonly Member[],
  value: JsonObject,
  level: number,
  path: string,
): string[] {
  return members.flatMap((member) => {
    if (member.kind === "optional") return branchesInMembers(types, member.members, value, level, path);
    if (member.kind === "field")
      return branchesTaken(types, member.value, getOwn(value, member.name), level, `${path}/${member.name}`);
    const taken = holdingBranch(types, member, value);
    const id = `${path} ${member.span.start} ${member.branches.findIndex((branch) => branch.members === taken)}`;
    return taken ? [id, ...branchesInMembers(types, taken, value, level, path)] : [];
  });
}

/**
 * An id for each branch that a value takes, in the choices near its top (above SHOWN_LEVEL), of which
 * examples must show every branch.
 */
function branchesTaken(types: Types, type: Type, value: Json | undefined, level = 0, path = ""): string[] {
  const leaf = value === undefined || level >= SHOWN_LEVEL ? undefined : describingLeaf(types, type, value);
  if (!leaf) return [];
  const { base } = leaf;
  const isBranch = !isNull(leaf) && types.leavesOf(type).filter((each) => !isNull(each)).length > 1;
  const own = isBranch ? [`${path} ${leaf.type.span.start} ${base.span.start}`] : [];
  if (base.kind === "list" && Array.isArray(value))
    return [
      ...own,
      ...value.flatMap((item) => branchesTaken(types, base.item, item, level + 0.5, `${path}/`)),
    ];
  if (base.kind !== "record" || !isObject(value) || level + 1 >= SHOWN_LEVEL) return own;
  const exclusive = base.conditions.flatMap((condition) =>
    condition.kind === "exclusion" ? condition.fields : [],
  );
  const present = exclusive.filter((name) => Object.hasOwn(value, name)).map((name) => `${path}/${name}`);
  return [...own, ...present, ...branchesInMembers(types, base.members, value, level + 1, path)];
}

/** The generated examples that show a branch which no written example and no earlier generated one shows. */
export function showingMore(
  types: Types,
  type: Type,
  generated: readonly Example[],
  written: readonly Example[],
): Example[] {
  const seen = new Set(written.flatMap(({ value }) => branchesTaken(types, type, value)));
  return generated.filter(
    ({ value }) => branchesTaken(types, type, value).filter((id) => seen.size < seen.add(id).size).length > 0,
  );
}
