// Names, compares and renames components, for bringing them into a spec that may have others of the same
// names.
import { appendTo } from "../json/collections.js";
import { canonical, getOwn, isObject, setOwn, textAt, type Json, type JsonObject } from "../json/json.js";
import type { Origins } from "../json/origins.js";
import { fromLocalRef, toPointer, valueAt } from "../json/pointer.js";
import { COMPONENT_SECTIONS, placeAt } from "./places.js";
import { isLocal, referencesIn, type Reference } from "./references.js";

export interface Component {
  readonly section: string;
  readonly name: string;
}

export function componentsOf(components: Json | undefined): Component[] {
  return Object.values(COMPONENT_SECTIONS).flatMap((section) => {
    const named = getOwn(components, section);
    return isObject(named) ? Object.keys(named).map((name) => ({ section, name })) : [];
  });
}

/** The components that one rule has become, such as `failure404` and `failure409` for `failure`. */
export function formsOf(name: string, names: Iterable<string>): string[] {
  return [...names].filter(
    (each) => each.startsWith(name) && /^([1-5](\d\d|XX)|Default|Optional)$/.test(each.slice(name.length)),
  );
}

export function refTo({ section, name }: Component): string {
  return `#${toPointer(["components", section, name])}`;
}

/** The name of the component in this section that a `$ref` names as a whole. */
export function referredName(node: Json | undefined, section = "schemas"): string | undefined {
  const [top, kind, name, deeper] = fromLocalRef(textAt(node, "$ref") ?? "") ?? [];
  return top === "components" && kind === section && deeper === undefined ? name : undefined;
}

/** The `$ref` of the component that `ref` names or points into. */
export function componentBehind(ref: string): string | undefined {
  const [top, section, name] = fromLocalRef(ref) ?? [];
  return top === "components" && section && name !== undefined ? refTo({ section, name }) : undefined;
}

/**
 * The `candidates` whose component in `incoming` means something else than its namesake in `present`: it
 * differs, or it refers to one that does.
 */
export function clashes(
  incoming: Json,
  present: Json | undefined,
  candidates: readonly Component[],
): Component[] {
  const found = new Set<Component>();
  const users = new Map<string | undefined, Component[]>();
  for (const component of candidates) {
    const { section, name } = component;
    const [node = null, other] = [incoming, present].map((all) => valueAt(all, [section, name]));
    if (other === undefined) continue;
    if (canonical(node) !== canonical(other)) found.add(component);
    for (const { ref } of referencesIn(
      { node, place: placeAt(["components", section, name]), path: [] },
      isLocal,
    )) {
      const used = componentBehind(ref);
      appendTo(users, used, component);
    }
  }
  // A Set's iterator also visits the components that are added during the loop.
  for (const component of found) for (const user of users.get(refTo(component)) ?? []) found.add(user);
  return [...found];
}

/** Renames keys of a map in place; they keep their order and source positions. */
export function renameKeys(map: JsonObject, origins: Origins, newName: (key: string) => string): void {
  const entries = Object.entries(map).map(([key, value]) => ({ key, value, origin: origins.own(map, key) }));
  for (const { key } of entries) Reflect.deleteProperty(map, key);
  for (const { key, value, origin } of entries) {
    setOwn(map, newName(key), value);
    if (origin) origins.set(map, newName(key), origin);
  }
}

/** Renames components, given by their `$ref`s, and points the given references at the new names. */
export function renameComponents(
  components: JsonObject,
  origins: Origins,
  names: ReadonlyMap<string | undefined, string>,
  references: readonly Reference[],
): void {
  for (const { holder, key, ref } of references) {
    const name = names.get(componentBehind(ref));
    if (name === undefined) continue;
    setOwn(
      holder,
      key,
      ref
        .split("/")
        .with(3, toPointer([name]).slice(1))
        .join("/"),
    );
  }
  for (const [section, named] of Object.entries(components)) {
    if (isObject(named)) renameKeys(named, origins, (name) => names.get(refTo({ section, name })) ?? name);
  }
}
