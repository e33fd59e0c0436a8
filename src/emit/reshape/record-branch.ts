// Reads a branch of a choice as a plain record, if it is simple enough to be merged with others.
import { isObject, listAt, textAt, type Json, type JsonObject } from "../../json/json.js";
import { declaredBy, partsOf, requiredBy } from "../../schema/parts.js";
import type { FieldRule } from "../field-rules.js";
import type { Workspace } from "./workspace.js";

export interface RecordBranch {
  readonly record: JsonObject;
  readonly fields: readonly string[];
  readonly required: readonly string[];
  readonly isClosed: boolean;
  /** The fields that the branch's `not` refuses. */
  readonly refused: ReadonlySet<string>;
  /** The conditions on several fields in the record's `allOf`, in order. */
  readonly rules: readonly FieldRule[];
  /** The branch's title and description, joined, since a merged record has no other place for the title. */
  readonly description?: string;
}

const WRAPPER_KEYS = ["$ref", "allOf", "not", "title", "description"];
const RECORD_KEYS = ["type", "required", "properties", "additionalProperties", ...WRAPPER_KEYS.slice(1)];

/** The fields that a `not` refuses, if it only refuses single fields, as `{ required: [a] }` does. */
function refusedFields(not: Json): string[] | undefined {
  const options = isObject(not) && Object.keys(not).join() === "anyOf" ? listAt(not, "anyOf") : [not];
  const names = options.map((one) =>
    isObject(one) && Object.keys(one).join() === "required" ? requiredBy(one) : [],
  );
  return names.every(({ length }) => length === 1) ? names.flat() : undefined;
}

export function asRecordBranch({ root, fieldRules }: Workspace, branch: Json): RecordBranch | undefined {
  if (!isObject(branch)) return undefined;
  const parts = partsOf(root, { node: branch, path: [] }).map(({ node }) => node);
  const record = parts.find(({ properties }) => properties !== undefined);
  if (record?.type !== "object" || (record.additionalProperties ?? false) !== false) return undefined;
  const entries = listAt(record, "allOf");
  const rules = entries.flatMap((_, index) => fieldRules.at(record, index) ?? []);
  const own = parts.filter((part) => !entries.includes(part));
  const guards = own.flatMap(({ not }) => (not === undefined ? [] : [refusedFields(not)]));
  const hasOnlyKnownKeys = own.every((part) =>
    Object.keys(part).every((key) => (part === record ? RECORD_KEYS : WRAPPER_KEYS).includes(key)),
  );
  if (!hasOnlyKnownKeys || rules.length < entries.length || guards.includes(undefined)) return undefined;
  const [fields, required] = [declaredBy(record), requiredBy(record)];
  const named = [...required, ...rules.flatMap((rule) => rule.fields)];
  if (!named.every((name) => fields.includes(name))) return undefined;
  return {
    record,
    fields,
    required,
    isClosed: record.additionalProperties === false,
    refused: new Set(guards.flatMap((names) => names ?? [])),
    rules,
    description:
      ["title", "description"]
        .flatMap((key) => own.flatMap((part) => textAt(part, key) ?? []).slice(0, 1))
        .join(". ") || undefined,
  };
}
