import { describe, expect, test } from "vitest";
import { Sampler } from "../../src/schema/sampling/sampler.js";
import { ref } from "../postman/support/specs.js";

function sampleOf(schema, { others = {}, direction = "request", openapi = "3.1.0" } = {}) {
  const root = { openapi, components: { schemas: { it: schema, ...others } } };
  return new Sampler(root, direction as any).valueFor({
    node: schema,
    path: ["components", "schemas", "it"],
  });
}

const text = { type: "string" };
const record = (properties, required = Object.keys(properties)) => ({ type: "object", properties, required });
const needs = (...required: string[]) => ({ required });

test.each<{ name: string; given: object; want: unknown }>([
  { name: "an example", given: { ...text, example: "mine" }, want: "mine" },
  {
    name: "two choices of one field and a pair, all under one not",
    given: {
      ...record(Object.fromEntries([..."abcdef"].map((name) => [name, { const: 1 }])), []),
      not: {
        anyOf: [
          { not: { oneOf: [needs("a"), needs("b")] } },
          { not: { anyOf: [needs("c"), needs("d")] } },
          needs("c", "d"),
          { not: needs("e", "f") },
        ],
      },
    },
    want: { a: 1, c: 1, e: 1, f: 1 },
  },
  {
    name: "many conditions that refuse",
    given: {
      ...record(Object.fromEntries([..."abcdefghijklmnopqrstuvwx"].map((name) => [name, { const: 1 }])), []),
      allOf: "ab cd ef gh ij kl mn op qr st uv wx".split(" ").flatMap((pair) => [
        { if: needs(...pair), then: false },
        { if: { not: { anyOf: [...pair].map((name) => needs(name)) } }, then: false },
      ]),
      dependentRequired: { a: ["d"] },
    },
    want: Object.fromEntries([..."adegikmoqsuw"].map((name) => [name, 1])),
  },
  { name: "an example that breaks its schema", given: { type: "integer", example: "7" }, want: 1 },
  { name: "an enum that starts with null", given: { enum: [null, "a"] }, want: "a" },
  { name: "a nullable type", given: { type: ["null", "boolean"] }, want: true },
  { name: "a format", given: { ...text, format: "date" }, want: "2030-01-15" },
  { name: "a short text", given: { ...text, maxLength: 3 }, want: "exa" },
  {
    name: "a pattern",
    given: { ...text, pattern: "^[A-Z]{2}-\\d{4}$" },
    want: expect.stringMatching(/^[A-Z]{2}-\d{4}$/),
  },
  {
    name: "a pattern and a length",
    given: { ...text, pattern: "^\\d+$", minLength: 30, maxLength: 30 },
    want: expect.stringMatching(/^\d{30}$/),
  },
  {
    name: "a Unicode class",
    given: { ...text, pattern: "^\\p{Lu}[\\p{N}]$" },
    want: expect.stringMatching(/^[A-Z]\d$/),
  },
  {
    name: "a multiple within bounds",
    given: { type: "integer", exclusiveMinimum: 10, multipleOf: 5 },
    want: 15,
  },
  {
    name: "a decimal step",
    given: { type: "number", minimum: 0.25, maximum: 0.45, multipleOf: 0.1 },
    want: 0.4,
  },
  { name: "a narrow range", given: { type: "number", exclusiveMinimum: 0, exclusiveMaximum: 1 }, want: 0.5 },
  { name: "a negative range", given: { type: "integer", exclusiveMaximum: -3 }, want: -4 },
  {
    name: "a bound past 2^53",
    given: { type: "integer", exclusiveMinimum: 2n ** 60n, maximum: 2n ** 60n + 1n },
    want: 2n ** 60n + 1n,
  },
  {
    name: "number or integer, not both",
    given: { oneOf: [{ type: "number" }, { type: "integer" }] },
    want: 12.5,
  },
  {
    name: "unique items",
    given: { type: "array", items: { enum: ["a", "b", "c"] }, minItems: 2, uniqueItems: true },
    want: ["a", "b"],
  },
  {
    name: "unique records",
    given: { type: "array", items: record({ n: { type: "integer" } }), minItems: 2, uniqueItems: true },
    want: [{ n: 1 }, { n: 2 }],
  },
  { name: "a tuple", given: { prefixItems: [{ const: 1 }, text], items: false }, want: [1, "example"] },
  { name: "contains", given: { type: "array", items: text, contains: { const: "x" } }, want: ["x"] },
  { name: "a map", given: { additionalProperties: { type: "boolean" } }, want: { key1: true } },
  {
    name: "a map with a pattern",
    given: { patternProperties: { "^x-a$": text }, additionalProperties: false, minProperties: 1 },
    want: { "x-a": "example" },
  },
  {
    name: "limits from two parts",
    given: { allOf: [record({ n: { type: "integer" } }), { properties: { n: { minimum: 5 } } }] },
    want: { n: 5 },
  },
  {
    name: "one field or the other",
    given: { ...record({ a: text, b: text, c: text }, []), oneOf: [needs("a"), needs("b")] },
    want: { a: "example-a", c: "example-c" },
  },
  {
    name: "fields that exclude each other",
    given: { ...record({ a: text, b: text }, []), not: needs("a", "b") },
    want: { a: "example-a" },
  },
  {
    name: "a first branch that nothing meets",
    given: { oneOf: [{ ...text, minLength: 2, maxLength: 1 }, { type: "boolean" }] },
    want: true,
  },
  {
    name: "a condition",
    given: {
      ...record({ kind: { enum: ["a", "b"] } }),
      if: { properties: { kind: { const: "a" } } },
      then: record({ n: { const: 3 } }),
    },
    want: { kind: "a", n: 3 },
  },
  {
    name: "a dependent field",
    given: { ...needs("a"), dependentRequired: { a: ["b"] } },
    want: { a: "example", b: "example" },
  },
  {
    name: "a field named __proto__",
    given: record({ ["__proto__"]: text }),
    want: JSON.parse('{"__proto__": "example-proto"}'),
  },
  {
    name: "limits that nothing meets",
    given: record({ n: { type: "integer", minimum: 2, maximum: 1 } }),
    want: undefined,
  },
  { name: "a broken pattern", given: { ...text, pattern: "(" }, want: undefined },
])("$name", ({ given, want }) => {
  expect(sampleOf(given)).toEqual(want);
});

test("3.0's exclusive flag", () => {
  expect(sampleOf({ type: "integer", minimum: 1, exclusiveMinimum: true }, { openapi: "3.0.3" })).toBe(2);
});

test("a discriminator names the branch", () => {
  const others = {
    Cat: record({ kind: text, lives: { const: 9 } }),
    Dog: record({ kind: text, bark: text }),
  };
  const choice = {
    oneOf: [ref("Cat"), ref("Dog")],
    discriminator: { propertyName: "kind", mapping: { cat: ref("Cat").$ref } },
  };
  expect(sampleOf(choice, { others })).toEqual({ kind: "cat", lives: 9 });
});

describe.each([{ example: undefined }, { example: { id: "example-id", password: "example-password" } }])(
  "with the example $example",
  ({ example }) => {
    const user = {
      ...record({ id: ref("Id"), password: { ...text, writeOnly: true } }),
      ...(example && { example }),
    };
    const others = { Id: { ...text, readOnly: true } };
    test.each([
      { direction: "request", want: { password: example?.password ?? "Blue-Kettle-42" } },
      { direction: "response", want: { id: example?.id ?? expect.stringMatching(/^id_/) } },
    ])("a $direction holds only its own fields", ({ direction, want }) => {
      expect(sampleOf(user, { others, direction })).toEqual(want);
    });
  },
);

describe("recursion", () => {
  test.each([
    { name: "through an optional field", given: record({ next: ref("it") }, []), want: { next: {} } },
    {
      name: "through a list",
      given: record({ children: { type: "array", items: ref("it") } }),
      want: { children: [] },
    },
    {
      name: "through a nullable field",
      given: record({ next: { anyOf: [ref("it"), { type: "null" }] } }),
      want: { next: null },
    },
    { name: "without an end", given: record({ next: ref("it") }), want: undefined },
  ])("$name", ({ given, want }) => {
    expect(sampleOf(given)).toEqual(want);
  });

  const chain = (length: number, link) =>
    Object.fromEntries(
      Array.from({ length: length + 1 }, (_, at) => [
        `s${at}`,
        at === length ? text : link(ref(`s${at + 1}`)),
      ]),
    );
  test.each([
    { name: "20,000 aliases", others: chain(20_000, (next) => next), want: "example" },
    { name: "20,000 nested records", others: chain(20_000, (next) => record({ next })), want: undefined },
    {
      name: "a value that doubles 40 times",
      others: chain(40, (next) => record({ a: next, b: { ...next } })),
      want: undefined,
    },
  ])("$name", ({ others, want }) => {
    expect(sampleOf(ref("s0"), { others })).toEqual(want);
  });
});
