// openapi-merge renames in silence, and misses uses such as mappings and links. So names are settled first.
import { describePlace } from "../findings/source.js";
import { getOwn, isObject, setOwn, type JsonObject } from "../json/json.js";
import type { Spec } from "../json/origins.js";
import { fromLocalRef, valueAt } from "../json/pointer.js";
import { schemasIn } from "../schema/parts.js";
import { clashes, componentsOf, numbered, refTo, renameComponents, renameKeys } from "../spec/components.js";
import { partsAt } from "../spec/places.js";
import { isLocal, referencesIn } from "../spec/references.js";
import { report, type Part } from "./part.js";

/** Renames the components of these sections that differ from their namesakes in `joined`. */
export function renameClashes(part: Part, joined: Spec, inSection: (section: string) => boolean): void {
  const { root, origins } = part;
  const { components } = root;
  if (!isObject(components)) return;
  /** By the `$ref` that each has now. */
  const renamed = new Map<string, { section: string; written: string; name: string }>();
  const candidates = (): ReturnType<typeof componentsOf> =>
    componentsOf(components).filter(({ section }) => inSection(section));
  // A numbered name may be taken too, by a component that is the same or another that differs.
  for (let found; (found = clashes(components, joined.root.components, candidates())).length > 0;) {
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
    renameComponents(
      components,
      origins,
      names,
      referencesIn({ node: root, place: "root", path: [] }, isLocal),
    );
    renameRequirements(part, names);
  }
  for (const { section, written, name } of renamed.values()) {
    const other = describePlace(joined.origins.at(joined.root, ["components", section, written]));
    const message = `\`${section}/${written}\` is renamed to \`${name}\`: it, or something that it uses, differs from the one at ${other}.`;
    report(part, "join-rename", ["components", section, name], message);
  }
}

/** Without a mapping, a schema's name is the value that clients send, and that must not change. */
function keepDiscriminatorValues(root: JsonObject, names: ReadonlyMap<string, string>): void {
  const keep = (owner: unknown, ref: unknown): void => {
    if (typeof ref !== "string" || !names.has(ref) || !isObject(owner) || !isObject(owner.discriminator))
      return;
    const value = fromLocalRef(ref)?.at(-1) ?? "";
    const mapping = isObject(owner.discriminator.mapping) ? owner.discriminator.mapping : {};
    if (Object.values(mapping).some((target) => target === ref || target === value)) return;
    if (getOwn(mapping, value) === undefined) setOwn(mapping, value, ref);
    owner.discriminator.mapping = mapping;
  };
  for (const schema of partsAt(root, "schema")) {
    const branches = [...schemasIn(schema, "oneOf"), ...schemasIn(schema, "anyOf")];
    for (const { node } of branches) keep(schema.node, node.$ref);
    const [top, , name, ...deeper] = schema.path;
    if (top !== "components" || deeper.length > 0) continue;
    for (const { node } of schemasIn(schema, "allOf")) {
      const parent = typeof node.$ref === "string" ? fromLocalRef(node.$ref) : undefined;
      if (parent) keep(valueAt(root, parent), refTo({ section: "schemas", name: String(name) }));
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

/** Numbers the operation ids that are in `taken`, which says where each is, and adds the part's own to it. */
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
    if (other) report(part, "join-rename", [...path, "operationId"], message);
    if (!names.has(written)) names.set(written, name);
    node.operationId = name;
    taken.set(name, describePlace(part.origins.at(part.root, [...path, "operationId"])));
  }
  for (const { node } of partsAt(part.root, "link")) {
    if (typeof node.operationId === "string")
      node.operationId = names.get(node.operationId) ?? node.operationId;
  }
}
