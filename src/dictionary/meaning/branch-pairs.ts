import { appendTo } from "../../json/collections.js";
import { canonical } from "../../json/json.js";
import type { Field, Member } from "../model.js";
import type { Types } from "./types.js";

/** A branch of a choice, with the names of the fields that it declares. */
export interface BranchFields {
  readonly declared: ReadonlySet<string>;
  readonly members: readonly Member[];
}

/** The most branches that are compared pair by pair. Up to here an index costs more than it saves. */
const FEW = 8;

function requiredFields({ members }: BranchFields): Field[] {
  return members.filter((member) => member.kind === "field");
}

/** The keys under which a field of literals is indexed; none for a field of any other type. */
function valueKeys(types: Types, { name, value }: Field): string[] {
  const { base } = types.resolve(value);
  return base.kind === "enum" ? base.values.map((entry) => `${canonical(entry.value)} ${name}`) : [];
}

function indexBranches<T extends BranchFields>(types: Types, branches: readonly T[]): Map<string, T[]> {
  const index = new Map<string, T[]>();
  for (const branch of branches) {
    const own = new Map(requiredFields(branch).map((field) => [field.name, valueKeys(types, field)]));
    for (const name of branch.declared) {
      const values = own.get(name) ?? [];
      for (const key of [`declares ${name}`, ...(values.length > 0 ? values : [`other ${name}`])]) {
        appendTo(index, key, branch);
      }
    }
  }
  return index;
}

/**
 * Calls `visit(a, b)` where `b` might accept a value that `a` describes. For that, `a` must declare
 * each field that `b` requires, with a value in common, which spares most pairs of a large choice.
 */
export function forEachPair<T extends BranchFields>(
  types: Types,
  branches: readonly T[],
  visit: (a: T, b: T) => void,
): void {
  if (branches.length <= FEW) {
    for (const b of branches) for (const a of branches) if (a !== b) visit(a, b);
    return;
  }
  const index = indexBranches(types, branches);
  const size = (lists: readonly (readonly T[])[]): number =>
    lists.reduce((sum, { length }) => sum + length, 0);
  for (const b of branches) {
    let candidates = [branches];
    for (const field of requiredFields(b)) {
      const values = valueKeys(types, field);
      const keys = values.length > 0 ? [...values, `other ${field.name}`] : [`declares ${field.name}`];
      const lists = keys.map((key) => index.get(key) ?? []);
      if (size(lists) < size(candidates)) candidates = lists;
    }
    for (const a of new Set(candidates.flat())) if (a !== b) visit(a, b);
  }
}
