import { oas } from "@stoplight/spectral-rulesets";
import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonBody, lint, lintWithStock } from "./support.js";

const RUNS = Number(process.env.RUNS ?? 10);
const of = fc.constantFrom;
const fieldsOf = (value) => fc.dictionary(of("a", "b", "c"), value, { noNullPrototype: true, maxKeys: 3 });

const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    of<unknown>(null, 1, 5, "a", "long"),
    fieldsOf(tie("value")),
    fc.array(tie("value"), { maxLength: 2 }),
  ),
}));

const { schema: schemas } = fc.letrec((tie) => {
  const branches = fc.array(tie("schema"), { minLength: 1, maxLength: 3 });
  const record = fc.record(
    {
      properties: fieldsOf(tie("schema")),
      required: of(["a"], ["b", "c"]),
      additionalProperties: fc.oneof(fc.constant(false), tie("schema")),
    },
    { requiredKeys: ["properties"] },
  );
  return {
    schema: fc.oneof(
      { maxDepth: 3 },
      of<object>(
        {},
        { type: "integer", maximum: 2 },
        { type: "string", maxLength: 1, nullable: true },
        { type: "object" },
        { enum: ["a", 1] },
        // Ajv cannot compile this one.
        { nullable: true },
      ),
      { arbitrary: record, weight: 4 },
      ...["items", "not"].map((keyword) => fc.record({ [keyword]: tie("schema") })),
      ...["allOf", "anyOf", "oneOf"].map((keyword) => fc.record({ [keyword]: branches })),
    ),
  };
});

test.each(["3.0.3", "3.1.0"])(
  "in %s, a wrong example gets the message and place that Spectral gives it",
  async (openapi) => {
    const code = "oas3-valid-media-example";
    const told = (findings: readonly any[]) =>
      findings
        .filter((found) => found.code === code)
        .map(({ path, message }) => `${path.join("/")} ${message}`)
        .sort();
    let count = 0;
    for (let seed = 1; seed <= RUNS; seed++) {
      const cases = fc.sample(fc.tuple(schemas, values, values), { seed, numRuns: 20 });
      const responses = cases.map(([schema, one, two], at) => [
        200 + at,
        {
          description: "Done.",
          ...jsonBody(schema as object, { examples: { one: { value: one }, two: { value: two } } }),
        },
      ]);
      const paths = { "/a": { get: { responses: Object.fromEntries(responses) } } };
      const spec = JSON.parse(JSON.stringify({ openapi, info: { title: "a", version: "1" }, paths }));
      const stock = told(await lintWithStock(spec, { extends: [[oas, "off"]], rules: { [code]: true } }));
      expect(told(await lint(spec)), `seed ${seed}`).toEqual(stock);
      count += stock.length;
    }
    expect(count).toBeGreaterThan(5 * RUNS);
  },
);
