import { appendTo } from "../../json/collections.js";
import { dependencyOrder } from "../dependency-order.js";
import { fieldNames, walkTypes } from "../fields.js";
import type { Member, RecordType, Rule, Type } from "../model.js";

/** For each rule, about how deep its simplest value nests. A rule with no finite value has no entry. */
export type Heights = ReadonlyMap<string, number>;

function least(heights: readonly number[]): number {
  return heights.reduce((a, b) => Math.min(a, b), Infinity);
}

export function heightOfMembers(members: readonly Member[], heights: Heights): number {
  return members.reduce((most, member) => {
    if (member.kind === "optional") return most;
    if (member.kind === "field") return Math.max(most, heightOf(member.value, heights));
    return Math.max(most, least(member.branches.map((branch) => heightOfMembers(branch.members, heights))));
  }, 0);
}

/** Whether `minProperties` asks for more fields than the record declares. */
export function needsRest(record: RecordType): record is RecordType & { rest: Type } {
  return (
    record.rest !== undefined && (record.notes?.limits?.minProperties ?? 0) > fieldNames(record.members).size
  );
}

export function heightOf(type: Type, heights: Heights): number {
  switch (type.kind) {
    case "reference":
      return heights.get(type.rule) ?? Infinity;
    case "list":
      return type.min > 0 || type.notes?.limits?.minItems ? 1 + heightOf(type.item, heights) : 0;
    case "record":
      return (
        1 +
        Math.max(heightOfMembers(type.members, heights), needsRest(type) ? heightOf(type.rest, heights) : 0)
      );
    case "choice":
      return least(type.branches.map((branch) => heightOf(branch, heights)));
    default:
      return 0;
  }
}

function referencesIn(type: Type): string[] {
  const names: string[] = [];
  walkTypes(type, (inner) => inner.kind === "reference" && names.push(inner.rule));
  return names;
}

export function measureHeights(rules: ReadonlyMap<string, Rule>): Heights {
  const heights = new Map<string, number>();
  const waiting = new Map<string, string[]>();
  const uses = (name: string): string[] => referencesIn((rules.get(name) as Rule).type);
  const queue = new Set(dependencyOrder(rules.keys(), uses));
  const stuck = new Set<string>();
  for (const name of queue) {
    queue.delete(name);
    const height = heightOf((rules.get(name) as Rule).type, heights);
    if (height < Infinity) {
      heights.set(name, height + 1);
      for (const user of waiting.get(name) ?? []) if (!heights.has(user)) queue.add(user);
    } else if (!stuck.has(name)) {
      stuck.add(name);
      for (const used of uses(name)) appendTo(waiting, used, name);
    }
  }
  return heights;
}
