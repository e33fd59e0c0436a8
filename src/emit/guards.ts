import { groupBy } from "../json/collections.js";
import type { JsonObject } from "../json/json.js";
import { hasAnyOf } from "./presence.js";

export interface GuardedBranch {
  readonly declared: ReadonlySet<string>;
  /** Writes the branch's schema so that it refuses the `foreign` fields, which only others declare. */
  readonly schema: (foreign: readonly string[]) => JsonObject;
}

/**
 * The most refused fields that the branches of a choice list in all. The lists grow with the square of the
 * branches.
 */
const MOST_LISTED = 2000;

function without(fields: readonly string[], { declared, schema }: GuardedBranch): JsonObject {
  return schema(fields.filter((name) => !declared.has(name)));
}

/**
 * Writes a choice whose branches refuse each other's fields, in linear size. Of the fields that only one
 * branch declares, it says once that a value has those of at most one branch, and then meets that branch.
 */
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

/**
 * Writes a choice in which each branch refuses the fields that only other branches declare.
 *   a | b  gives  oneOf: [{ …a, not: { required: [b] } }, { …b, not: { required: [a] } }]
 */
export function guardedChoice(branches: readonly GuardedBranch[], exclusive: boolean): JsonObject {
  const all = [...new Set(branches.flatMap(({ declared }) => [...declared]))];
  const listed = branches.reduce((sum, { declared }) => sum + all.length - declared.size, 0);
  if (listed > MOST_LISTED && branches.length ** 2 > MOST_LISTED) return compactSchema(branches);
  return { [exclusive ? "oneOf" : "anyOf"]: branches.map((branch) => without(all, branch)) };
}
