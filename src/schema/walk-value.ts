import { isContainer, type Json } from "../json/json.js";
import type { Path } from "../json/pointer.js";
import type { Located } from "../spec/resolve.js";
import type { SchemaChecker } from "./checker.js";
import { schemasOfField, schemasOfItem } from "./members.js";
import { branchesIn } from "./parts.js";

/** A value, or a field or an item within it, with the schemas whose own keywords describe it. */
export interface DescribedValue {
  readonly value: Json;
  readonly at: Path;
  readonly parts: readonly Located[];
}

/**
 * The schemas that describe a value. Of a choice, that is the first branch that accepts it, or all if none
 * does.
 */
function partsDescribing(checker: SchemaChecker, schemas: readonly Located[], value: Json): Located[] {
  const parts = new Map<Json, Located>();
  const add = (schema: Located): void =>
    checker.partsFor(schema, value).forEach((part) => parts.set(part.node, part));
  schemas.forEach(add);
  for (const part of parts.values()) {
    const branches = branchesIn(part);
    const taken = branches.find((branch) => checker.acceptsIfUsable(branch, value));
    (taken ? [taken] : branches).forEach(add);
  }
  return [...parts.values()];
}

/** Gives a value, and then each field and item within it that some schema describes. */
export function* walkValue(
  checker: SchemaChecker,
  schemas: readonly Located[],
  value: Json,
  at: Path = [],
): Generator<DescribedValue> {
  if (schemas.length === 0) return;
  const parts = partsDescribing(checker, schemas, value);
  yield { value, at, parts };
  if (!isContainer(value)) return;
  for (const [key, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    const inner = typeof key === "number" ? schemasOfItem(parts, key) : schemasOfField(parts, key);
    yield* walkValue(checker, inner, member, [...at, key]);
  }
}
