// Merges object branches that overlap into one record, since generated clients take the first branch that
// fits and drop the fields that it lacks, or refuse a value that two branches fit.
//   id | ( id + entry ) | link  becomes  one object with all three fields, and an `anyOf` of the three sets
import { alternativesSentence, codeSpan } from "../../dictionary/sentences.js";
import { groupBy } from "../../json/collections.js";
import {
  canonical,
  getOwn,
  isObject,
  listAt,
  setOwn,
  textAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { annotationKeywords, isAnnotation } from "../../schema/annotations.js";
import { isNullSchema } from "../../schema/dialect.js";
import { isHidden } from "../../schema/direction.js";
import { partsOf } from "../../schema/parts.js";
import { partsAt } from "../../spec/places.js";
import type { Way } from "../field-rules.js";
import { hasAnyOf } from "../presence.js";
import { asRecordBranch, type RecordBranch } from "./record-branch.js";
import {
  aliasedBy,
  describeFurther,
  isAsWritten,
  isCompiled,
  type SchemaSite,
  type Workspace,
} from "./workspace.js";

/**
 * The most combinations of fields that are merged. With more, one record would tell less than the branches
 * do.
 */
const MOST_WAYS = 32;
/**
 * Keywords in which two branches may differ for one field. The descriptions are joined, and one example
 * stays.
 */
const COMMENTARY = ["description", ...annotationKeywords("sample")];

function waysOf({ fields, required, rules }: RecordBranch): Way[] | undefined {
  const groups = rules.filter(({ isCondition }) => !isCondition);
  const grouped = new Set(groups.flatMap((rule) => rule.fields));
  if (required.some((name) => grouped.has(name))) return undefined;
  let ways: Way[] = [
    { required, optional: fields.filter((name) => !grouped.has(name) && !required.includes(name)) },
  ];
  for (const { ways: options } of groups) {
    if (!options || ways.length * options.length > MOST_WAYS) return undefined;
    ways = ways.flatMap((way) =>
      options.map((option) => ({
        required: [...way.required, ...option.required],
        optional: [...way.optional, ...option.optional],
      })),
    );
  }
  return ways;
}

function allowsAll({ required, optional }: Way, fields: readonly string[]): boolean {
  return fields.every((name) => required.includes(name) || optional.includes(name));
}

function somePair(ways: readonly Way[][], test: (a: Way, b: Way) => boolean): boolean {
  return ways.some((own) =>
    ways.some((other) => own !== other && own.some((a) => other.some((b) => test(a, b)))),
  );
}

/** A field's schema as text, without its description and examples, so that equal demands compare equal. */
function demandOf(schema: Json | undefined): string {
  if (!isObject(schema)) return canonical(schema ?? null);
  const demands = Object.entries(schema).filter(([key]) => !COMMENTARY.includes(key));
  const alias = demands.length === 1 ? aliasedBy(schema) : undefined;
  const isBare = Object.keys(listAt(schema, "allOf")[0] ?? {}).length <= 1;
  return alias !== undefined && isBare ? `#${alias}` : canonical(Object.fromEntries(demands));
}

/**
 * Whether a record holds a choice of records. Copying such a record could make a schema hold a copy of
 * itself.
 */
function holdsChoiceOfRecords(record: JsonObject): boolean {
  const mayBeRecord = (branch: Json): boolean =>
    ["$ref", "allOf", "properties"].some((key) => getOwn(branch, key));
  return partsAt(record, "schema", "schema").some(
    ({ node }) => [...listAt(node, "oneOf"), ...listAt(node, "anyOf")].filter(mayBeRecord).length > 1,
  );
}

/** Whether the branches can be merged: each field has one schema, and each refuses the others' fields. */
function fieldsAgree({ root }: Workspace, branches: readonly RecordBranch[]): boolean {
  const declarations = groupBy(
    branches.flatMap((branch) =>
      branch.fields.map((name) => ({ name, branch, schema: getOwn(branch.record.properties, name) })),
    ),
    ({ name }) => name,
  );
  const isShared = (name: string): boolean => (declarations.get(name)?.length ?? 0) > 1;
  const isGuarded = ({ fields, refused, isClosed }: RecordBranch): boolean =>
    isClosed === branches[0]?.isClosed &&
    [...refused].every((name) => declarations.has(name) && !fields.includes(name)) &&
    (isClosed || refused.size + fields.length === declarations.size);
  // After merging, a branch's condition holds for all branches. That is safe only if at most one of its
  // fields is shared with other branches.
  const keepsConditions = ({ rules }: RecordBranch): boolean =>
    rules.every(({ isCondition, fields }) => !isCondition || fields.filter(isShared).length < 2);
  return (
    branches.every((branch) => isGuarded(branch) && keepsConditions(branch)) &&
    [...declarations.values()].every(([{ name, schema }, ...others]) => {
      if (!isObject(schema) || others.some((other) => demandOf(other.schema) !== demandOf(schema)))
        return false;
      // Validators excuse a missing `readOnly` or `writeOnly` field only from the record's own `required`, so
      // all branches must agree on whether such a field is required.
      const located = [{ node: schema, path: [] }];
      const isOneWay = isHidden(root, located, "request") || isHidden(root, located, "response");
      return !isOneWay || new Set(branches.map(({ required }) => required.includes(name))).size === 1;
    })
  );
}

function mergedProperties({ origins }: Workspace, branches: readonly RecordBranch[]): JsonObject {
  const merged: JsonObject = {};
  for (const { record } of branches) {
    const properties = record.properties as JsonObject;
    for (const [name, schema] of Object.entries(properties)) {
      const [earlier, description] = [getOwn(merged, name), textAt(schema, "description")];
      if (isObject(earlier) && "description" in earlier) {
        if (description !== undefined) describeFurther(earlier, description);
      } else if (earlier === undefined || description !== undefined) {
        setOwn(merged, name, origins.copy(schema));
        origins.set(merged, name, origins.own(properties, name) ?? origins.root);
      }
    }
  }
  return merged;
}

function sentenceOf(branches: readonly RecordBranch[]): string {
  const alternatives = branches.map(({ fields, required, rules, description }) => {
    const groups = rules.filter(({ isCondition }) => !isCondition);
    const isFree = (name: string): boolean =>
      !required.includes(name) && !groups.some((rule) => rule.fields.includes(name));
    const remarks = [description ?? [], groups.map(({ sentence }) => sentence)].flat();
    return { required: required.map(codeSpan), optional: fields.filter(isFree).map(codeSpan), remarks };
  });
  return alternativesSentence(alternatives, false);
}

function mergedRecord(
  workspace: Workspace,
  branches: readonly RecordBranch[],
  all: readonly Way[],
  { origin }: SchemaSite,
): JsonObject {
  const { origins, fieldRules } = workspace;
  const properties = mergedProperties(workspace, branches);
  const required = Object.keys(properties).filter((name) =>
    branches.every((branch) => branch.required.includes(name)),
  );
  const fields = Object.keys(properties).filter(
    (name) => !required.includes(name) && !all.every(({ optional }) => optional.includes(name)),
  );
  const varying = (names: readonly string[]): string[] => names.filter((name) => fields.includes(name));
  const ways = all.map((way) => ({ required: varying(way.required), optional: varying(way.optional) }));
  const anyOf = ways.map((way) => {
    const foreign = fields.filter((name) => !allowsAll(way, [name]));
    return {
      ...(way.required.length > 0 && { required: way.required }),
      ...(foreign.length > 0 && { not: hasAnyOf(foreign) }),
    };
  });
  const allOf = [
    fieldRules.mark({ anyOf }, origin, { fields, ways, sentence: sentenceOf(branches), isCondition: false }),
  ];
  for (const { record, rules } of branches) {
    const entries = listAt(record, "allOf");
    for (const [index, rule] of rules.entries()) {
      if (rule.isCondition)
        allOf.push(
          fieldRules.mark(
            origins.copy(entries[index] as JsonObject),
            origins.own(entries, index) ?? origin,
            rule,
          ),
        );
    }
  }
  const closed = branches[0]?.isClosed && { additionalProperties: false };
  return origins.mark(
    { type: "object", ...(required.length > 0 && { required }), properties, ...closed, allOf },
    origin,
  );
}

/** Whether a branch accepts no object, so that it stays beside the merged record. */
function takesNoObject({ root }: Workspace, branch: Json): boolean {
  if (!isObject(branch)) return false;
  return partsOf(root, { node: branch, path: [] }).some(
    ({ node }) => isNullSchema(node) || (typeof node.type === "string" && node.type !== "object"),
  );
}

export function mergeOverlappingBranches(workspace: Workspace, site: SchemaSite): void {
  const { schema } = site;
  const keyword = "oneOf" in schema ? "oneOf" : "anyOf";
  const list = schema[keyword];
  if (
    !Array.isArray(list) ||
    list.length > MOST_WAYS ||
    workspace.pinned.has(list) ||
    isAsWritten(workspace, schema, keyword)
  )
    return;
  if (!Object.keys(schema).every((key) => key === keyword || isAnnotation(key))) return;
  const indexes = [...list.keys()].filter((index) => !takesNoObject(workspace, list[index] ?? null));
  if (indexes.length < 2 || !indexes.every((index) => isCompiled(workspace, list, index))) return;
  const branches = indexes.flatMap((index) => asRecordBranch(workspace, list[index] ?? null) ?? []);
  const ways = branches.map(waysOf).filter((own) => own !== undefined);
  if (ways.length < indexes.length || ways.flat().length > MOST_WAYS) return;
  if (!somePair(ways, (a, b) => allowsAll(a, b.required)) || !fieldsAgree(workspace, branches)) return;
  // A `oneOf` is not merged if two branches accept the same value: it refuses that value, and one record
  // would not.
  if (keyword === "oneOf" && somePair(ways, (a, b) => allowsAll(a, b.required) && allowsAll(b, a.required)))
    return;
  if (branches.some(({ record }) => !list.includes(record) && holdsChoiceOfRecords(record))) return;

  const merged = mergedRecord(workspace, branches, ways.flat(), site);
  if (indexes.length < list.length) {
    workspace.origins.removeItems(list, new Set(indexes));
    list.push(merged);
  } else {
    Reflect.deleteProperty(schema, keyword);
    Object.assign(schema, merged);
  }
}
