// The keywords that apply other schemas to a value or its parts: JSON Schema 2020-12, sections 10 and 11.
import { isObject, textsAt, type Json, type JsonObject } from "../json/json.js";
import type { Located } from "../spec/resolve.js";
import { schemasOfField, schemasOfItem } from "./members.js";
import { allPartsOf, branchesIn, partsOf, requiredBy, schemaAt, schemasIn } from "./parts.js";

interface Checker {
  readonly root: JsonObject;
  accepts(schema: Located, value: Json): boolean;
  acceptsAsWritten(schema: Located, value: Json): boolean;
}

type Test = (part: Located, value: Json, checker: Checker) => boolean;

/** Tests an object's fields or a list's items, each with the schemas that these parts have for it. */
function everyMember(
  parts: readonly Located[],
  value: Json,
  test: (member: Json, schemas: Located[]) => boolean,
): boolean {
  if (Array.isArray(value)) return value.every((item, index) => test(item, schemasOfItem(parts, index)));
  return namesIn(value).every((name) =>
    test((value as JsonObject)[name] ?? null, schemasOfField(parts, name)),
  );
}

function onMembers(isOfType: (value: Json) => boolean): Test {
  return (part, value, checker) =>
    !isOfType(value) ||
    everyMember([part], value, (member, schemas) => schemas.every((each) => checker.accepts(each, member)));
}

const namesIn = (value: Json): string[] => (isObject(value) ? Object.keys(value) : []);
const hasAll = (value: Json, names: string[]): boolean =>
  !isObject(value) || names.every((name) => Object.hasOwn(value, name));

/** The `then` or the `else` that the value must meet. */
export function consequence(part: Located, value: Json, checker: Checker): Located {
  return schemaAt(part, checker.accepts(schemaAt(part, "if"), value) ? "then" : "else");
}

/**
 * The test for `unevaluatedProperties` or `unevaluatedItems`. A field or item counts as evaluated if this
 * schema covers it, or any subschema that applies to the same value and accepts it.
 */
function unevaluated(keyword: string, isOfType: (value: Json) => boolean): [string, Test] {
  const test: Test = (part, value, checker) => {
    if (!isOfType(value)) return true;
    const holding = new Map(partsOf(checker.root, part).map((each) => [each.node, each]));
    for (const outer of holding.values()) {
      if (outer.node !== part.node && keyword in outer.node) return true;
      const inner = [
        ...branchesIn(outer),
        ...namesIn(value).map((name) => schemaAt(outer, "dependentSchemas", name)),
      ];
      if ("if" in outer.node) inner.push(schemaAt(outer, "if"), consequence(outer, value, checker));
      const parts = allPartsOf(
        checker.root,
        inner.filter((each) => Object.keys(each.node).length > 0 && checker.accepts(each, value)),
      );
      for (const each of parts) holding.set(each.node, each);
    }
    const containing = [...holding.values()].filter(({ node }) => Array.isArray(value) && "contains" in node);
    const others = [schemaAt(part, keyword), ...containing.map((each) => schemaAt(each, "contains"))];
    return everyMember(
      [...holding.values()],
      value,
      (member, schemas) => schemas.length > 0 || others.some((each) => checker.accepts(each, member)),
    );
  };
  return [keyword, test];
}

/**
 * Tests `oneOf`. A branch that fits only if absent `readOnly` or `writeOnly` fields are assumed is not
 * counted as a second match.
 */
function meetsOne(part: Located, value: Json, checker: Checker): boolean {
  const fitting = schemasIn(part, "oneOf").filter((each) => checker.accepts(each, value));
  if (fitting.length < 2) return fitting.length === 1;
  return fitting.filter((each) => checker.acceptsAsWritten(each, value)).length < 2;
}

const TESTS = new Map<string, Test>([
  ["required", ({ node }, value) => hasAll(value, requiredBy(node))],
  [
    "dependentRequired",
    ({ node }, value) => namesIn(value).every((name) => hasAll(value, textsAt(node.dependentRequired, name))),
  ],
  [
    "dependentSchemas",
    (part, value, checker) =>
      namesIn(value).every((name) => checker.accepts(schemaAt(part, "dependentSchemas", name), value)),
  ],
  ["properties", onMembers(isObject)],
  [
    "propertyNames",
    (part, value, checker) =>
      namesIn(value).every((name) => checker.accepts(schemaAt(part, "propertyNames"), name)),
  ],
  ["items", onMembers(Array.isArray)],
  [
    "contains",
    (part, value, checker) => {
      if (!Array.isArray(value)) return true;
      const { length } = value.filter((item) => checker.accepts(schemaAt(part, "contains"), item));
      return (
        length >= Number(part.node.minContains ?? 1) && length <= Number(part.node.maxContains ?? Infinity)
      );
    },
  ],
  ["not", (part, value, checker) => !checker.accepts(schemaAt(part, "not"), value)],
  ["anyOf", (part, value, checker) => schemasIn(part, "anyOf").some((each) => checker.accepts(each, value))],
  ["oneOf", meetsOne],
  ["if", (part, value, checker) => checker.accepts(consequence(part, value, checker), value)],
  unevaluated("unevaluatedProperties", isObject),
  unevaluated("unevaluatedItems", Array.isArray),
]);

/** Keywords that are checked as part of another keyword, each with that keyword. */
const CHECKED_WITH = new Map([
  ["patternProperties", "properties"],
  ["additionalProperties", "properties"],
  ["prefixItems", "items"],
]);

/** The keywords of a schema that need a test from this file. `$ref` and `allOf` are followed elsewhere. */
export function applicatorsOf(schema: JsonObject): string[] {
  const asked: string[] = [];
  for (const written in schema) {
    const keyword = CHECKED_WITH.get(written) ?? written;
    if (TESTS.has(keyword) && !asked.includes(keyword)) asked.push(keyword);
  }
  return asked;
}

export function meetsApplicator(part: Located, keyword: string, value: Json, checker: Checker): boolean {
  return TESTS.get(keyword)?.(part, value, checker) ?? true;
}
