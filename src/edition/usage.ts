// Finds what the operations of a spec use: components, tags, security schemes and scopes.
import { appendTo, memo, remembering } from "../json/collections.js";
import { getOwn, isObject, listAt, textAt, textsAt, type Json, type JsonObject } from "../json/json.js";
import { fromLocalRef, valueAt, type Path } from "../json/pointer.js";
import { operationsOf, PATH_SECTIONS } from "../spec/operations.js";
import { partsAt } from "../spec/places.js";
import { isLocal, referencesIn, referencesOf, type Reference } from "../spec/references.js";
import type { Located } from "../spec/resolve.js";

export interface Usage {
  /** The components in use, each as `section/name`. */
  readonly components: ReadonlySet<string>;
  readonly tags: ReadonlySet<string>;
  /** The scopes that are asked of each scheme. */
  readonly schemes: ReadonlyMap<string, ReadonlySet<string>>;
  readonly routes: ReadonlySet<string>;
  readonly operationIds: ReadonlySet<string>;
}

/** The component that a path is, or lies in, as `schemas/pet`. */
export function componentAt([top, section, name]: Path): string | undefined {
  return top === "components" && name !== undefined ? `${section}/${name}` : undefined;
}

/** The component that a `$ref` names, as `schemas/pet`. */
export const componentFor = remembering((ref) => componentAt(fromLocalRef(ref) ?? []));

export function componentsNamedIn(node: Json): string[] {
  return referencesIn({ node, place: "other", path: [] }, isLocal).flatMap(
    ({ ref }) => componentFor(ref) ?? [],
  );
}

/** Which components refer to which. Under `undefined` are those that the rest of the spec refers to. */
export class ComponentGraph {
  readonly #next = new Map<string | undefined, string[]>();

  constructor(
    root: JsonObject,
    readonly references: readonly Reference[] = referencesOf(root, isLocal),
  ) {
    for (const { ref, path } of references) {
      const [from, to] = [componentAt(path), componentFor(ref)];
      if (to === undefined) continue;
      appendTo(this.#next, from, to);
      // A parent with a discriminator also counts as using each child that has it in `allOf`, since the
      // discriminator selects a child even with no `mapping`.
      const isChild =
        path.length === 5 &&
        path[3] === "allOf" &&
        getOwn(valueAt(root, fromLocalRef(ref) ?? []), "discriminator");
      if (isChild && from !== undefined) appendTo(this.#next, to, from);
    }
  }

  /** These components and all that they lead to. A start of `undefined` stands for the rest of the spec. */
  reachedFrom(starts: Iterable<string | undefined>): Set<string> {
    const reached = new Set(starts);
    for (const ref of reached) for (const next of this.#next.get(ref) ?? []) reached.add(next);
    reached.delete(undefined);
    return reached as Set<string>;
  }
}

/** Every operation of a spec, including those in callbacks and in the path items among the components. */
export function allOperations(root: JsonObject): Located[] {
  return partsAt(root, "operation", "root", "schema");
}

export function usageOf(root: JsonObject): Usage {
  return { ...usageByOperations(root), components: new ComponentGraph(root).reachedFrom([undefined]) };
}

export function usageByOperations(root: JsonObject): Omit<Usage, "components"> {
  const operations = allOperations(root).map(({ node }) => node);
  const schemes = new Map<string, Set<string>>();
  for (const requirement of [root, ...operations]
    .flatMap((holder) => listAt(holder, "security"))
    .filter(isObject))
    for (const scheme of Object.keys(requirement)) {
      const scopes = memo(schemes, scheme, () => new Set());
      for (const scope of textsAt(requirement, scheme)) scopes.add(scope);
    }
  return {
    tags: new Set(operations.flatMap((operation) => textsAt(operation, "tags"))),
    schemes,
    routes: new Set(
      PATH_SECTIONS.flatMap((section) => operationsOf(root, section)).map(({ route }) => route),
    ),
    operationIds: new Set(operations.flatMap((operation) => textAt(operation, "operationId") ?? [])),
  };
}
