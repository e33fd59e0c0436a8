import { entriesAt, type JsonObject } from "../json/json.js";
import { fromLocalRef, toPointer, valueAt, type Path } from "../json/pointer.js";
import { operationsOf, PATH_SECTIONS } from "../spec/operations.js";
import type { Mend } from "./overlay/changes.js";
import { referencesOf } from "../spec/references.js";
import { appendTo } from "../json/collections.js";

interface Count {
  readonly all: number;
  /** How many of them the dictionary states in full, apart from prose, examples and extensions. */
  readonly whole: number;
}

/** How much of a spec its dictionary holds. */
export interface Share {
  readonly operations: Count;
  readonly schemas: Count;
}

/** The pointer of the operation or component that a path lies in: its first three keys. */
function holderOf(path: Path): string {
  return toPointer(path.slice(0, 3));
}

/** Counts the operations and schemas that the dictionary states in full. `mends` is what it lacks. */
export function shareOfDictionary(wanted: JsonObject, built: JsonObject, mends: readonly Mend[]): Share {
  const mended = new Set(mends.flatMap(({ path }) => (path.length > 2 ? holderOf(path) : [])));
  // A component that is no schema, or that the imported spec lacks, counts as part of whatever uses it.
  const users = new Map<string, string[]>();
  for (const { ref, path } of referencesOf(built)) {
    const target = fromLocalRef(ref) ?? [];
    if (target[1] !== "schemas" || valueAt(wanted, target) === undefined)
      appendTo(users, holderOf(target), holderOf(path));
  }
  for (const holder of mended) for (const user of users.get(holder) ?? []) mended.add(user);
  const count = (paths: readonly Path[]): Count => ({
    all: paths.length,
    whole: paths.filter((path) => valueAt(built, path) !== undefined && !mended.has(holderOf(path))).length,
  });
  return {
    operations: count(
      PATH_SECTIONS.flatMap((section) => operationsOf(wanted, section)).map(({ path }) => path),
    ),
    schemas: count(entriesAt(wanted.components, "schemas").map(([name]) => ["components", "schemas", name])),
  };
}
