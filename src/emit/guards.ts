import { groupBy } from "../json/collections.js";
import type { JsonObject } from "../json/json.js";
import { hasAnyOf } from "./presence.js";

export interface GuardedBranch {
  readonly declared: ReadonlySet<string>;
  /** The branch's schema, refusing these fields. */
  readonly schema: (foreign: readonly string[]) => JsonObject;
}

/** Each branch listing all the others' fields is the plainest form, but it grows with the square. */
const MOST_LISTED = 2000;

function without(fields: readonly string[], { declared, schema }: GuardedBranch): JsonObject {
  return schema(fields.filter((name) => !declared.has(name)));
}

/** Says once, of the fields that one branch alone declares: a value has only one branch's, and that branch holds. */
function compactSchema(branches: readonly GuardedBranch[]): JsonObject {
  const declarations = groupBy(
    branches.flatMap(({ declared }) => [...declared]),
    (name) => name,
  );
  const isShared = (name: string): boolean => (declarations.get(name)?.length ?? 0) > 1;
  const shared = [...declarations.keys()].filter(isShared);
  const schema: JsonObject = { anyOf: branches.map((branch) => without(shared, branch)) };
  const owners = branches
    .map((branch) => ({ branch, own: [...branch.declared].filter((name) => !isShared(name)) }))
    .filter(({ own }) => own.length > 0);
  if (owners.length === 0) return schema;
  const ofNone = { not: { type: "object", ...hasAnyOf(owners.flatMap(({ own }) => own)) } };
  const ofOne = {
    oneOf: owners.map(({ own }) => hasAnyOf(own)),
    anyOf: owners.map(({ branch, own }) => ({ allOf: [hasAnyOf(own), without(shared, branch)] })),
  };
  return { ...schema, allOf: [{ anyOf: [ofNone, ofOne] }] };
}

/** A choice that takes a value only through a branch that declares each of its fields that any branch does. */
export function guardedChoice(branches: readonly GuardedBranch[], exclusive: boolean): JsonObject {
  const all = [...new Set(branches.flatMap(({ declared }) => [...declared]))];
  const listed = branches.reduce((sum, { declared }) => sum + all.length - declared.size, 0);
  if (listed > MOST_LISTED && branches.length ** 2 > MOST_LISTED) return compactSchema(branches);
  return { [exclusive ? "oneOf" : "anyOf"]: branches.map((branch) => without(all, branch)) };
}
