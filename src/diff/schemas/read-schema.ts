import { canonical, isObject, type Json } from "../../json/json.js";
import { tagSchema } from "../../schema/discriminator.js";
import {
  declaredBy,
  dynamicTargets,
  hasOwnKeywords,
  referencedSchema,
  requiredBy,
  schemaAt,
  schemasIn,
} from "../../schema/parts.js";
import { typesOf } from "../../schema/values.js";
import type { Located } from "../../spec/resolve.js";
import { versionOf } from "../../spec/version.js";
import { conditionalsOf } from "./conditionals.js";
import { KINDS, limitsOf } from "./limits.js";
import { kindOf, type Link, type Opaque, type Schema } from "./schema.js";

const OPAQUE_DATA = ["minContains", "maxContains"];
const OPAQUE_SCHEMAS = ["contains", "propertyNames", "unevaluatedProperties"];
const OPAQUE_CONTAINERS = ["prefixItems", "patternProperties"];

/** Fills in a schema from its node. */
export function readKeywords(schema: Schema, link: Link): void {
  const { node } = schema;
  const { root } = schema.side.spec;
  const target = referencedSchema(root, schema);
  if (target) schema.all = [link(target)];
  else if (typeof node.$ref === "string") schema.opaque = [{ keyword: "$ref", data: node.$ref, schemas: [] }];
  if (!hasOwnKeywords(root, schema)) return;

  const child = (keyword: string): Schema | undefined =>
    node[keyword] === undefined ? undefined : link(schemaAt(schema, keyword));
  readKindsAndValues(schema);
  schema.limits = limitsOf(schema);
  schema.required = requiredBy(node);
  schema.fields = new Map(declaredBy(node).map((name) => [name, link(schemaAt(schema, "properties", name))]));
  schema.extra = allowsAnything(node.additionalProperties) ? undefined : child("additionalProperties");
  schema.items = allowsAnything(node.items) ? undefined : child("items");
  schema.not = child("not");
  schema.all = [...schema.all, ...schemasIn(schema, "allOf").map(link)];
  schema.choices = (["oneOf", "anyOf"] as const)
    .filter((keyword) => Array.isArray(node[keyword]))
    .map((keyword) => ({ keyword, branches: withTags(schema, schemasIn(schema, keyword)).map(link) }));
  schema.choices = [...schema.choices, ...conditionalsOf(schema, link)];
  schema.opaque = [...schema.opaque, ...opaqueKeywords(schema, link)];
  const dynamic = dynamicTargets(root, schema).map(link);
  if (dynamic.length > 1)
    schema.opaque = [
      ...schema.opaque,
      { keyword: "$dynamicRef", data: String(dynamic.length), schemas: dynamic },
    ];
  else schema.all = [...schema.all, ...dynamic];
  for (const flag of ["readOnly", "writeOnly", "deprecated"] as const) {
    if (node[flag] === true) schema.notes[flag] = true;
  }
  if (node.default !== undefined) schema.notes.default = node.default;
}

function allowsAnything(node: Json | undefined): boolean {
  return node === true || (isObject(node) && Object.keys(node).length === 0);
}

function readKindsAndValues(schema: Schema): void {
  const { node } = schema;
  const types = typesOf(node, versionOf(schema.side.spec.root));
  const kinds = KINDS.filter(
    (kind) => !types || types.includes(kind) || (types.includes("number") && /integer|fraction/.test(kind)),
  );
  let values = Array.isArray(node.enum) ? node.enum : undefined;
  const only = node.const;
  if (only !== undefined) values = (values ?? [only]).filter((value) => canonical(value) === canonical(only));
  if (kinds.length === 1 && kinds[0] === "null") values ??= [null];
  if (values) {
    const allowed = values.filter((value) => kinds.includes(kindOf(value)));
    schema.values = new Map(allowed.map((value) => [canonical(value), value]));
  } else if (types) schema.kinds = kinds;
}

/** A branch that does not fix its own tag gets the one that the discriminator gives it. */
function withTags(schema: Schema, branches: Located[]): Located[] {
  const discriminator = schema.side.checker.discriminators.of(schema);
  const tags = new Map(
    discriminator?.subtypes.map((each) => [each.schema.node, tagSchema(discriminator, each)]),
  );
  return branches.map(({ node, path }) => {
    const tag = tags.get(node);
    return { node: tag ? { allOf: [node], ...tag } : node, path };
  });
}

function opaqueKeywords(schema: Schema, link: Link): Opaque[] {
  const { node } = schema;
  const opaque: Opaque[] = [];
  const hasConditional = schema.choices.some(({ conditional }) => conditional);
  for (const [keyword, value] of Object.entries(node)) {
    if (OPAQUE_DATA.includes(keyword)) opaque.push({ keyword, data: canonical(value), schemas: [] });
    if (OPAQUE_SCHEMAS.includes(keyword)) {
      opaque.push({ keyword, data: "", schemas: [link(schemaAt(schema, keyword))] });
    }
    if (OPAQUE_CONTAINERS.includes(keyword)) {
      const keys = Object.keys(value ?? {}).sort();
      const schemas = keys.map((key) => link(schemaAt(schema, keyword, key)));
      opaque.push({ keyword, data: canonical(keys), schemas });
    }
    // What it means depends on every keyword around it.
    if (keyword === "unevaluatedItems" || (keyword === "unevaluatedProperties" && hasConditional)) {
      opaque.push({ keyword, data: "", schemas: [schema, link(schemaAt(schema, keyword))] });
    }
  }
  const discriminator = schema.side.checker.discriminators.of(schema);
  if (discriminator && !discriminator.isChoice) {
    // On a parent schema, it leads to children that no `$ref` names.
    const children = discriminator.subtypes
      .filter((subtype) => subtype.schema.node !== node || subtype.by === "mapping")
      .map(({ schema: child, tags }) => ({ child, tags: tags.map(canonical).sort().join() }))
      .sort((a, b) => (a.tags < b.tags ? -1 : 1));
    const data = canonical([discriminator.field, children.map(({ tags }) => tags)]);
    opaque.push({ keyword: "discriminator", data, schemas: children.map(({ child }) => link(child)) });
  }
  return opaque.sort((a, b) => (a.keyword < b.keyword ? -1 : 1));
}
