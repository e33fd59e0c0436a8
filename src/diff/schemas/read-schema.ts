import { canonical, getOwn, isObject, type Json } from "../../json/json.js";
import {
  declaredBy,
  dynamicTargets,
  hasOwnKeywords,
  referencedSchema,
  requiredBy,
  schemaAt,
  schemasIn,
} from "../../schema/parts.js";
import { listedBy, typesOf } from "../../schema/values.js";
import { versionOf } from "../../spec/version.js";
import { conditionalsOf } from "./conditionals.js";
import { KINDS, comparedLimits } from "./limits.js";
import { opaqueKeywords } from "./opaque-keywords.js";
import { readRefusals } from "./refusals.js";
import { kindOf, type SchemaLookup, type Schema } from "./schema.js";
import { choicesIn, indirectMappings } from "./subtypes.js";

/** Fills in the fields of a `Schema` from the keywords of its Schema Object. */
export function readKeywords(schema: Schema, link: SchemaLookup): void {
  const { node } = schema;
  const { root } = schema.side.spec;
  const target = referencedSchema(root, schema);
  if (target) schema.all = [link(target)];
  else if (typeof node.$ref === "string") schema.opaque = [{ keyword: "$ref", data: node.$ref, schemas: [] }];
  const isIdle =
    versionOf(root) !== "3.0" ||
    node.type === undefined ||
    node.$ref !== undefined ||
    listedBy(node)?.includes(null) === false;
  if (node.nullable === true && isIdle) schema.notes.idleNullable = true;
  if (!hasOwnKeywords(root, schema)) return;

  const child = (keyword: string): Schema | undefined =>
    node[keyword] === undefined ? undefined : link(schemaAt(schema, keyword));
  readKindsAndValues(schema);
  schema.limits = comparedLimits(schema);
  schema.required = requiredBy(node);
  schema.fields = new Map(declaredBy(node).map((name) => [name, link(schemaAt(schema, "properties", name))]));
  schema.extra = allowsAnything(node.additionalProperties) ? undefined : child("additionalProperties");
  schema.items = allowsAnything(node.items) ? undefined : child("items");
  const refusals = readRefusals(schema, link);
  schema.not = refusals.not;
  schema.all = [...schema.all, ...schemasIn(schema, "allOf").map(link), ...refusals.all];
  schema.choices = [...choicesIn(schema, link), ...conditionalsOf(schema, link)];
  schema.opaque = [...schema.opaque, ...opaqueKeywords(schema, link), ...indirectMappings(schema, link)];
  const dynamic = dynamicTargets(root, schema).map(link);
  if (dynamic.length > 1)
    schema.opaque = [
      ...schema.opaque,
      { keyword: "$dynamicRef", data: String(dynamic.length), schemas: dynamic },
    ];
  else schema.all = [...schema.all, ...dynamic];
  readNotes(schema);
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

function readNotes({ node, notes }: Schema): void {
  for (const flag of ["readOnly", "writeOnly", "deprecated"] as const) {
    if (node[flag] === true) notes[flag] = true;
  }
  if (node.default !== undefined) notes.default = node.default;
  const known = node["x-extensible-enum"];
  if (known !== true && !Array.isArray(known)) return;
  // An entry may be `{ value, description }` too, as in Zalando's API guidelines, which define this
  // extension.
  notes.knownValues = known === true || node.enum ? [] : known.map((each) => getOwn(each, "value") ?? each);
}
