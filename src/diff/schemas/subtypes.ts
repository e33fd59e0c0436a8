// Reads a schema's choices. A discriminator becomes a choice in which each branch fixes its tag.
import { canonical } from "../../json/json.js";
import { tagSchema, type Discriminator, type Subtype } from "../../schema/discriminator.js";
import { partsOf, referencedSchema, schemasIn } from "../../schema/parts.js";
import type { Located } from "../../spec/resolve.js";
import type { SchemaLookup, Opaque, Schema, SchemaChoice } from "./schema.js";

/** A schema's `oneOf` and `anyOf`. A discriminator's parent gets a choice of itself and its children. */
export function choicesIn(schema: Schema, link: SchemaLookup): SchemaChoice[] {
  const discriminator = schema.side.checker.discriminators.of(schema);
  const written = (["oneOf", "anyOf"] as const)
    .filter((keyword) => Array.isArray(schema.node[keyword]))
    .map((keyword) => ({ keyword, branches: schemasIn(schema, keyword) }));
  if (!discriminator)
    return written.map(({ keyword, branches }) => ({ keyword, branches: branches.map(link) }));
  const subtypes = new Map(discriminator.subtypes.map((subtype) => [subtype.schema.node, subtype]));
  const family = discriminator.subtypes.filter(
    (each) => each.tags.length > 0 || each === discriminator.fallback,
  );
  if (!discriminator.isChoice && subtypes.size > 1) {
    written.push({ keyword: "anyOf", branches: family.map((each) => each.schema) });
  }
  return written.map(({ keyword, branches }) => ({
    keyword,
    branches: branches.map((branch) => link(tagged(discriminator, subtypes.get(branch.node), branch, link))),
    tag: discriminator.field,
    lineages: lineagesOf(schema, branches, discriminator, link),
  }));
}

function tagged(
  discriminator: Discriminator,
  subtype: Subtype | undefined,
  branch: Located,
  link: SchemaLookup,
): Located {
  const tag = subtype && tagSchema(discriminator, subtype);
  // The branch is looked up before it is wrapped with its tag, so that it keeps its own path.
  link(branch);
  return tag ? { node: { allOf: [branch.node], ...tag }, path: branch.path } : branch;
}

/** For each branch, itself and the subtypes that it inherits from. Undefined if none extends `owner`. */
function lineagesOf(
  owner: Schema,
  branches: readonly Located[],
  { isChoice }: Discriminator,
  link: SchemaLookup,
): Schema[][] | undefined {
  const { root } = owner.side.spec;
  const members = branches.map((branch) => (isChoice && referencedSchema(root, branch)) || branch);
  const ancestries = members.map((member) => partsOf(root, member));
  if (!ancestries.some((parts) => parts.some(({ node }) => node === owner.node))) return undefined;
  for (const member of [owner, ...members]) link(member).isInFamily = true;
  const nodes = new Set(members.map(({ node }) => node));
  return ancestries.map((parts) =>
    parts.filter(({ node }) => nodes.has(node) && node !== owner.node).map(link),
  );
}

/** The entries of a discriminator's `mapping` whose target is no branch, to be checked for equality. */
export function indirectMappings(schema: Schema, link: SchemaLookup): Opaque[] {
  const indirect = schema.side.checker.discriminators.of(schema)?.indirect ?? [];
  return indirect
    .map(({ tag, target }) => ({ keyword: "discriminator", data: canonical(tag), schemas: [link(target)] }))
    .sort((a, b) => (a.data < b.data ? -1 : 1));
}
