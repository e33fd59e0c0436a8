// Renames clashing `$id`s and anchors, since each may name only one schema in the joined spec.
import { setOwn, textAt, type JsonObject } from "../json/json.js";
import { numbered } from "../json/names.js";
import { toPointer, valueAt } from "../json/pointer.js";
import { declaredIdentifiers, resolveIdentifier, type Identifier } from "../spec/identifiers.js";
import { partsAt } from "../spec/places.js";
import { referencesIn, type Reference } from "../spec/references.js";
import { reportOnPart, type Part } from "./part.js";

const ANCHOR_KEYS = ["$anchor", "$dynamicAnchor"];

/**
 * Renames each `$id` and anchor of `part` that another schema in `joined` already has, by adding a suffix
 * such as `-2`, and updates the references to it. Returns whether any was renamed.
 */
export function renameIdentifiers(part: Part, joined: JsonObject): boolean {
  const taken = new Map(declaredIdentifiers(joined).map(({ name, path }) => [name, toPointer(path)]));
  const own = declaredIdentifiers(part.root);
  const ownNames = new Set(own.map(({ name }) => name));
  // A component with the same name in both specs is one and the same by now, so its `$id` does not clash.
  const clashing = own.filter(
    ({ name, path }) => taken.has(name) && (path[0] !== "components" || taken.get(name) !== toPointer(path)),
  );
  if (clashing.length === 0) return false;
  const references = referencesIn({ node: part.root, place: "root", path: [] }, undefined, {
    withIdentified: true,
  });
  const targets = new Map(references.map((each) => [each, resourceNamedBy(part.root, each)]));
  for (const identifier of clashing) {
    const { name, isAnchor, path } = identifier;
    const suffix = numbered(`${name}-`, (each) => taken.has(each) || ownNames.has(each)).slice(name.length);
    if (isAnchor) renameAnchor(part.root, name.slice(1), suffix, references);
    else
      renameId(
        part.root,
        identifier,
        suffix,
        references.filter((each) => targets.get(each) === toPointer(path)),
      );
    const message = `The ${isAnchor ? "anchor" : "`$id`"} of this schema gets the ending \`${suffix}\`, as an earlier spec has it too.`;
    reportOnPart(part, "join-rename", path, message);
  }
  return true;
}

/** The pointer of the schema whose `$id` a reference starts with. */
function resourceNamedBy(root: JsonObject, { ref, path }: Reference): string | undefined {
  const uri = ref.replace(/#.*/s, "");
  const target = uri === "" ? undefined : resolveIdentifier(root, uri, path);
  return target && toPointer(target);
}

/** Adds a suffix to an `$id` and its uses. Its folder stays, so relative references keep their meaning. */
function renameId(root: JsonObject, { path }: Identifier, suffix: string, uses: readonly Reference[]): void {
  const withSuffix = (uri: unknown): string => String(uri).replace(/#|$/, `${suffix}$&`);
  const schema = valueAt(root, path) as JsonObject;
  schema.$id = withSuffix(schema.$id);
  for (const { holder, key } of uses) setOwn(holder, key, withSuffix(holder[key]));
}

/**
 * Adds a suffix to an anchor throughout the spec, because a `$dynamicRef` looks for the name in other schemas
 * too.
 */
function renameAnchor(
  root: JsonObject,
  name: string,
  suffix: string,
  references: readonly Reference[],
): void {
  for (const { node } of partsAt(root, "schema")) {
    for (const key of ANCHOR_KEYS) if (textAt(node, key) === name) node[key] = name + suffix;
  }
  for (const { holder, key, ref } of references) {
    if (ref.endsWith(`#${name}`)) setOwn(holder, key, String(holder[key]) + suffix);
  }
}
