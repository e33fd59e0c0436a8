// Replaces the `null` branch of a 3.0 choice with `nullable` on another branch. Generators misread that
// branch: orval writes a syntax error, and hey-api's zod takes any value.
//   anyOf: [{ type: string }, { nullable: true, enum: [null] }]  becomes  { type: string, nullable: true }
import { memo } from "../../json/collections.js";
import { getOwn, isObject, setOwn, type Json, type JsonObject } from "../../json/json.js";
import { isCommentary } from "../../schema/annotations.js";
import { isNullSchema } from "../../schema/dialect.js";
import { HIDDEN_BY } from "../../schema/direction.js";
import {
  addComponent,
  aliasedBy,
  eachSite,
  isFromOverlay,
  nameBelow,
  putFirst,
  type SchemaSite,
  type Workspace,
} from "./workspace.js";

/** Whether `nullable: true` would be enough to make this schema accept `null`. */
function canTakeNull(schema: Json | undefined): schema is JsonObject {
  if (!isObject(schema) || typeof schema.type !== "string") return false;
  const onlyRefusesObjects = [schema.not, getOwn(getOwn(schema.not, "allOf"), 0)].some(
    (part) => getOwn(part, "type") === "object" && !getOwn(part, "nullable"),
  );
  return (
    !["nullable", "allOf", "anyOf", "oneOf"].some((key) => key in schema) &&
    (!("not" in schema) || onlyRefusesObjects)
  );
}

function takeNull({ origins }: Workspace, schema: JsonObject): JsonObject {
  schema.nullable = true;
  // The list is copied, since the checker remembers what each list of values holds.
  if (Array.isArray(schema.enum) && !schema.enum.includes(null))
    (schema.enum = origins.copy(schema.enum)).push(null);
  return schema;
}

function putAll({ origins }: Workspace, to: JsonObject, from: JsonObject): void {
  for (const [key, value] of Object.entries(from)) {
    if (key === "title" || Object.hasOwn(to, key)) continue;
    setOwn(to, key, origins.copy(value));
    const origin = origins.own(from, key) ?? origins.own([from], 0);
    if (origin) origins.set(to, key, origin);
  }
}

/**
 * Replaces a choice that has one branch left with that branch, unless their keywords clash. `flags` is the
 * schema that the branch refers to, whose `readOnly` and `writeOnly` matter.
 */
function unwrap(
  workspace: Workspace,
  schema: JsonObject,
  keyword: string,
  branch: JsonObject,
  flags: JsonObject,
): void {
  const others = Object.keys(schema).filter((key) => key !== keyword);
  const asks = (key: string): boolean =>
    !isCommentary(key) && key !== "deprecated" && branch[key] !== schema[key];
  if (others.some((key) => key === "allOf" || (key in branch && asks(key)))) return;
  // `readOnly` or `writeOnly` is not moved up from a branch: only on the field itself would it let the field
  // be missing.
  if (Object.values(HIDDEN_BY).some((flag) => flags[flag] === true && schema[flag] !== true)) return;
  Reflect.deleteProperty(schema, keyword);
  if ("$ref" in branch && others.length > 0) schema.allOf = [branch];
  else putAll(workspace, schema, branch);
}

export function dropNullBranches(workspace: Workspace, tops: readonly SchemaSite[]): void {
  const { origins, schemas, pinned } = workspace;
  /**
   * Maps a component to the `$ref` of its copy that also accepts `null`. The copies are filled in last, once
   * their originals have been rewritten.
   */
  const twins = new Map<JsonObject, JsonObject>();

  function nullableBranch(branch: Json, { origin }: SchemaSite): JsonObject | undefined {
    if (canTakeNull(branch)) return takeNull(workspace, branch);
    const name = Object.keys(branch ?? {}).length === 1 ? aliasedBy(branch) : undefined;
    const target = name === undefined ? undefined : getOwn(schemas, name);
    if (name === undefined || !canTakeNull(target)) return undefined;
    if (!["properties", "additionalProperties", "items", "enum"].some((key) => key in target))
      return takeNull(workspace, origins.mark(origins.copy(target), origin));
    const add = (): JsonObject =>
      addComponent(workspace, nameBelow("nullable", name), {}, origins.own(schemas, name) ?? origin);
    return { ...memo(twins, target, add) };
  }

  const sites: SchemaSite[] = [];
  for (const top of tops) eachSite(workspace, top, (site) => sites.push(site));
  // Inner schemas come first, because unwrapping an outer one copies them.
  for (const site of sites.reverse()) {
    const { schema } = site;
    const keyword = "oneOf" in schema ? "oneOf" : "anyOf";
    const list = schema[keyword];
    const nullIndex = Array.isArray(list) ? list.findIndex(isNullSchema) : -1;
    if (
      !Array.isArray(list) ||
      nullIndex < 0 ||
      pinned.has(list) ||
      isFromOverlay(workspace, list, 0) ||
      "type" in schema ||
      "discriminator" in schema
    )
      continue;
    for (const [index, branch] of list.entries()) {
      const nullable = index === nullIndex ? undefined : nullableBranch(branch, site);
      if (!nullable) continue;
      const behind = getOwn(schemas, aliasedBy(branch) ?? "") ?? branch;
      list[index] = nullable;
      origins.removeItems(list, new Set([nullIndex]));
      if (list.length === 1) unwrap(workspace, schema, keyword, nullable, behind as JsonObject);
      break;
    }
  }
  for (const [target, reference] of twins) {
    const twin = getOwn(schemas, aliasedBy(reference) ?? "") as JsonObject;
    putAll(workspace, twin, target);
    if (target.title !== undefined) putFirst(twin, "title", target.title);
    takeNull(workspace, twin);
  }
}
