import fc from "fast-check";
import { expect, test } from "vitest";
import { isCannotRun } from "../../../src/findings/cannot-run.js";
import { namedError, type Fault } from "../support/postman-api.js";
import { PATHS, pushing, shop } from "../support/pushing.js";
import { OK } from "../support/specs.js";

const error = (status: number) => namedError(status, "serverError", "It broke.");
const UNCERTAIN = [
  error(500),
  error(503),
  error(504),
  "reset",
  "silence",
  { status: 200, body: "<html>" },
] as const;
/** Says that the write was stored. */
const LIE = { status: 200, body: { collection: { id: "1", uid: "77-1" } } };

const fault: fc.Arbitrary<Omit<Fault, "on"> | undefined> = fc.oneof(
  { weight: 6, arbitrary: fc.constant(undefined) },
  { weight: 2, arbitrary: fc.record({ answer: fc.constantFrom(...UNCERTAIN), applied: fc.boolean() }) },
  { weight: 2, arbitrary: fc.record({ answer: fc.constantFrom(...UNCERTAIN), lateBy: fc.nat(8) }) },
  { weight: 1, arbitrary: fc.record({ answer: fc.constantFrom(error(409), error(429), LIE) }) },
);

const noted = { ...PATHS, "/health": { get: { ...OK, description: "A note." } } };
const VERSIONS = [
  shop(),
  shop(noted),
  shop({ ...PATHS, "/health": { get: OK } }),
  shop(noted, "https://two.example.com"),
];

/** Written apart from the push's own comparison. */
const essence = ({ info, item, variable }) =>
  JSON.parse(
    JSON.stringify([info.description, item, variable.slice(0, -1)], (key, value) =>
      /^u?id$/.test(key) ? undefined : value,
    ),
  );

test("whatever fails at whichever call, a success is true and there is never a second collection", async () => {
  const { api, push } = await pushing();
  const seen = new Set<string>();
  const version = fc.constantFrom(...VERSIONS);
  const faults = fc.array(fault, { minLength: 12, maxLength: 12 });
  const holds = fc.asyncProperty(
    fc.option(version, { freq: 2 }),
    version,
    faults,
    async (before, after, drawn) => {
      api.collections.length = 0;
      if (before) await push(before);
      const start = api.calls.length;
      api.faults.push(...drawn.map((each) => ({ on: "", ...each })));
      const outcome = await push(after, { timing: { limitMs: 150, wait: async () => {} } }).then(
        () => "success",
        (thrown) => (isCannotRun(thrown) ? "failure" : Promise.reject(thrown)),
      );
      seen.add(`${before ? "update" : "create"} ${outcome}`);
      if (outcome === "success") expect(api.collections.map(essence)).toEqual([essence(after)]);
      api.faults.length = 0;
      // On a busy machine, a call that the push gave up on may still be on its way.
      await fetch(api.url);
      api.finishLateWrites();
      if (outcome === "success") expect(api.collections.map(essence)).toEqual([essence(after)]);
      expect(
        api.collections.length,
        JSON.stringify(api.calls.slice(start).map(({ method }) => method)),
      ).toBeLessThan(2);
      await push(after);
      expect(api.collections.map(essence)).toEqual([essence(after)]);
    },
  );
  await fc.assert(holds, { seed: 14, numRuns: Number(process.env.RUNS ?? 40) });
  expect(seen.size).toBe(4);
}, 600_000);
