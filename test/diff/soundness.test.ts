import fc from "fast-check";
import { expect, test } from "vitest";
import { diffSpecs } from "../../src/diff/diff.js";
import { hasError } from "../../src/findings/finding.js";
import { beforeAndAfter } from "./support/draws.js";
import { generateFamily } from "./support/families.js";
import { generateDictionary, generateSchemas } from "./support/generate.js";
import { generateOperation, harmDone } from "./support/operations.js";
import { changesBetween, compiled, specOf, specWith } from "./support/specs.js";
import { oracleFor } from "./support/values.js";

const RUNS = Number(process.env.RUNS ?? 100);
const VALUES = 80;
const CASES = fc.tuple(fc.noBias(fc.nat()), fc.array(fc.nat(), { minLength: 1, maxLength: 2 }));

/** Checks one change in both directions, and counts the verdicts. */
function judge() {
  const tally = { changes: 0, safe: 0, valuesTried: 0, failed: 0, shownToBreak: 0 };
  /** `meanings` say the same without discriminators, which Ajv does not read as OpenAPI does. */
  const check = (before, after, seed: number, shown: string, meanings = [before, after]) => {
    expect(changesBetween(specWith(after), specWith(after)), shown).toEqual([]);
    if (JSON.stringify(before) === JSON.stringify(after)) return;
    const [old, now] = meanings.map((schemas) => oracleFor({ components: { schemas } }));
    for (const [role, sender, taker] of [
      ["request", old, now],
      ["response", now, old],
    ] as const) {
      const findings = diffSpecs(specWith(before, role), specWith(after, role));
      const values = sender.values(seed, VALUES);
      const refused = values.filter((value) => !taker.accepts(value));
      tally.changes++;
      if (hasError(findings)) {
        tally.failed++;
        tally.shownToBreak += Number(refused.length > 0);
      } else {
        expect(refused.slice(0, 1), `This change to a ${role} was called safe:\n${shown}`).toEqual([]);
        tally.safe++;
        tally.valuesTried += values.length;
      }
    }
  };
  const expectSubstance = (leastShownToBreak: number) => {
    if (process.env.RUNS) console.info(tally);
    expect(tally.safe / tally.changes).toBeGreaterThan(0.15);
    expect(tally.valuesTried / tally.safe).toBeGreaterThan(VALUES / 2);
    expect(tally.shownToBreak / tally.failed).toBeGreaterThan(leastShownToBreak);
  };
  return { check, expectSubstance };
}

test("a change to a schema that is called safe refuses no value that was sent before", { timeout: 0 }, () => {
  const { check, expectSubstance } = judge();
  fc.assert(
    fc.property(CASES, ([seed, edits]) => {
      const [before, after] = beforeAndAfter(generateSchemas, seed, edits);
      check(before, after, seed, `${JSON.stringify(before)}\n${JSON.stringify(after)}`);
    }),
    { seed: 7, numRuns: RUNS, endOnFailure: true },
  );
  expectSubstance(0.4);
});

test("nor does a change to a discriminator or its subtypes", { timeout: 0 }, () => {
  const { check, expectSubstance } = judge();
  fc.assert(
    fc.property(CASES, ([seed, edits]) => {
      const [old, now] = beforeAndAfter(generateFamily, seed, edits);
      const shown = `${JSON.stringify(old.written)}\n${JSON.stringify(now.written)}`;
      check(old.written, now.written, seed, shown, [old.meaning, now.meaning]);
    }),
    { seed: 7, numRuns: RUNS, endOnFailure: true },
  );
  expectSubstance(0.6);
});

test("nor does an edit to a dictionary, whatever its OpenAPI version and forms", { timeout: 0 }, async () => {
  const { check, expectSubstance } = judge();
  await fc.assert(
    fc.asyncProperty(CASES, async ([seed, edits]) => {
      const texts = beforeAndAfter(generateDictionary, seed, edits);
      const [old, now, old30, plain] = await Promise.all([
        compiled(texts[0]),
        compiled(texts[1]),
        compiled(texts[0], "3.0"),
        compiled(texts[0], "3.0", "plain"),
      ]);
      fc.pre(Boolean(old && now));
      const shown = texts.join("\n--- became ---\n");
      check(old!.root.components!["schemas"], now!.root.components!["schemas"], seed, shown);
      expect(hasError(diffSpecs(old30!, now!)), shown).toBe(hasError(diffSpecs(old!, now!)));
      // Where a choice repeats a branch, another form may pair the copies otherwise, which gives safe notes.
      const harms = [plain, old30].flatMap((each) => [
        ...changesBetween(each, old),
        ...changesBetween(old, each),
      ]);
      expect(
        harms.filter((change) => !change.startsWith("safe")),
        shown,
      ).toEqual([]);
    }),
    { seed: 7, numRuns: RUNS, endOnFailure: true },
  );
  expectSubstance(0.7);
});

test("a change to an operation that harms a client is told, as badly as it does", { timeout: 0 }, () => {
  const tally = { harmless: 0, passed: 0, harmful: 0 };
  fc.assert(
    fc.property(CASES, ([seed, edits]) => {
      const [old, now] = beforeAndAfter(generateOperation, seed, edits);
      const shown = `${JSON.stringify(old.root)}\n${JSON.stringify(now.root)}`;
      expect(changesBetween(specOf(now.root), specOf(now.root)), shown).toEqual([]);
      const findings = diffSpecs(specOf(old.root), specOf(now.root));
      const harm = harmDone(old, now);
      if (harm)
        expect(
          findings.map(({ severity }) => severity),
          shown,
        ).toContain(harm);
      tally[harm ? "harmful" : "harmless"]++;
      tally.passed += Number(!hasError(findings) && !harm);
    }),
    { seed: 7, numRuns: RUNS * 3, endOnFailure: true },
  );
  if (process.env.RUNS) console.info(tally);
  expect(tally.harmful).toBeGreaterThan(RUNS / 2);
  expect(tally.passed / tally.harmless).toBeGreaterThan(0.6);
});
