// Makes one schema of two that must both hold, where one can say exactly that.
import { canonical, entriesAt, getOwn, isObject, listAt, setOwn, textsAt } from "../../json/json.js";
import type { Json, JsonObject } from "../../json/json.js";
import { typeOfValue } from "../../schema/values.js";

export function withoutKeys(node: JsonObject, isDropped: (key: string) => boolean): JsonObject {
  const kept: JsonObject = {};
  for (const key of Object.keys(node)) if (!isDropped(key)) setOwn(kept, key, node[key] ?? null);
  return kept;
}

export function coversType(types: readonly Json[], type: Json): boolean {
  return types.includes(type) || (type === "integer" && types.includes("number"));
}

export function typesOfValues(values: readonly Json[]): string[] {
  return [...new Set(values.map(typeOfValue))];
}

/** Keywords whose meaning depends on their siblings, so that a schema that has one cannot be merged. */
const CONTEXTUAL =
  /^(?:if|then|else|prefixItems|patternProperties|unevaluated|m..Contains|nullable|besideRef|\$(?!ref$))/;

function bothProperties(first: JsonObject, second: JsonObject): JsonObject {
  const properties = Object.fromEntries(entriesAt(first, "properties"));
  for (const [name, schema] of entriesAt(second, "properties")) {
    const earlier = getOwn(properties, name);
    const isNew = earlier === undefined || canonical(earlier) === canonical(schema);
    setOwn(properties, name, isNew ? schema : { allOf: [earlier, schema] });
  }
  return properties;
}

function bothValues(key: string, first: JsonObject, second: JsonObject): Json | undefined {
  const [ours, theirs] = [listAt(first, key), listAt(second, key)];
  if (key === "properties") return bothProperties(first, second);
  if (key === "required") return [...new Set([...textsAt(first, key), ...textsAt(second, key)])];
  if (canonical(first[key] ?? null) === canonical(second[key] ?? null)) return first[key];

  let shared: Json[] = [];
  if (key === "type") shared = theirs.filter((type) => ours.includes(type));
  if (key === "enum") shared = theirs.filter((value) => ours.map(canonical).includes(canonical(value)));
  const losesIntegers = key === "type" && [...ours, ...theirs].includes("number");
  return shared.length > 0 && !losesIntegers ? shared : undefined;
}

/**
 * Merges two normalized schemas into one that accepts what both do. Undefined if no single schema can.
 *   { required: [a] } and { required: [b], maxProperties: 3 }  give  { required: [a, b], maxProperties: 3 }
 */
export function mergeSchemas(first: JsonObject, second: JsonObject): JsonObject | undefined {
  const limitsFields = (one: JsonObject, other: JsonObject): boolean =>
    "additionalProperties" in one && isObject(other.properties);
  const isEntangled =
    limitsFields(first, second) ||
    limitsFields(second, first) ||
    Object.keys({ ...first, ...second }).some((key) => CONTEXTUAL.test(key));
  if (isEntangled && Object.keys(first).length > 0 && Object.keys(second).length > 0) return undefined;
  const merged = { ...first, ...second };
  for (const key of Object.keys(second).filter((key) => Object.hasOwn(first, key))) {
    const value = bothValues(key, first, second);
    if (value === undefined) return undefined;
    setOwn(merged, key, value);
  }
  return merged;
}
