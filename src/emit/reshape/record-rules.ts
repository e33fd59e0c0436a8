// Moves a record's conditions on several fields from `allOf` to one `not`. Beside `properties`, viewers and
// generators take an `allOf` for more fields or for branches and lose the record, but they pass over `not`.
//   allOf: [{ oneOf: [{ required: [a] }, { required: [b] }] }]
//   becomes  a `not` of two cases, both `a` and `b` or neither, and a sentence in the description
import { isObject, listAt, setOwn, textsAt, type Json, type JsonObject } from "../../json/json.js";
import type { Origin } from "../../json/origins.js";
import { isNullSchema } from "../../schema/dialect.js";
import type { FieldRule } from "../field-rules.js";
import { hasAnyOf } from "../presence.js";
import { refusalsOf, type Refusal } from "./refusals.js";
import { describeFurther, putFirst, type SchemaSite, type Workspace } from "./workspace.js";

/** The description for a `not`, without which the viewer Scalar shows it as an empty object. */
const REFUSED_DESCRIPTION = "The combinations of fields that are refused.";

/**
 * Negates a schema. In 3.0 a choice is wrapped in `allOf`, or OpenAPI Generator writes Java that does not
 * compile.
 */
function negation({ version }: Workspace, schema: JsonObject): JsonObject {
  const isChoice = "anyOf" in schema || "oneOf" in schema;
  return { not: isChoice && version === "3.0" ? { allOf: [schema] } : schema };
}

function refusalSchema({ version }: Workspace, { present, absent, needed }: Refusal): JsonObject {
  const schema: JsonObject = present.length > 0 ? { required: [...present] } : {};
  if (needed.length > 0) schema.not = { required: [...needed] };
  else if (absent.length > 0 && version === "3.1") schema.not = hasAnyOf(absent);
  else if (absent.length > 0) schema.allOf = absent.map((name) => ({ not: { required: [name] } }));
  return schema;
}

/**
 * The schemas of the objects that break a rule between fields. In 3.1, what one field needs goes to
 * `dependentRequired` instead.
 */
function refusedBy(
  workspace: Workspace,
  record: JsonObject,
  rule: FieldRule,
  entry: JsonObject,
  origin: Origin,
): JsonObject[] {
  if (rule.isCondition) {
    const denied = entry.not as JsonObject;
    return Array.isArray(denied.anyOf) ? denied.anyOf.filter(isObject) : [denied];
  }
  const refusals = rule.ways && refusalsOf(rule.fields, rule.ways);
  if (!refusals) return [negation(workspace, entry)];
  return refusals.flatMap((refusal): JsonObject[] => {
    const [field, other] = refusal.present;
    const isDependency = field !== undefined && other === undefined && refusal.needed.length > 0;
    if (!isDependency || workspace.version === "3.0") return [refusalSchema(workspace, refusal)];
    const needs = isObject(record.dependentRequired) ? record.dependentRequired : {};
    if (needs !== record.dependentRequired) record.dependentRequired = workspace.origins.mark(needs, origin);
    setOwn(needs, field, [...new Set([...textsAt(needs, field), ...refusal.needed])]);
    workspace.origins.set(needs, field, origin);
    return [];
  });
}

/**
 * Writes the refused combinations as the record's `not`. 3.1's `if` with `then: false` would suit Scalar
 * better, but Redocly's linter takes that `false` for an error.
 */
function putRefused({ origins }: Workspace, record: JsonObject, refused: JsonObject[], origin: Origin): void {
  const [only] = refused;
  if (!only) return;
  const all: Json[] = [...refused];
  if (record.not !== undefined) {
    origins.set(all, all.length, origins.own(record, "not") ?? origin);
    all.push(record.not);
  }
  // The `not` gets `type: object`, or Swagger UI infers that no object fits. Its `anyOf` is wrapped in
  // `allOf`, or OpenAPI Generator writes Java that does not compile.
  if (all.length > 1) record.not = { allOf: [{ type: "object" }, { anyOf: all }] as Json[] };
  else putFirst((record.not = only), "type", "object");
  putFirst(record.not as JsonObject, "description", REFUSED_DESCRIPTION);
  origins.set(record, "not", origin);
}

/**
 * The schema whose `allOf` has a record's conditions: the record, or the first branch of the
 * `anyOf: [that, null]` into which an overlay moved them to allow `null`.
 */
function holderOfRules(record: JsonObject): JsonObject | undefined {
  if (record.type === "object" && record.nullable !== true) return record;
  const [first, second, third] = listAt(record, "anyOf");
  const isNullable =
    record.nullable === true ? record.type === "object" : String(record.type) === "object,null";
  const isWrapped =
    isObject(first) && Object.keys(first).join() === "allOf" && isNullSchema(second) && !third;
  return isNullable && isWrapped && !("not" in record) ? first : undefined;
}

/** Rewrites one record's conditions as a `not`, and returns the sentences added to its description. */
export function flattenRules(
  workspace: Workspace,
  { schema: record, origin }: SchemaSite,
): string | undefined {
  const { origins, fieldRules, pinned } = workspace;
  const holder = holderOfRules(record);
  const entries = holder?.allOf;
  if (!holder || !Array.isArray(entries)) return undefined;
  const rules = entries.flatMap((entry, index) => {
    const rule = fieldRules.at(holder, index);
    return rule
      ? { rule, index, entry: entry as JsonObject, origin: origins.own(entries, index) ?? origin }
      : [];
  });
  const [first] = rules;
  if (!first) return undefined;
  const sentences = [...new Set(rules.map(({ rule }) => rule.sentence))].join("\n\n");
  describeFurther(record, sentences);
  if (pinned.has(entries) || pinned.has(record.not) || (holder !== record && rules.length < entries.length))
    return sentences;

  const refused = rules.flatMap(({ rule, entry, origin: line }) =>
    refusedBy(workspace, record, rule, entry, line).map((schema) => origins.mark(schema, line)),
  );
  origins.removeItems(entries, new Set(rules.map(({ index }) => index)));
  if (holder !== record) delete record.anyOf;
  else if (entries.length === 0) delete record.allOf;
  putRefused(workspace, record, refused, first.origin);
  return sentences;
}
