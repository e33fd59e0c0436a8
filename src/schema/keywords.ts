import { canonical, type Json, type JsonObject } from "../json/json.js";
import type { OpenApiVersion } from "../spec/version.js";
import {
  BOUND_KEYWORDS,
  boundOf,
  isMultipleOf,
  isNumeric,
  isWithin,
  typeOfValue,
  typesOf,
} from "./values.js";

export type KeywordTest = readonly [keyword: string, holds: (value: Json) => boolean];

const INTEGER_FORMAT_BITS = new Map<Json | undefined, bigint>([
  ["int32", 31n],
  ["int64", 63n],
]);

/**
 * Tests for the keywords that Ajv would get wrong here: it knows no bigint, divides in binary,
 * and calls a field named `valueOf` when it compares objects.
 */
export function exactTests(node: JsonObject, version: OpenApiVersion): KeywordTest[] {
  const tests: KeywordTest[] = [];
  const types = typesOf(node, version);
  if (types) {
    tests.push([
      "type",
      (value) => types.includes(typeOfValue(value)) || (isNumeric(value) && types.includes("number")),
    ]);
  }
  if (Array.isArray(node.enum)) {
    const values = new Set(node.enum.map(canonical));
    tests.push(["enum", (value) => values.has(canonical(value))]);
  }
  if (node.const !== undefined) {
    const only = canonical(node.const);
    tests.push(["const", (value) => canonical(value) === only]);
  }
  for (const keyword of BOUND_KEYWORDS) {
    const bound = boundOf(node, keyword);
    if (bound) tests.push([keyword, (value) => !isNumeric(value) || isWithin(bound, value)]);
  }
  const step = node.multipleOf;
  if (isNumeric(step)) tests.push(["multipleOf", (value) => !isNumeric(value) || isMultipleOf(value, step)]);
  const bits = INTEGER_FORMAT_BITS.get(node.format);
  if (bits) {
    tests.push(["format", (value) => !isNumeric(value) || (value >= -(2n ** bits) && value < 2n ** bits)]);
  }
  if (node.uniqueItems === true) {
    tests.push([
      "uniqueItems",
      (value) => !Array.isArray(value) || new Set(value.map(canonical)).size === value.length,
    ]);
  }
  return tests;
}
