// OpenAPI's Discriminator Object, in each of its forms: with and without a mapping, on a choice and on a parent.
import { groupBy, memo } from "../json/collections.js";
import { canonical, entriesAt, getOwn, isObject, textAt, type Json, type JsonObject } from "../json/json.js";
import { mappedRef } from "../spec/references.js";
import type { Located } from "../spec/resolve.js";
import { WITHHELD } from "./direction.js";
import {
  allPartsOf,
  branchesIn,
  componentOf,
  partsOf,
  referencedSchema,
  schemaAt,
  schemasIn,
} from "./parts.js";
import { listedBy } from "./values.js";

/** A schema that a value of the discriminator's field selects. */
export interface Subtype {
  /** A branch as it is written, or a schema that inherits from the parent. */
  readonly schema: Located;
  /** None for a branch that is written in place and lists no values for the field. */
  readonly tags: readonly Json[];
  /** Where the tags come from: the schema's own field, the mapping, or the component's name. */
  readonly by: "field" | "mapping" | "name";
}

export interface Discriminator {
  readonly field: string;
  readonly isChoice: boolean;
  readonly subtypes: readonly Subtype[];
}

/** Reads the discriminators of one spec, each once. The spec must not change meanwhile. */
export class Discriminators {
  readonly #known = new Map<JsonObject, Discriminator>();
  #children: Map<Json | undefined, { child: Located }[]> | undefined;

  constructor(private readonly root: JsonObject) {}

  /** The one that this very schema states; `$ref` and `allOf` are not followed. */
  of(owner: Located): Discriminator | undefined {
    const field = textAt(owner.node.discriminator, "propertyName");
    if (field === undefined) return undefined;
    return memo(this.#known, owner.node, () => this.#read(owner, field));
  }

  #read(owner: Located, field: string): Discriminator {
    const { root } = this;
    const mapping = entriesAt(owner.node.discriminator, "mapping").flatMap(([tag, value]) => {
      const target = referencedSchema(root, { node: { $ref: mappedRef(String(value)) }, path: owner.path });
      return target ? { tag, target } : [];
    });
    const mapped = groupBy(mapping, ({ target }) => target.node);
    const taken = new Set(mapping.map(({ tag }) => tag));
    const branches = branchesIn(owner);
    const isChoice = branches.length > 0;
    const family = isChoice ? [] : [...this.#family(owner), ...mapping.map(({ target }) => target)];
    const schemas = isChoice ? branches : [...new Map(family.map((each) => [each.node, each])).values()];
    const subtypes = schemas.map((schema): Subtype => {
      const listed = listedForField(root, partsOf(root, schema), field);
      if (listed?.length === 1) return { schema, tags: listed, by: "field" };
      const { node, path } = (isChoice && referencedSchema(root, schema)) || schema;
      const tags = mapped.get(node)?.map(({ tag }) => tag);
      if (tags) return { schema, tags, by: "mapping" };
      const name = path.length === 3 ? componentOf(path) : undefined;
      if (name === undefined || (isChoice && listed?.includes(name) === false)) {
        return { schema, tags: listed ?? [], by: "field" };
      }
      return { schema, tags: taken.has(name) ? [] : [name], by: "name" };
    });
    return { field, isChoice, subtypes };
  }

  /** A parent, and the component schemas that have it in their `allOf`, at any remove. */
  #family(parent: Located): Located[] {
    const components = schemaAt({ node: this.root, path: [] }, "components", "schemas");
    this.#children ??= groupBy(
      Object.keys(components.node).flatMap((name) => {
        const child = schemaAt(components, name);
        return schemasIn(child, "allOf").map((entry) => ({
          child,
          parent: referencedSchema(this.root, entry)?.node,
        }));
      }),
      (link) => link.parent,
    );
    const family = new Map([[parent.node, parent]]);
    // A map's loop also visits what is added on the way.
    for (const node of family.keys()) {
      for (const { child } of this.#children.get(node) ?? []) family.set(child.node, child);
    }
    return [...family.values()];
  }
}

/** The values that these parts list for a field, if they do: the shortest list, as a child narrows its parent's. */
export function listedForField(
  root: JsonObject,
  parts: readonly Located[],
  field: string,
): Json[] | undefined {
  return allPartsOf(
    root,
    parts.map((part) => schemaAt(part, "properties", field)),
  )
    .map(({ node }) => listedBy(node))
    .filter((values) => values !== undefined)
    .sort((a, b) => a.length - b.length)[0];
}

/** What the discriminator asks of a subtype's values, as a schema, unless the subtype says it itself. */
export function tagSchema({ field }: Discriminator, { tags, by }: Subtype): JsonObject | undefined {
  if (by === "field" || tags.length === 0) return undefined;
  return { required: [field], properties: { [field]: { enum: [...tags] } } };
}

/** The subtypes that an object's tag selects. Nothing if it has no tag, or if the tags do not tell all subtypes. */
export function selectedBy({ field, isChoice, subtypes }: Discriminator, value: Json): Subtype[] | undefined {
  const tag = isObject(value) ? getOwn(value, field) : undefined;
  if (tag === undefined || tag === WITHHELD) return undefined;
  const selected = subtypes.filter(({ tags }) =>
    tags.some((each) => each === tag || each === canonical(tag)),
  );
  const isOpen = isChoice ? subtypes.some(({ tags }) => tags.length === 0) : subtypes.length < 2;
  return selected.length === 0 && isOpen ? undefined : selected;
}
