import { describe, expect, test } from "vitest";
import { SchemaChecker } from "../../src/schema/checker.js";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const checkerFor = (schemas, openapi = "3.1.0", direction?) =>
  new SchemaChecker({ openapi, components: { schemas } }, direction);
const AT = ["components", "schemas", "it"];
const text = { type: "string" };

const ROWS = [
  { name: "3.0 nullable", openapi: "3.0.3", given: { ...text, nullable: true }, good: [null, "a"], bad: [1] },
  { name: "nullable means nothing in 3.1", given: { ...text, nullable: true }, good: ["a"], bad: [null] },
  {
    name: "3.0 nullable without a type adds nothing",
    openapi: "3.0.3",
    given: { allOf: [ref("text")], nullable: true },
    good: ["a"],
    bad: [null],
  },
  {
    name: "3.0 ignores what stands beside a $ref",
    openapi: "3.0.3",
    given: { ...ref("text"), maxLength: 1 },
    good: ["long"],
    bad: [1],
  },
  { name: "3.1 obeys it", given: { ...ref("text"), maxLength: 1 }, good: ["a"], bad: ["long", 1] },
  {
    name: "3.0 exclusive flags",
    openapi: "3.0.3",
    given: { minimum: 0, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: false },
    good: [0.5, 2],
    bad: [0, 3],
  },
  {
    name: "integers past 2^53",
    given: { type: "integer", maximum: 9007199254740993n },
    good: [9007199254740993n, 1],
    bad: [9007199254740994n, 1.5],
  },
  { name: "int64", given: { format: "int64" }, good: [2n ** 63n - 1n], bad: [2n ** 63n] },
  { name: "decimal multiples", given: { multipleOf: 0.01 }, good: [19.99, 0.07, 1e21], bad: [0.001, 1e-7] },
  { name: "formats", given: { format: "date" }, good: ["2024-02-29"], bad: ["2023-02-29"] },
  { name: "an unknown format", given: { ...text, format: "colour" }, good: ["red"], bad: [1] },
  { name: "a pattern in the older syntax", given: { pattern: "^a\\_b$" }, good: ["a_b"], bad: ["ab"] },
  { name: "inherited names", given: { required: ["constructor"] }, good: [{ constructor: 1 }], bad: [{}] },
  {
    name: "a field named __proto__",
    given: JSON.parse('{"properties": {"__proto__": {"type": "string"}}, "additionalProperties": false}'),
    good: [JSON.parse('{"__proto__": "a"}'), {}],
    bad: [JSON.parse('{"__proto__": 1}'), { other: 1 }],
  },
  {
    name: "unique objects with a field named valueOf",
    given: { uniqueItems: true },
    good: [[{ valueOf: 1 }, { valueOf: 2 }]],
    bad: [[{ valueOf: 1 }, { valueOf: 1 }]],
  },
  {
    name: "unevaluatedProperties sees through $ref and oneOf",
    given: { ...ref("named"), oneOf: [{ properties: { age: true } }], unevaluatedProperties: false },
    good: [{ name: "a", age: 1 }],
    bad: [{ name: "a", other: 1 }, { name: 1 }],
  },
  {
    name: "unevaluatedProperties alone",
    given: { properties: { a: text }, unevaluatedProperties: false },
    good: [{ a: "a" }],
    bad: [{ b: 1 }],
  },
  { name: "recursion", given: { type: "array", items: ref("it") }, good: [[[], [[]]]], bad: [[[1]]] },
  { name: "a choice with itself as a branch", given: { anyOf: [ref("it"), text] }, good: ["a"], bad: [1] },
];

describe("a schema checker", () => {
  test.each(ROWS)("$name", ({ given, openapi, good, bad }) => {
    const checker = checkerFor({ it: given, text, named: { properties: { name: text } } }, openapi);
    expect(good.filter((value) => !checker.accepts(AT, value))).toEqual([]);
    expect(bad.filter((value) => checker.accepts(AT, value))).toEqual([]);
  });

  test.each([
    { direction: "request", want: true },
    { direction: "response", want: false },
    { direction: undefined, want: false },
  ])("a required readOnly field may be missing from a $direction: $want", ({ direction, want }) => {
    const schemas = { it: { required: ["id"], properties: { id: ref("id") } }, id: { readOnly: true } };
    expect(checkerFor(schemas, "3.0.3", direction).accepts(AT, {})).toBe(want);
  });

  test.each([
    { name: "aliases", length: 20_000, link: (next) => ({ allOf: [next], description: "An alias." }) },
    { name: "choices", length: 4_000, link: (next) => ({ anyOf: [next, { type: "null" }] }) },
  ])("follows a chain of $length $name", ({ length, link }) => {
    const schemas = { it: ref("s0"), [`s${length}`]: text };
    for (let at = 0; at < length; at++) schemas[`s${at}`] = link(ref(`s${at + 1}`));
    const checker = checkerFor(schemas);
    expect([checker.accepts(AT, "a"), checker.accepts(AT, 1)]).toEqual([true, false]);
  });

  test("names a malformed schema", () => {
    expect(() => checkerFor({ it: { pattern: "(" } }).accepts(AT, "a")).toThrow("/components/schemas/it");
  });
});
