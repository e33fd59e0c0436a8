// Drops the paths, links, components, tags, security schemes and scopes that only hidden parts used.
import type { Finding } from "../findings/finding.js";
import { entriesAt, getOwn, isObject, listAt, textAt, type Json, type JsonObject } from "../json/json.js";
import { findingAt, type Spec } from "../json/origins.js";
import { fromLocalRef, valueAt, type Path } from "../json/pointer.js";
import { componentsOf, refTo } from "../spec/components.js";
import { operationsOf, PATH_SECTIONS } from "../spec/operations.js";
import { partsAt } from "../spec/places.js";
import { allOperations, ComponentGraph, type Usage } from "./usage.js";

function dropKeys(map: Json | undefined, isDropped: (key: string, value: Json) => boolean): void {
  if (isObject(map))
    for (const [key, value] of Object.entries(map))
      if (isDropped(key, value)) Reflect.deleteProperty(map, key);
}

function dropItems({ origins }: Spec, holder: Json, key: string, isDropped: (item: Json) => boolean): void {
  const list = listAt(holder, key);
  const indexes = new Set(list.flatMap((item, at) => (isDropped(item) ? at : [])));
  if (indexes.size === 0) return;
  origins.removeItems(list, indexes);
  if (list.length === 0) Reflect.deleteProperty(holder as JsonObject, key);
}

/**
 * Removes and returns the path items that have lost all their operations. `before` is what the whole project
 * uses.
 */
export function sweepPaths({ root }: Spec, before: readonly Usage[]): Json[] {
  const dropped: Json[] = [];
  for (const section of PATH_SECTIONS) {
    const live = new Set(operationsOf(root, section).map(({ route }) => route));
    dropKeys(
      root[section],
      (route, item) =>
        !live.has(route) && before.some(({ routes }) => routes.has(route)) && dropped.push(item) > 0,
    );
    if (
      section !== "paths" &&
      dropped.length > 0 &&
      isObject(root[section]) &&
      Object.keys(root[section]).length === 0
    )
      Reflect.deleteProperty(root, section);
  }
  return dropped;
}

/** The links that lead to an operation which is gone. */
export function deadLinks({ root }: Spec, before: readonly Usage[]): Path[] {
  const links = partsAt(root, "link", "root", "schema");
  const ids = new Set(links.length > 0 ? allOperations(root).map(({ node }) => node.operationId) : []);
  return links.flatMap(({ node, path }) => {
    const [id, target] = [textAt(node, "operationId"), fromLocalRef(textAt(node, "operationRef") ?? "")];
    const wasThere = before.some(
      ({ operationIds, routes }) => operationIds.has(id ?? "") || routes.has(target?.[1] ?? ""),
    );
    return wasThere && (target ? valueAt(root, target) === undefined : !ids.has(id)) ? [path] : [];
  });
}

/**
 * Removes the `suspects`, and the components that they lead to, unless something else uses them. Returns
 * their `$ref`s.
 */
export function sweepComponents(
  { root }: Spec,
  graph: ComponentGraph,
  suspects: Iterable<string>,
  spared: ReadonlySet<string>,
): string[] {
  const doubtful = graph.reachedFrom(suspects);
  const all = componentsOf(root.components).map((component) => ({
    ...component,
    ref: `${component.section}/${component.name}`,
  }));
  const standing = all.filter(
    ({ ref, section, name }) => !doubtful.has(ref) || (section === "schemas" && spared.has(name)),
  );
  const needed = graph.reachedFrom([undefined, ...standing.map(({ ref }) => ref)]);
  const swept = all.filter(({ ref }) => !needed.has(ref));
  for (const { section, name } of swept)
    Reflect.deleteProperty(valueAt(root, ["components", section]) as JsonObject, name);
  dropKeys(
    root.components,
    (section, named) =>
      section !== "schemas" && isObject(named) && Object.keys(named).length === 0 && swept.length > 0,
  );
  return swept.map(refTo);
}

/** Removes the tags that no operation has any more, and those in `marked`, which are hidden themselves. */
export function sweepTags(
  spec: Spec,
  before: readonly Usage[],
  now: Pick<Usage, "tags">,
  marked: ReadonlySet<Json | undefined>,
): void {
  const { root } = spec;
  const parentOf = new Map(listAt(root, "tags").map((tag) => [getOwn(tag, "name"), getOwn(tag, "parent")]));
  const withParents = (tags: Iterable<string>): Set<Json | undefined> => {
    const all = new Set<Json | undefined>(tags);
    for (const tag of all) if (parentOf.get(tag) !== undefined) all.add(parentOf.get(tag));
    return all;
  };
  const [was, is] = [withParents(before.flatMap(({ tags }) => [...tags])), withParents(now.tags)];
  const isGone = (name: Json | undefined): boolean => marked.has(name) || (was.has(name) && !is.has(name));
  dropItems(spec, root, "tags", (tag) => isGone(getOwn(tag, "name")));
  if (marked.size > 0) for (const { node } of allOperations(root)) dropItems(spec, node, "tags", isGone);
  // Redoc's `x-tagGroups` lists tags too, so the dropped tags leave it.
  for (const group of listAt(root, "x-tagGroups")) dropItems(spec, group, "tags", isGone);
  dropItems(spec, root, "x-tagGroups", (group) => getOwn(group, "tags") === undefined);
}

export function sweepSecurity({ root }: Spec, before: readonly Usage[], now: Pick<Usage, "schemes">): void {
  const schemes = valueAt(root, ["components", "securitySchemes"]);
  dropKeys(schemes, (name) => !now.schemes.has(name) && before.some((usage) => usage.schemes.has(name)));
  for (const [name, scheme] of entriesAt(root.components, "securitySchemes"))
    for (const [, flow] of entriesAt(scheme, "flows"))
      dropKeys(
        getOwn(flow, "scopes"),
        (scope) =>
          !now.schemes.get(name)?.has(scope) && before.some((usage) => usage.schemes.get(name)?.has(scope)),
      );
  dropKeys(
    root.components,
    (_, named) => named === schemes && isObject(named) && Object.keys(named).length === 0,
  );
}

/**
 * Removes the security requirements that need a hidden scheme. Losing the last is an error, since anyone
 * could then call.
 */
export function withoutSchemes(spec: Spec, hidden: readonly string[]): Finding[] {
  const isGone = (requirement: Json): boolean =>
    hidden.some((name) => getOwn(requirement, name) !== undefined);
  return [{ node: spec.root, path: [] }, ...(hidden.length > 0 ? allOperations(spec.root) : [])].flatMap(
    ({ node, path }) => {
      const ways = listAt(node, "security");
      const fault =
        ways.length > 0 && ways.every(isGone)
          ? [
              findingAt(
                spec,
                "edition-unusable",
                [...path, "security"],
                "Every way to sign in here needs a hidden security scheme.",
              ),
            ]
          : [];
      dropItems(spec, node, "security", isGone);
      return fault;
    },
  );
}
