import addFormats from "ajv-formats";
import fc from "fast-check";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { SchemaChecker } from "../../src/schema/checker.js";

const RUNS = Number(process.env.RUNS ?? 400);
const of = fc.constantFrom;
const count = of(0, 1, 2);
const scalar = of<unknown>(null, true, 0, 1, 2, 1.5, 19.99, 2 ** 31, "", "a", "ab", "é", "😀", "2030-01-15");
const values = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 2 },
    scalar,
    fc.array(tie("any"), { maxLength: 3 }),
    fc.dictionary(of("a", "b", "c"), tie("any"), { noNullPrototype: true }),
  ),
})).any;

const schemas = fc.letrec((tie) => {
  const some = fc.array(tie("schema"), { minLength: 1, maxLength: 2 });
  const pairs = (keywords: Record<string, fc.Arbitrary<unknown>>) =>
    fc
      .array(
        fc.oneof(...Object.entries(keywords).map(([key, argument]) => fc.tuple(fc.constant(key), argument))),
        { maxLength: 3 },
      )
      .map(Object.fromEntries);
  const own = {
    type: of<unknown>("string", "integer", "number", "object", "array", ["string", "null"]),
    enum: fc.uniqueArray(scalar, { minLength: 1, maxLength: 4 }),
    const: scalar,
    ...Object.fromEntries(
      ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"].map((key) => [key, count]),
    ),
    ...Object.fromEntries(
      ["Length", "Items", "Properties"].flatMap((noun) => [
        [`min${noun}`, count],
        [`max${noun}`, count],
      ]),
    ),
    multipleOf: of(2, 0.5, 0.01),
    pattern: of("^\\p{L}+$", "^.$", "b"),
    format: of("date", "int32", "unknown"),
    uniqueItems: fc.boolean(),
    required: of(["a"], ["a", "b"]),
  };
  const applicators = {
    properties: fc.dictionary(of("a", "b"), tie("schema"), { noNullPrototype: true }),
    additionalProperties: fc.oneof(fc.constant(false), tie("schema")),
    items: tie("schema"),
    not: tie("schema"),
    allOf: some,
    anyOf: some,
    oneOf: some,
    ...Object.fromEntries(
      ["if", "then", "else", "propertyNames", "contains"].map((key) => [key, tie("schema")]),
    ),
    prefixItems: some,
    maxContains: count,
    patternProperties: fc.dictionary(of("^a", "[bc]"), tie("schema"), { noNullPrototype: true }),
    dependentSchemas: fc.dictionary(of("a"), tie("schema"), { noNullPrototype: true }),
    dependentRequired: of({ a: ["b"] }),
  };
  return {
    schema: fc.oneof({ maxDepth: 2 }, pairs(own), pairs({ ...own, ...applicators }), pairs(applicators)),
  };
}).schema;

test("the checker, which is lint's quick validator too, gives Ajv's verdicts", { timeout: 0 }, () => {
  // In decimal, and with Unicode patterns, as every stage reads them.
  const ajv = addFormats(
    new Ajv2020({ strict: false, logger: false, multipleOfPrecision: 4, validateSchema: false }),
  );
  const tally = { true: 0, false: 0 };
  const property = fc.property(
    schemas,
    fc.array(values, { minLength: 15, maxLength: 15 }),
    (schema: any, given: any[]) => {
      const checker = new SchemaChecker({ openapi: "3.1.0", schema });
      const validate = ajv.compile(schema);
      for (const value of given) {
        // Two faults of Ajv: an empty list may pass `contains`, and `patternProperties` may throw.
        if (JSON.stringify(schema).includes('"contains"') && JSON.stringify(value).includes("[]")) continue;
        try {
          tally[String(validate(value))] += 1;
        } catch {
          continue;
        }
        expect(checker.accepts(["schema"], value), JSON.stringify(value)).toBe(validate(value));
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: RUNS });
  expect(Math.min(tally.true, tally.false)).toBeGreaterThan(RUNS);
});
