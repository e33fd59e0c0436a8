// The exactness test seldom draws branches that overlap, so this one draws little else, and tries every set of fields.
import fc from "fast-check";
import { expect, test } from "vitest";
import { SchemaChecker } from "../../src/schema/checker.js";
import { compile, reshaped, VERSIONS } from "../support/compile.js";

const RUNS = Number(process.env.RUNS ?? 60);
const FIELDS = [..."abcde"];

/** Each of the fields once, in groups and inline choices. */
function members(fields: string[], depth: number): fc.Arbitrary<string> {
  if (fields.length === 1) return fc.constantFrom(fields[0]!, fields[0]!, `[ ${fields[0]} ]`);
  return fc
    .integer({ min: 1, max: fields.length - 1 })
    .chain((cut) =>
      fc
        .tuple(
          members(fields.slice(0, cut), depth + 1),
          members(fields.slice(cut), depth + 1),
          fc.nat(2 + 2 * depth),
        )
        .map(
          ([left, right, form]) =>
            [`[ ${left} + ${right} ]`, `( ${left} | ${right} )`][form] ?? `${left} + ${right}`,
        ),
    );
}

const record = fc
  .shuffledSubarray(FIELDS, { minLength: 1, maxLength: 4 })
  .chain((fields) => members(fields, 0));
const dictionary = fc
  .tuple(
    fc.array(record, { minLength: 2, maxLength: 3 }),
    record,
    fc.constantFrom("", " | null", " | string"),
    fc.boolean(),
  )
  .map(
    ([
      branches,
      named,
      other,
      excludes,
    ]) => `choice = ${branches.join(" | ")} | named${other} ; named = id: 1 + ${named} ;
      ${FIELDS.map((name) => `${name} = integer ;`).join(" ")}
      ${excludes ? "(* @mutual_exclusion a, b\n@end_mutual_exclusion *)" : ""}`,
  );

const SETS = [...FIELDS, "id"].reduce<object[]>(
  (sets, name) => sets.flatMap((set) => [set, { ...set, [name]: 1 }]),
  [{}],
);
const VALUES: any[] = [null, "text", 1, ...SETS, ...SETS.map((set) => ({ ...set, a: "text" }))];

test("reshaping changes no verdict", { timeout: 0 }, async () => {
  let merged = 0;
  const property = fc.asyncProperty(
    dictionary,
    fc.constantFrom(...VERSIONS),
    fc.boolean(),
    async (text, version, closed) => {
      const result = await compile(text, { version, closed });
      fc.pre(result.root !== undefined);
      const written = reshaped(result);
      if (written.components.schemas.choice.properties) merged += 1;
      const [before, after] = [result.root, written].map((root) => {
        const checker = new SchemaChecker(root, "request");
        return ["choice", "named"].map((rule) =>
          VALUES.filter((value) => checker.accepts(["components", "schemas", rule], value)),
        );
      });
      expect(after).toEqual(before);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: RUNS });
  expect(merged).toBeGreaterThan(RUNS / 20);
});
