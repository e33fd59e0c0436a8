import { describe, expect, test } from "vitest";
import { merged, ref, withSchemas } from "./support.js";

const NULL_30 = { type: "object", nullable: true, enum: [null] };
const NULL_31 = { type: "null" };
const [text, other] = [ref("text"), ref("other")];
const string = { type: "string" };

/** `base` and `want` hold for both versions, unless one has its own. */
const ROWS: any[] = [
  {
    name: "required and enum are not doubled",
    base: { required: ["a"], enum: ["s", "m"] },
    given: { required: ["a", "b"], enum: ["m", "l"] },
    want: { required: ["a", "b"], enum: ["s", "m", "l"] },
  },
  ...["oneOf", "anyOf"].map((choice) => ({
    name: `a restated branch of a guarded ${choice} is not doubled`,
    base: { [choice]: [{ allOf: [text, { not: { required: ["b"] } }] }, other] },
    given: { [choice]: [text, other, string] },
    want: { [choice]: [{ allOf: [text, { not: { required: ["b"] } }] }, other, string] },
  })),
  {
    name: "a boolean schema and a map replace each other",
    base: { additionalProperties: false },
    given: { additionalProperties: string },
    want: { additionalProperties: string },
  },
  {
    name: "nullable with its type",
    given: { ...string, nullable: true },
    want30: { ...string, nullable: true },
    want31: { type: ["string", "null"] },
  },
  {
    name: "a type array",
    given: { type: ["string", "null"] },
    want30: { ...string, nullable: true },
    want31: { type: ["string", "null"] },
  },
  {
    name: "several types beside a choice",
    base: { anyOf: [text, other] },
    given: { type: ["string", "integer"] },
    want30: { anyOf: [text, other], allOf: [{ anyOf: [string, { type: "integer" }] }] },
    want31: { anyOf: [text, other], type: ["string", "integer"] },
  },
  {
    name: "a limit onto a reference beside an allOf",
    base: { ...text, allOf: [string] },
    given: { maxLength: 9 },
    want30: { allOf: [string, text], maxLength: 9 },
    want31: { ...text, allOf: [string], maxLength: 9 },
  },
  {
    name: "several types",
    given: { type: ["string", "integer", "null"] },
    want30: { anyOf: [string, { type: "integer" }, NULL_30] },
    want31: { type: ["string", "integer", "null"] },
  },
  {
    name: "the null type",
    given: { oneOf: [string, NULL_31] },
    want30: { oneOf: [string, NULL_30] },
    want31: { oneOf: [string, NULL_31] },
  },
  {
    name: "nullable alone, onto an enum",
    base: { ...string, enum: ["a"] },
    given: { nullable: true },
    want30: { ...string, enum: ["a", null], nullable: true },
    want31: { type: ["string", "null"], enum: ["a", null] },
  },
  {
    name: "nullable taken back",
    base30: { ...string, nullable: true },
    base31: { type: ["string", "null"] },
    given: { nullable: false },
    want30: { ...string, nullable: false },
    want31: string,
  },
  {
    name: "nullable onto a choice",
    base: { oneOf: [text, other] },
    given: { nullable: true },
    want30: { oneOf: [text, other, NULL_30] },
    want31: { oneOf: [text, other, NULL_31] },
  },
  {
    name: "const narrows an enum",
    base: { enum: ["a", "b"] },
    given: { const: "a" },
    want30: { enum: ["a"] },
    want31: { enum: ["a", "b"], const: "a" },
  },
  {
    name: "a numeric exclusive bound",
    given: { exclusiveMinimum: 0 },
    want30: { minimum: 0, exclusiveMinimum: true },
    want31: { exclusiveMinimum: 0 },
  },
  {
    name: "an exclusive flag alone",
    base: { maximum: 9 },
    given: { exclusiveMaximum: true },
    want30: { maximum: 9, exclusiveMaximum: true },
    want31: { exclusiveMaximum: 9 },
  },
  {
    name: "a plain bound inside an exclusive one",
    base30: { minimum: 0, exclusiveMinimum: true },
    base31: { exclusiveMinimum: 0 },
    given: { minimum: 1 },
    want30: { minimum: 1 },
    want31: { exclusiveMinimum: 0, minimum: 1 },
  },
  {
    name: "const wins over an enum that lacks it",
    base: { enum: ["a"] },
    given: { const: "b" },
    want30: { enum: ["b"] },
    want31: { const: "b" },
  },
  {
    name: "the tighter of two bounds",
    given: { minimum: 5, exclusiveMinimum: 0 },
    want30: { minimum: 5 },
    want31: { minimum: 5, exclusiveMinimum: 0 },
  },
  {
    name: "a list of examples",
    given: { examples: ["a"] },
    want30: { example: "a" },
    want31: { examples: ["a"] },
  },
  {
    name: "data is not converted",
    given: { default: { const: 1, nullable: true } },
    want: { default: { const: 1, nullable: true } },
  },
  {
    name: "a limit onto a reference",
    base: text,
    given: { maxLength: 3 },
    want30: { allOf: [text], maxLength: 3 },
    want31: { ...text, maxLength: 3 },
  },
  {
    name: "keywords beside a new reference",
    given: { ...text, title: "T" },
    want30: { allOf: [text], title: "T" },
    want31: { ...text, title: "T" },
  },
  {
    name: "nullable onto a reference",
    base: text,
    given: { nullable: true, title: "T" },
    want30: { anyOf: [text, NULL_30], title: "T" },
    want31: { anyOf: [text, NULL_31], title: "T" },
  },
  {
    name: "nullable onto a reference with keywords",
    base30: { allOf: [text], title: "T" },
    base31: { ...text, title: "T" },
    given: { nullable: true },
    want30: { anyOf: [text, NULL_30], title: "T" },
    want31: { anyOf: [text, NULL_31], title: "T" },
  },
  {
    name: "the usual 3.0 spelling of a nullable reference",
    given: { allOf: [text], nullable: true },
    want30: { anyOf: [text, NULL_30] },
    want31: { anyOf: [text, NULL_31] },
  },
  {
    name: "the 3.1 spelling, onto that reference",
    base: text,
    given: { anyOf: [text, NULL_31] },
    want30: { anyOf: [text, NULL_30] },
    want31: { anyOf: [text, NULL_31] },
  },
  {
    name: "a nullable reference made plain",
    base30: { anyOf: [text, NULL_30] },
    base31: { anyOf: [text, NULL_31] },
    given: { nullable: false },
    want: text,
  },
  {
    name: "another target for a nullable reference",
    base30: { anyOf: [text, NULL_30] },
    base31: { anyOf: [text, NULL_31] },
    given: other,
    want30: { anyOf: [other, NULL_30] },
    want31: { anyOf: [other, NULL_31] },
  },
  {
    name: "a reference in place of a schema keeps its description",
    base: { type: "integer", description: "D" },
    given: text,
    want30: { allOf: [text], description: "D" },
    want31: { ...text, description: "D" },
  },
  {
    name: "another type replaces the schema",
    base: { ...string, maxLength: 3 },
    given: { type: "integer" },
    want: { type: "integer" },
    codes: ["overlay-type-conflict"],
  },
  {
    name: "another type than a reference's",
    base: text,
    given: { type: "integer" },
    want: { type: "integer" },
    codes: ["overlay-type-conflict"],
  },
  {
    name: "a type that no branch has",
    base: { oneOf: [text, other] },
    given: { type: "object" },
    want: { type: "object" },
    codes: ["overlay-type-conflict"],
  },
];

describe.each([
  ["3.0.3", "30"],
  ["3.1.0", "31"],
])("OpenAPI %s", (openapi, suffix) => {
  test.each(ROWS)("$name", async (row) => {
    const schema = row[`base${suffix}`] ?? row.base;
    const base = { openapi, ...withSchemas({ text: string, other: string, ...(schema && { a: schema }) }) };
    const fragment = withSchemas({ a: row.given });
    for (const overlays of [[fragment], [fragment, fragment]]) {
      const { root, findings } = await merged(base, overlays);
      expect(root.components.schemas).toEqual({
        text: string,
        other: string,
        a: row[`want${suffix}`] ?? row.want,
      });
      expect(findings.map(({ code }) => code)).toEqual(row.codes ?? []);
    }
  });
});
