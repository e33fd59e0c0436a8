import fc from "fast-check";
import { expect, test } from "vitest";
import { seededIntegers } from "../../src/schema/sampling/random.js";
import { OPENAPI_3 } from "../../src/spec/version.js";
import { randomness, writeDictionary } from "../dictionary/exactness/dictionaries.js";
import { Interpreter } from "../dictionary/exactness/interpreter.js";
import { Judge } from "../dictionary/exactness/judge.js";
import { valuesFor } from "../dictionary/exactness/values.js";
import { compile, reshaped } from "../support/compile.js";
import { buildOf, importOf } from "./imported.js";

const RUNS = Number(process.env.RUNS ?? 12);
const SEED = Number(process.env.SEED ?? 1);

/** Cases that few random dictionaries reach. */
const RARE = [
  // The compiler opens `r4` into its branches, so one record stands in the spec twice.
  `r0 = ( [ ( c: string ) | ( c: r4 + d: 1 ) | ( c: boolean ) ] + ...map<number> ) | r4 ;
r4 = boolean | ( [ a: 1 ] + [ c: 1 ] ) ;`,
  // The overlay restates `r2`, after which it is no longer plain that `r2` and `1` cannot overlap.
  `r0 = ( ( [ e: r2 ] + b: integer ) | ( e: 1 + b: 1 ) ) + [ f: 1 ] ;
r2 = ( c: 1 + ( ( a: 1 + e: 1 ) | ( [ r2 ] + a: integer + e: 2 ) ) ) | ( b: 2 ) | null ;`,
];

test("the import of a random dictionary's spec gives that spec's verdicts", { timeout: 0 }, async () => {
  const judge = new Judge();
  const verdictsSeen = new Set<boolean | undefined>();
  const property = fc.asyncProperty(
    randomness.map((start) => writeDictionary(start())),
    fc.constantFrom(...OPENAPI_3),
    async (text, version) => {
      const result = await compile(text, { version });
      fc.pre(result.root !== undefined);
      const spec = reshaped(result);
      // `diff` cannot judge every `oneOf` whose parts have moved, and says so. Ajv can.
      const { files, differences, changes } = await importOf(spec);
      expect([differences, changes.filter(({ code }) => code !== "unjudged-change")]).toEqual([[], []]);
      const verdictsOn = judge.of([spec, (await buildOf(files)).built]);
      const interpreter = new Interpreter(text, false);
      const next = seededIntegers(text);
      for (const rule of [...interpreter.rules.keys()].filter((name) => name in spec.components.schemas)) {
        for (const value of valuesFor(interpreter, rule, (below) => next(0, below - 1), 30)) {
          const [want, got] = verdictsOn(rule, value);
          expect(got, `${rule} on ${JSON.stringify(value)}`).toBe(want);
          verdictsSeen.add(want);
        }
      }
    },
  );
  const examples = RARE.map((text): [string, "3.0"] => [text, "3.0"]);
  await fc.assert(property, { numRuns: RUNS + RARE.length, examples, seed: SEED, endOnFailure: true });
  expect(verdictsSeen).toEqual(new Set([true, false]));
});
