// Checks the keywords that hold no subschema, such as `type` and `minimum`. The compiler, lint, `validate`
// and `diff` all ask here. Ajv would get some wrong: it knows no bigint, divides in binary, and calls a field
// named `valueOf`.
import { memo } from "../json/collections.js";
import { areDistinct, canonical, type Json, type JsonObject } from "../json/json.js";
import type { OpenApiVersion } from "../spec/version.js";
import { hasFormat } from "./formats.js";
import { toRegExp } from "./patterns.js";
import {
  BOUND_KEYWORDS,
  boundOf,
  isMultipleOf,
  isNumeric,
  isWithin,
  typeOfValue,
  typesOf,
  type BoundKeyword,
} from "./values.js";

/**
 * Tests one keyword, whose value in the schema is `argument`. It passes values of types that it does not
 * apply to.
 */
type KeywordTest = (value: Json, argument: Json, schema: JsonObject, version: OpenApiVersion) => boolean;

export const INTEGER_FORMAT_BITS = new Map([
  ["int32", 31n],
  ["int64", 63n],
]);
const enumTexts = new WeakMap<Json[], Set<string>>();

const hasType: KeywordTest = (value, _, schema, version) => {
  const types = typesOf(schema, version) ?? [];
  return types.includes(typeOfValue(value)) || (isNumeric(value) && types.includes("number"));
};

const isListed: KeywordTest = (value, values) => {
  if (!Array.isArray(values)) return true;
  const texts = memo(enumTexts, values, () => new Set(values.map(canonical)));
  return texts.has(canonical(value));
};

const meetsFormat: KeywordTest = (value, name) => {
  const bits = INTEGER_FORMAT_BITS.get(String(name));
  if (bits && isNumeric(value) && (value < -(2n ** bits) || value >= 2n ** bits)) return false;
  return hasFormat(value, String(name));
};

function boundTest(keyword: BoundKeyword): [string, KeywordTest] {
  const test: KeywordTest = (value, _, schema) => {
    const bound = isNumeric(value) && boundOf(schema, keyword);
    return !bound || isWithin(bound, value);
  };
  return [keyword, test];
}

/** The number of characters in a string, items in an array, or fields in an object. */
export function sizeOf(value: Json): number {
  if (typeof value === "string") return [...value].length;
  return Array.isArray(value) ? value.length : Object.keys(value ?? {}).length;
}

function sizeTests(noun: string, type: string): [string, KeywordTest][] {
  return [
    [`min${noun}`, (value, least) => typeOfValue(value) !== type || !(sizeOf(value) < Number(least))],
    [`max${noun}`, (value, most) => typeOfValue(value) !== type || !(sizeOf(value) > Number(most))],
  ];
}

const TESTS = new Map<string, KeywordTest>([
  ["type", hasType],
  ["enum", isListed],
  ["const", (value, only) => canonical(value) === canonical(only)],
  ...BOUND_KEYWORDS.map(boundTest),
  ["multipleOf", (value, step) => !isNumeric(value) || !isNumeric(step) || isMultipleOf(value, step)],
  ...sizeTests("Length", "string"),
  ...sizeTests("Items", "array"),
  ...sizeTests("Properties", "object"),
  ["pattern", (value, pattern) => typeof value !== "string" || toRegExp(String(pattern)).test(value)],
  ["format", meetsFormat],
  ["uniqueItems", (value, flag) => flag !== true || !Array.isArray(value) || areDistinct(value)],
]);

/** Whether the value meets this keyword of the schema. A malformed `pattern` throws a `SyntaxError`. */
export function meetsKeyword(
  schema: JsonObject,
  keyword: string,
  value: Json,
  version: OpenApiVersion,
): boolean {
  const argument = schema[keyword];
  return argument === undefined || (TESTS.get(keyword)?.(value, argument, schema, version) ?? true);
}

export function valueKeywordsOf(schema: JsonObject): string[] {
  return Object.keys(schema).filter((keyword) => TESTS.has(keyword));
}
