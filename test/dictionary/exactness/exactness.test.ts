import fc from "fast-check";
import { expect, test } from "vitest";
import { valueAt } from "../../../src/json/pointer.js";
import { SchemaChecker } from "../../../src/schema/checker.js";
import { seededIntegers } from "../../../src/schema/sampling/random.js";
import { OPENAPI_3 } from "../../../src/spec/version.js";
import { compile, exampleValues, onlyBodyPath, reshaped } from "../../support/compile.js";
import { CONSTRAINT_KEYS } from "./constraints.js";
import { randomness, writeDictionary } from "./dictionaries.js";
import { Interpreter } from "./interpreter.js";
import { Judge } from "./judge.js";
import { valuesFor } from "./values.js";

const RUNS = Number(process.env.RUNS ?? 150);
const SEED = Number(process.env.SEED ?? 1);

// The generator may write a rule that needs or lists itself, or spread a field in twice.
const REFUSED = ["endless-rule", "list-of-itself", "duplicate-field"];
const FORMS = [
  " map<",
  "...map<",

  "partial<",
  " - ",
  " g<",
  "bare_oneof",
  "+ body",
  " patch<",
  "any_of",
  "one_of",
  "all_of",
  "t1 ; (* @discriminator",
  "] ; (* @discriminator",
];

/** A message has no component, nor has an alias with `language: 2`, so the body is judged as one. */
function withBodies(root) {
  const rules = Object.keys(root.paths).map((path) => path.slice(1));
  const bodies = rules.map((rule) => [rule, valueAt(root, [...onlyBodyPath(root, `/${rule}`), "schema"])]);
  return { ...root, components: { schemas: { ...Object.fromEntries(bodies), ...root.components.schemas } } };
}

test("Ajv on the schema agrees with the interpreter, and accepts every example", { timeout: 0 }, async () => {
  const tally = { dictionaries: 0, accepted: 0, refused: 0, open: 0, examples: 0 };
  const keysTried = new Set<string>();
  const formsTried = new Set<string>();
  const judge = new Judge();
  const property = fc.asyncProperty(
    randomness.map((start) => writeDictionary(start())),
    fc.constantFrom(false, false, false, true),
    fc.constantFrom(1, 2),
    async (text, closed, language) => {
      const results = await Promise.all(
        OPENAPI_3.map((version) => compile(text, { version, closed, language })),
      );
      const codes = results[0]!.findings.map(({ code }) => code);
      fc.pre(!codes.some((code) => REFUSED.includes(code)));
      // It may also make a child of a closed record, or a `one_of` that accepts few values or none.
      fc.pre(!results[0]!.findings.some(({ message }) => /closed.*`allOf`/.test(message)));
      const mayLackExamples =
        text.includes("one_of") || /\w: integer \] ; \(\* @structural all_of/.test(text);
      expect(
        results[0]!.findings.filter(({ severity }) => severity === "error").map(({ message }) => message),
        text,
      ).toEqual([]);
      if (!mayLackExamples) expect(codes, text).not.toContain("no-example");
      tally.dictionaries += 1;
      for (const form of FORMS) if (text.includes(form)) formsTried.add(form);
      for (const [key] of text.matchAll(/\w\w+(?==)/g)) keysTried.add(key);

      const interpreter = new Interpreter(text, closed);
      const verdictsOn = judge.of(
        [...results.map(({ root }) => root), ...results.map(reshaped)].map(withBodies),
      );
      // A request leaves out `readOnly` fields, required or not, which Ajv has no rule for. So Ajv judges the
      // examples that are made without that flag, and the checker, which knows directions, the real ones.
      const { root } = results[0]!;
      const unflagged = text.replaceAll("readOnly=true", "readOnly=false");
      const whole = unflagged === text ? root : (await compile(unflagged, { closed, language })).root;
      const checkers = results.map((result) => new SchemaChecker(result.root, "request"));
      const next = seededIntegers(text);
      for (const rule of interpreter.rules.keys()) {
        for (const value of valuesFor(interpreter, rule, (below) => next(0, below - 1), 30)) {
          const want = interpreter.accepts(rule, value);
          tally[want === undefined ? "open" : want ? "accepted" : "refused"] += 1;
          const got = verdictsOn(rule, value);
          if (got.every((verdict) => verdict === (want ?? got[0]))) continue;
          expect.fail(`${rule} on ${JSON.stringify(value)}: want ${want}, got ${got}\n${text}`);
        }
        const body = onlyBodyPath(root, `/${rule}`);
        for (const checker of whole === root ? [] : checkers) {
          for (const value of exampleValues(valueAt(checker.root, body)))
            if (!checker.accepts([...body, "schema"], value))
              expect.fail(`request ${JSON.stringify(value)} of ${rule} is refused\n${text}`);
        }
        // Without the flag, a patch has other fields.
        if (whole !== root && text.includes("patch<")) continue;
        const examples = exampleValues(valueAt(whole, body));
        if (!mayLackExamples) expect(examples.length).toBeGreaterThan(0);
        tally.examples += examples.length;
        for (const value of examples) {
          const verdicts = [interpreter.accepts(rule, value), ...verdictsOn(rule, value)];
          if (!verdicts.every(Boolean))
            expect.fail(`example ${JSON.stringify(value)} of ${rule}: ${verdicts}\n${text}`);
        }
      }
      // Whether one text can meet two patterns or formats is left open, and so gets no warning.
      const hasTwoShapes = new Set(text.match(/\b(pattern|format)=[^\s,]+/g)).size > 1;
      if (interpreter.sawAmbiguity && !hasTwoShapes) expect(codes, text).toContain("ambiguous-choice");
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  if (process.env.RUNS) console.log(tally);
  expect([...keysTried].sort()).toEqual(CONSTRAINT_KEYS.toSorted());
  expect([...formsTried].sort()).toEqual(FORMS.toSorted());
  // Both verdicts must be common, or agreement would mean little.
  expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(5 * tally.open);
});
