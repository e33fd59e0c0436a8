// Reads OpenAPI's Discriminator Object, with or without a mapping, on a choice or on a parent.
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
  /** The values that select the subtype. Empty for an inline branch that lists no values for the field. */
  readonly tags: readonly Json[];
  /** Where the tags come from: the schema's own field, the mapping, or the component's name. */
  readonly by: "field" | "mapping" | "name";
}

export interface Discriminator {
  readonly field: string;
  readonly isChoice: boolean;
  readonly subtypes: readonly Subtype[];
  /** What 3.2's `defaultMapping` selects when the tag is missing, or is no other subtype's. */
  readonly fallback: Subtype | undefined;
  /** The entries of the mapping that name no subtype itself. */
  readonly indirect: readonly Mapping[];
}

interface Mapping {
  readonly tag: string;
  readonly target: Located;
}

/** Reads the discriminators of one spec, each once. The spec must not change meanwhile. */
export class Discriminators {
  readonly #known = new Map<JsonObject, Discriminator>();
  readonly #reading = new Set<JsonObject>();
  #children: Map<Json | undefined, { child: Located }[]> | undefined;

  constructor(private readonly root: JsonObject) {}

  /** The discriminator that this very schema states; `$ref` and `allOf` are not followed. */
  of(owner: Located): Discriminator | undefined {
    const field = textAt(owner.node.discriminator, "propertyName");
    if (field === undefined) return undefined;
    return memo(this.#known, owner.node, () => this.#read(owner, field));
  }

  #read(owner: Located, field: string): Discriminator {
    const { root } = this;
    const targetOf = (name: Json): Located | undefined =>
      referencedSchema(root, { node: { $ref: mappedRef(String(name)) }, path: owner.path });
    const mapping = entriesAt(owner.node.discriminator, "mapping").flatMap(([tag, value]) => {
      const target = targetOf(value);
      return target ? { tag, target } : [];
    });
    const defaultName = textAt(owner.node.discriminator, "defaultMapping");
    const byDefault = defaultName === undefined ? undefined : targetOf(defaultName);
    const branches = branchesIn(owner);
    const isChoice = branches.length > 0;
    const family = isChoice
      ? []
      : [...this.#family(owner), ...mapping.map(({ target }) => target), byDefault ?? owner];
    const schemas = isChoice ? branches : [...new Map(family.map((each) => [each.node, each])).values()];
    const targets = schemas.map((schema) => (isChoice && referencedSchema(root, schema)) || schema);
    const direct = new Set(targets.map(({ node }) => node));
    const mapped = groupBy(mapping, ({ target }) => target.node);
    const taken = new Set(mapping.map(({ tag }) => tag));
    this.#reading.add(owner.node);
    const claims = schemas.map((schema, index): Claim => {
      const { node, path } = targets[index] ?? schema;
      const inner = isChoice ? this.#innerBranches(schema, owner) : [];
      const listed =
        listedForField(root, partsOf(root, schema), field) ?? this.#listedWithin(schema, inner, field);
      if (listed?.length === 1) return { schema, listed, tags: listed, by: "field" };
      const within = inner
        .flatMap((each) => referencedSchema(root, each) ?? [])
        .map((each) => each.node)
        .filter((each) => !direct.has(each));
      const tags = [node, ...within].flatMap((each) => mapped.get(each) ?? []).map(({ tag }) => tag);
      if (tags.length > 0) return { schema, listed, tags, by: "mapping" };
      const name = path.length === 3 ? componentOf(path) : undefined;
      if (name === undefined || (isChoice && listed?.includes(name) === false)) {
        return { schema, listed, tags: listed ?? [], by: "field" };
      }
      return { schema, listed, tags: taken.has(name) ? [] : [name], by: "name" };
    });
    this.#reading.delete(owner.node);
    const subtypes = withUnclaimedTags(claims);
    const fallback = subtypes[targets.findIndex(({ node }) => node === byDefault?.node)];
    return {
      field,
      isChoice,
      subtypes,
      fallback,
      indirect: mapping.filter(({ target }) => !direct.has(target.node)),
    };
  }

  /**
   * The branches of a branch that is itself a choice, at any depth, except those that it inherits from
   * `owner`.
   */
  #innerBranches(branch: Located, owner: Located): Located[] {
    const seen = new Set([owner.node]);
    const found = [branch];
    for (const schema of found) {
      for (const part of partsOf(this.root, schema).filter(({ node }) => !seen.has(node))) {
        seen.add(part.node);
        for (const inner of branchesIn(part)) found.push(inner);
      }
    }
    return found.slice(1);
  }

  /** The tags of an inner choice: those of its own discriminator, or the values that its branches list. */
  #listedWithin(branch: Located, inner: readonly Located[], field: string): Json[] | undefined {
    if (inner.length === 0) return undefined;
    const { root } = this;
    const own = partsOf(root, branch)
      .map((part) => (this.#reading.has(part.node) ? undefined : this.of(part)))
      .find((each) => each?.isChoice && each.field === field);
    if (own) return own.fallback ? undefined : own.subtypes.flatMap(({ tags }) => tags);
    const lists = inner
      .map((each) => partsOf(root, each))
      .map(
        (parts) =>
          listedForField(root, parts, field) ?? (parts.flatMap(branchesIn).length > 0 ? [] : undefined),
      );
    const tags = lists.every((list) => list !== undefined) ? [...new Set(lists.flat())] : [];
    return tags.length > 0 ? tags : undefined;
  }

  /** A parent schema and all its descendants: the component schemas that reach it through `allOf`. */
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
    // The loop also visits the children that are added to the map while it runs.
    for (const node of family.keys()) {
      for (const { child } of this.#children.get(node) ?? []) family.set(child.node, child);
    }
    return [...family.values()];
  }
}

interface Claim extends Subtype {
  /** The values that the subtype's schema lists for the discriminator's field, if it lists any. */
  readonly listed: readonly Json[] | undefined;
}

/**
 * Adds to each subtype's tags the values that its schema lists for the field, unless they are tags already. A
 * value that several subtypes list goes to the one with the shortest list, or to none in a tie.
 */
function withUnclaimedTags(claims: readonly Claim[]): Subtype[] {
  const claimed = new Set(claims.flatMap(({ tags }) => tags.map(String)));
  const listings = groupBy(
    claims.flatMap(({ listed = [] }) => listed.map((tag) => ({ tag, among: listed.length }))),
    ({ tag }) => tag,
  );
  return claims.map(({ schema, tags, by, listed = [] }) => {
    const isOwn = (tag: Json): boolean =>
      !claimed.has(String(tag)) &&
      listings.get(tag)?.filter(({ among }) => among <= listed.length).length === 1;
    return { schema, tags: [...tags, ...listed.filter(isOwn)], by };
  });
}

/** The values that these schemas list for a field: the shortest list, as a child narrows its parent. */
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

/**
 * A schema that requires the tag that selects a subtype. Undefined if the subtype's own field says it, or it
 * has none.
 */
export function tagSchema(
  { field, subtypes, fallback }: Discriminator,
  subtype: Subtype,
): JsonObject | undefined {
  const { tags, by } = subtype;
  if (subtype === fallback) {
    const others = subtypes.flatMap((other) => (other === subtype ? [] : other.tags));
    return { not: { required: [field], properties: { [field]: { enum: others } } } };
  }
  if (by === "field" || tags.length === 0) return undefined;
  return { required: [field], properties: { [field]: { enum: [...tags] } } };
}

/** The subtypes that an object's discriminator value selects. Undefined if that does not decide. */
export function selectedBy(discriminator: Discriminator, value: Json): Subtype[] | undefined {
  const { field, isChoice, subtypes, fallback } = discriminator;
  const tag = isObject(value) ? getOwn(value, field) : undefined;
  if (tag === WITHHELD) return undefined;
  if (tag === undefined) return fallback && isObject(value) ? [fallback] : undefined;
  const selected = subtypes.filter(({ tags }) =>
    tags.some((each) => each === tag || each === canonical(tag)),
  );
  if (selected.length === 0 && fallback) return [fallback];
  const isOpen = isChoice ? subtypes.some(({ tags }) => tags.length === 0) : subtypes.length < 2;
  return selected.length === 0 && isOpen ? undefined : selected;
}
