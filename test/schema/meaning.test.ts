// Checking, sampling, `validate`, `diff` and lint share one meaning of discriminators, directions and keywords.
import { describe, expect, test } from "vitest";
import { SchemaChecker } from "../../src/schema/checker.js";
import { schemaAt } from "../../src/schema/parts.js";
import { Sampler } from "../../src/schema/sampling/sampler.js";
import { lint } from "../lint/support.js";
import { OK, ref } from "../overlay/support.js";
import { scratch } from "../support/scratch.js";

const text = { type: "string" };
const record = (properties: object, more: object = {}) => ({
  type: "object",
  properties,
  required: Object.keys(properties),
  ...more,
});
const rootOf = (schemas: object): any => ({
  openapi: "3.1.0",
  info: { title: "T", version: "1" },
  components: { schemas },
});
const at = (name: string) => ["components", "schemas", name];

describe.each([
  { name: "a choice", mapping: undefined, isChoice: true, cat: "Cat" },
  { name: "a choice with a mapping", mapping: { c: "Cat", d: ref("Dog").$ref }, isChoice: true, cat: "c" },
  { name: "a parent", mapping: undefined, isChoice: false, cat: "Cat" },
  { name: "a parent with a mapping", mapping: { c: ref("Cat").$ref }, isChoice: false, cat: "c" },
])("the discriminator of $name", ({ mapping, isChoice, cat }) => {
  const discriminator = { propertyName: "kind", mapping };
  const subtype = (fields: object) =>
    isChoice ? record({ kind: text, ...fields }) : { allOf: [ref("Pet"), record(fields)] };
  const schemas = (lives: object = { type: "integer" }) => ({
    Pet: isChoice
      ? { oneOf: [ref("Cat"), ref("Dog")], discriminator }
      : record({ kind: text }, { discriminator }),
    Cat: subtype({ lives }),
    Dog: subtype({ bark: text }),
  });
  const root = rootOf(schemas());

  test("selects the subtype that a value must meet", () => {
    const given = [
      { kind: cat, lives: 9 },
      { kind: cat, bark: "a" },
      { kind: "Fish", lives: 9 },
    ];
    expect(given.map((value) => new SchemaChecker(root).accepts(at("Pet"), value))).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("gives a sample its tag", () => {
    const schema = schemaAt({ node: root, path: [] }, ...at("Pet"));
    expect(new Sampler(root, "request").valueFor(schema)).toEqual({ kind: cat, lives: 1 });
  });

  test("leads validate and diff to the subtype", async () => {
    const paths = {
      "/a": { post: { requestBody: { content: { "application/json": { schema: ref("Pet") } } }, ...OK } },
    };
    const { run } = scratch({
      "api.ebnf": "a = string ;",
      "old.json": JSON.stringify({ ...root, paths }),
      "new.json": JSON.stringify({ ...rootOf(schemas(text)), paths }),
      "cat.json": JSON.stringify({ kind: cat, lives: "nine" }),
      "fish.json": JSON.stringify({ kind: "Fish", lives: 9 }),
    });
    const { stdout } = await run(
      "validate --dictionary api.ebnf --overlay old.json Pet cat.json fish.json -f json",
    );
    expect(JSON.parse(stdout).map(({ message }) => message)).toEqual([
      expect.stringContaining('`lives` is "nine", but must be an integer'),
      expect.stringMatching(new RegExp(`\`kind\` is "Fish", but must be .*"${cat}"`)),
    ]);
    expect((await run("diff old.json new.json")).exitCode).toBe(1);
  });
});

const id = { type: "integer", readOnly: true };
const properties = { id, name: text, size: text };
test.each([
  {
    name: "a branch",
    schema: { properties, oneOf: [{ required: ["id", "size"] }, { required: ["name"] }] },
    given: { size: "a" },
  },
  {
    name: "another branch",
    schema: { properties, oneOf: [{ required: ["id"] }, { required: ["name"] }] },
    given: { name: "a" },
  },
  { name: "an allOf", schema: { allOf: [{ properties }, { required: ["id"] }] }, given: {} },
  {
    name: "dependentRequired",
    schema: { properties, dependentRequired: { name: ["id"] } },
    given: { name: "a" },
  },
  {
    name: "a not",
    schema: { properties, not: { required: ["name"], not: { required: ["id"] } } },
    given: { name: "a" },
  },
])("a request need not hold a readOnly field that $name asks for", ({ schema, given }) => {
  const checker = new SchemaChecker(rootOf({ A: schema }), "request");
  expect([given, { ...given, name: 1, size: 1 }].map((value) => checker.accepts(at("A"), value))).toEqual([
    true,
    false,
  ]);
});

test.each([
  { given: { name: "Zoë", price: 19.99, size: "a" }, want: [] },
  { given: { name: "Zoë", price: 19.99, size: 1 }, want: ["size"] },
  { given: { name: "Zoë1", price: 19.99, size: "a" }, want: ["name"] },
  { given: { name: "Zoë", price: 19.995, size: "a" }, want: ["price"] },
])("lint finds $want wrong in the example $given", async ({ given, want }) => {
  const fields = {
    name: { ...text, pattern: "^\\p{L}+$" },
    price: { type: "number", multipleOf: 0.01 },
    size: text,
  };
  // `dependentRequired` is beyond the quick validator, so Spectral's own function is asked.
  const found = await lint(
    rootOf({ A: record(fields, { dependentRequired: { name: ["size"] }, example: given }) }),
  );
  expect(
    found.filter(({ code }) => code === "oas3-valid-schema-example").map(({ path }) => path.at(-1)),
  ).toEqual(want);
});
