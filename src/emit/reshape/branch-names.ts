// Gives each branch of a choice a title, which viewers show, and makes each inline record a component, after
// which generators name its class. In the schema `target`:
//   oneOf: [{ properties: { userId } }, { type: string }]
//   becomes  oneOf: [{ $ref: targetUserId }, { title: string, type: string }]
import {
  canonical,
  entriesAt,
  getOwn,
  isObject,
  listAt,
  textAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { isNullSchema } from "../../schema/dialect.js";
import { declaredBy, partsOf, requiredBy } from "../../schema/parts.js";
import {
  addComponent,
  aliasedBy,
  isAsWritten,
  isCompiled,
  isFromOverlay,
  nameBelow,
  putFirst,
  type SchemaSite,
  type Workspace,
} from "./workspace.js";

const MOST_NAMED = 3;

function inWords(value: Json): string {
  return typeof value === "string" ? value : canonical(value);
}

/** The component that a branch refers to, also through an `allOf` that describes it or refuses fields. */
function ruleOf(branch: Json | undefined): string | undefined {
  return aliasedBy(branch) ?? (getOwn(branch, "type") ? undefined : aliasedBy(listAt(branch, "allOf")[0]));
}

/**
 * A title for an inline record: the one value of a required field, else its first fields that not all
 * branches have.
 */
function titleOfRecord(record: JsonObject, isCommon: (field: string, schema: Json) => boolean): string {
  const fields = entriesAt(record, "properties");
  const telling = fields.filter(([name, schema]) => !isCommon(name, schema));
  const required = telling.filter(([name]) => requiredBy(record).includes(name));
  const tag = required.map(([, schema]) => listAt(schema, "enum")).find(({ length }) => length === 1)?.[0];
  if (typeof tag === "string" && tag !== "") return tag;
  const named = [required, telling, fields].find(({ length }) => length > 0) ?? [];
  return (
    named
      .slice(0, MOST_NAMED)
      .map(([name]) => name)
      .join(" + ") || "object"
  );
}

function titleOfValue(schema: Json | undefined): string {
  if (isNullSchema(schema)) return "null";
  const values = listAt(schema, "enum").map(inWords);
  if (values.length > 0)
    return values.slice(0, MOST_NAMED).join(", ") + (values.length > MOST_NAMED ? ", ..." : "");
  const items = getOwn(schema, "items");
  if (items !== undefined) return `list of ${titleOfValue(items)}`;
  return ruleOf(schema) ?? textAt(schema, "format") ?? textAt(schema, "type") ?? "value";
}

function addTitle(schema: JsonObject, title: string): void {
  if (!("title" in schema)) putFirst(schema, "title", title);
}

/** Sorts branches by their number of fields, most first, since clients take the first that fits. */
function putLargerFirst({ root, origins }: Workspace, list: Json[]): void {
  const isGuarded = (branch: Json): boolean =>
    [branch, ...listAt(branch, "allOf").slice(1)].some((part) => getOwn(part, "not"));
  if (!list.some(isGuarded)) return;
  const sized = list.map((branch, index) => {
    const parts = isObject(branch) ? partsOf(root, { node: branch, path: [] }) : [];
    return {
      branch,
      origin: origins.own(list, index),
      size: parts.flatMap(({ node }) => declaredBy(node)).length,
    };
  });
  sized
    .sort((a, b) => b.size - a.size)
    .forEach(({ branch, origin }, index) => {
      list[index] = branch;
      origins.set(list, index, origin ?? origins.root);
    });
}

/**
 * Joins an `anyOf` of enums, which the tag field of an inline choice gets, into one enum.
 *   anyOf: [{ type: string, enum: [a] }, { type: string, enum: [b] }]
 *   becomes  { type: string, enum: [a, b] }
 */
function joinEnums(schema: JsonObject): void {
  const branches = listAt(schema, "anyOf");
  const type = textAt(branches[0], "type");
  const isEnum = (branch: Json): boolean =>
    Object.keys(branch ?? {}).join() === "type,enum" && textAt(branch, "type") === type;
  if (type === undefined || "type" in schema || "enum" in schema || !branches.every(isEnum)) return;
  delete schema.anyOf;
  Object.assign(schema, { type, enum: [...new Set(branches.flatMap((branch) => listAt(branch, "enum")))] });
}

function nameEach(workspace: Workspace, list: Json[], site: SchemaSite): SchemaSite[] {
  const { origins, schemas, version } = workspace;
  const added: SchemaSite[] = [];
  const inPlace = list.filter((branch) => getOwn(branch, "properties"));
  const isCommon = (field: string, schema: Json): boolean =>
    inPlace.length > 1 &&
    inPlace.every(
      (branch) => canonical(getOwn(getOwn(branch, "properties"), field) ?? null) === canonical(schema),
    );
  for (const [index, branch] of list.entries()) {
    if (!isObject(branch) || isFromOverlay(workspace, list, index)) continue;
    const rule = ruleOf(branch);
    const isRecord = "properties" in branch;
    if (isRecord || (rule !== undefined && aliasedBy(branch) === undefined)) {
      // The branch gets a component, since a title alone would name a class that may clash with a rule's.
      const title = rule ?? titleOfRecord(branch, isCommon);
      addTitle(branch, title);
      // Beside a discriminator, the branch stays inline, since the name of a new component would count as a
      // tag.
      if ("discriminator" in site.schema) continue;
      const [name, origin] = [nameBelow(site.name, title), origins.own(list, index) ?? site.origin];
      list[index] = addComponent(workspace, name, branch, origin);
      added.push({ schema: branch, name, origin });
    } else if (rule === undefined) addTitle(branch, titleOfValue(branch));
    else {
      const target = getOwn(schemas, rule);
      if (isObject(target) && (version === "3.1" || !("$ref" in target))) addTitle(target, rule);
    }
  }
  return added;
}

/** Titles and names the branches of a schema's `oneOf` and `anyOf`. Returns those that became components. */
export function nameBranches(workspace: Workspace, site: SchemaSite): SchemaSite[] {
  const { schema } = site;
  // Beside `properties`, branches are conditions on those fields, and need no names.
  if ("properties" in schema) return [];
  return ["oneOf", "anyOf"].flatMap((keyword) => {
    const list = schema[keyword];
    if (!Array.isArray(list) || workspace.pinned.has(list) || !isCompiled(workspace, list, 0)) return [];
    if (isAsWritten(workspace, schema, keyword)) return [];
    if (keyword === "anyOf") joinEnums(schema);
    putLargerFirst(workspace, list);
    return nameEach(workspace, list, site);
  });
}
