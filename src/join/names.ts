// Renames clashing components and operation ids before openapi-merge runs. It would rename them silently, and
// miss implicit discriminator values, links by operation id and references into a schema.
import { describePlace } from "../findings/source.js";
import { isObject, setOwn, type Json, type JsonObject } from "../json/json.js";
import { numbered } from "../json/names.js";
import { toPointer, valueAt } from "../json/pointer.js";
import { Discriminators } from "../schema/discriminator.js";
import { referencedSchema } from "../schema/parts.js";
import { clashes, componentsOf, refTo, renameComponents, renameKeys } from "../spec/components.js";
import { partsAt } from "../spec/places.js";
import { isLocal, referencesOf } from "../spec/references.js";
import { reportOnPart, type Part } from "./part.js";

/** Renames the components of these sections that differ from their namesakes in `joined`. */
export function renameClashes(
  part: Part,
  joined: Json | undefined,
  earlier: readonly Part[],
  inSection: (section: string) => boolean,
): void {
  const { root, origins } = part;
  const { components } = root;
  if (!isObject(components)) return;
  /** The components renamed so far, keyed by the `$ref` that each has now. */
  const renamed = new Map<string, { section: string; written: string; name: string }>();
  const candidates = (): ReturnType<typeof componentsOf> =>
    componentsOf(components).filter(({ section }) => inSection(section));
  // Renaming repeats, since a numbered name may be taken too, by an equal or a different component.
  for (let found; (found = clashes(components, joined, candidates())).length > 0;) {
    const names = new Map<string, string>();
    for (const { section, name: current } of found) {
      const written = renamed.get(refTo({ section, name: current }))?.written ?? current;
      const isTaken = (name: string): boolean =>
        valueAt(components, [section, name]) !== undefined || renamed.has(refTo({ section, name }));
      const name = numbered(written, isTaken, Number(current.slice(written.length) || 1) + 1);
      renamed.delete(refTo({ section, name: current }));
      renamed.set(refTo({ section, name }), { section, written, name });
      names.set(refTo({ section, name: current }), name);
    }
    keepDiscriminatorValues(root, names);
    renameComponents(components, origins, names, referencesOf(root, isLocal));
    renameRequirements(part, names);
  }
  for (const { section, written, name } of renamed.values()) {
    const path = ["components", section, written];
    const owner = earlier.find((each) => valueAt(each.root, path) !== undefined) ?? part;
    const other = describePlace(owner.origins.at(owner.root, path));
    const message = `\`${section}/${written}\` is renamed to \`${name}\`: it, or something that it uses, differs from the one at ${other}.`;
    reportOnPart(part, "join-rename", ["components", section, name], message);
  }
}

/**
 * Adds a `mapping` entry for each subtype that is renamed. Without one its name is the tag, which must not
 * change.
 */
function keepDiscriminatorValues(root: JsonObject, names: ReadonlyMap<string, string>): void {
  const discriminators = new Discriminators(root);
  for (const owner of partsAt(root, "schema")) {
    const stated = owner.node.discriminator;
    const { isChoice, subtypes = [] } = discriminators.of(owner) ?? {};
    for (const { schema, tags, by } of subtypes) {
      const ref = `#${toPointer(((isChoice && referencedSchema(root, schema)) || schema).path)}`;
      if (!isObject(stated) || by === "mapping" || !names.has(ref) || schema.node === owner.node) continue;
      const mapping = (stated.mapping = isObject(stated.mapping) ? stated.mapping : {});
      for (const tag of tags.map(String)) if (!Object.hasOwn(mapping, tag)) setOwn(mapping, tag, ref);
    }
  }
}

function renameRequirements({ root, origins }: Part, names: ReadonlyMap<string, string>): void {
  const newName = (name: string): string => names.get(refTo({ section: "securitySchemes", name })) ?? name;
  for (const { security } of [root, ...partsAt(root, "operation").map(({ node }) => node)]) {
    for (const each of Array.isArray(security) ? security.filter(isObject) : [])
      renameKeys(each, origins, newName);
  }
}

/**
 * Renames each operation id that an earlier spec has too: `getPet` becomes `getPet2`. Adds this spec's ids to
 * `taken`, which says where each id is used.
 */
export function renameOperations(part: Part, taken: Map<string, string>): void {
  const operations = partsAt(part.root, "operation");
  const own = new Set(operations.map(({ node }) => node.operationId));
  const names = new Map<string, string>();
  for (const { node, path } of operations) {
    const written = node.operationId;
    if (typeof written !== "string") continue;
    const other = taken.get(written);
    const name = other ? numbered(written, (each) => taken.has(each) || own.has(each)) : written;
    const message = `The operation id \`${written}\` is renamed to \`${name}\`, as ${other} has it too.`;
    if (other) reportOnPart(part, "join-rename", [...path, "operationId"], message);
    if (!names.has(written)) names.set(written, name);
    node.operationId = name;
    taken.set(name, describePlace(part.origins.at(part.root, [...path, "operationId"])));
  }
  for (const { node } of partsAt(part.root, "link")) {
    if (typeof node.operationId === "string")
      node.operationId = names.get(node.operationId) ?? node.operationId;
  }
}
