// `patch<r>` against a library that applies merge patches.
import fc from "fast-check";
import mergePatch from "json-merge-patch";
import { expect, test } from "vitest";
import { seededIntegers } from "../../../src/schema/sampling/random.js";
import { OPENAPI_3 } from "../../../src/spec/version.js";
import { compile, reshaped, validator } from "../../support/compile.js";
import { Interpreter } from "./interpreter.js";
import { valuesFor } from "./values.js";

const RUNS = Number(process.env.RUNS ?? 40);

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const applied = (value, patch) => mergePatch.apply(structuredClone(value), structuredClone(patch));

/** The manual's first exception: the patch gives an object where the value has none. */
const startsRecord = (value, patch) =>
  Object.keys(patch).some(
    (key) => isObject(patch[key]) && (!isObject(value[key]) || startsRecord(value[key], patch[key])),
  );

const VALUES = [
  "string",
  "small",
  "( string | null )",
  '( "x" | "y" )',
  "{ inner }",
  "1{ small }2",
  "map<small>",
  "object",
];
const record = (types: string[]) =>
  fc
    .array(fc.tuple(fc.constantFrom(...types), fc.boolean()), { minLength: 1, maxLength: 4 })
    .map((fields) =>
      fields
        .map(([type, isOptional], at) =>
          isOptional ? `[ ${"abcd"[at]}: ${type} ]` : `${"abcd"[at]}: ${type}`,
        )
        .join(" + "),
    );

async function schemasOf(text: string, options = {}) {
  const accepts = validator(reshaped(await compile(text, options)));
  return (rule: string) => (value) => accepts(["components", "schemas", rule], value);
}

test("an accepted patch, applied to a valid value, gives a valid value", { timeout: 0 }, async () => {
  let tried = 0;
  const property = fc.asyncProperty(
    record([...VALUES, "inner", "inner", "( inner | null )", "map<inner>", "( a: small + [ b: inner ] )"]),
    record(VALUES),
    fc.constantFrom(...OPENAPI_3),
    fc.boolean(),
    async (outer, inner, version, closed) => {
      const text = `p = patch<r> ;\nr = ${outer} + [ r ] ;\ninner = ${inner} ;\nsmall = integer ; (* @constraint maximum=3, default=1 *)`;
      const takes = await schemasOf(text, { version, closed });
      const next = seededIntegers(text);
      const drawn = (rule) =>
        valuesFor(new Interpreter(text), rule, (below) => next(0, below - 1), 30).filter(takes(rule));
      const values = drawn("r");
      for (const patch of drawn("p")) {
        for (const value of values.filter((one) => !startsRecord(one, patch))) {
          tried += 1;
          if (!takes("r")(applied(value, patch))) expect.fail(`${JSON.stringify([value, patch])}\n${text}`);
        }
      }
      // The other way round, the patch that leads from one valid value to another is accepted.
      for (const [from, to] of values.slice(1).map((value, at) => [values[at], value])) {
        const patch = mergePatch.generate(from, to) ?? {};
        if (takes("r")(applied(from, patch)) && !takes("p")(patch))
          expect.fail(`${JSON.stringify([from, patch])}\n${text}`);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
  if (process.env.RUNS) console.log({ tried });
  expect(tried).toBeGreaterThan(50 * RUNS);
});

test.each([
  ["[ a: ( b: string + c: string ) ]", {}, { a: { b: "x" } }],
  ["[ b: integer + c: integer ]", {}, { b: 1 }],
  ["a: m ; m = map<string> ; (* @constraint minProperties=1 *) x = 1", { a: { k: "x" } }, { a: { k: null } }],
  ["b: any", { b: 1 }, { b: null }],
  ["id + [ a: 1 ] ; id = integer ; (* @constraint readOnly=true *) x = 1", { id: 1 }, { id: "x" }],
])("the manual names the exception of `%s`", async (body, value, patch) => {
  const takes = await schemasOf(`p = patch<r> ; r = ${body.replaceAll(/(;|\*\)) (?=\w+ =)/g, "$1\n")} ;`);
  expect([takes("r")(value), takes("p")(patch), takes("r")(applied(value, patch))]).toEqual([
    true,
    true,
    false,
  ]);
});

test.each([
  ["p = patch<pet> ;", (patch) => patch],
  ["p = patch<owner> ;\nowner = pet + [ n: string ] ;", (patch) => ({ pet: patch })],
  ["p = ...patch<pet> + [ n: string ] ;", (patch) => patch],
])("a patch of a parent has its children's fields: %j", async (rule, within) => {
  const takes = await schemasOf(`${rule}
pet    = kind: string + name: string ;         (* @discriminator kind *)
cat    = ...pet + lives: integer ; (* @structural all_of *)
kitten = ...cat + [ weeks: integer ] ;         (* @structural all_of *)`);
  const patches = [
    { lives: 3 },
    { lives: null },
    { weeks: 1 },
    { lives: "x" },
    { weeks: "x" },
    { name: null },
  ];
  expect(patches.map((patch) => takes("p")(within(patch)))).toEqual([true, true, true, false, false, false]);
});
