import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { isCannotRun } from "../../../src/findings/cannot-run.js";
import { namedError, type Fault } from "../support/postman-api.js";
import { everything, PATHS, pushing } from "../support/pushing.js";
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
const MADE_UP = { id: "1", uid: "77-1" };
const LIE = { status: 200, body: { collection: MADE_UP, environment: MADE_UP, mock: MADE_UP, ...MADE_UP } };
const fault: fc.Arbitrary<Omit<Fault, "on"> | undefined> = fc.oneof(
  { weight: 6, arbitrary: fc.constant(undefined) },
  { weight: 2, arbitrary: fc.record({ answer: fc.constantFrom(...UNCERTAIN), applied: fc.boolean() }) },
  { weight: 2, arbitrary: fc.record({ answer: fc.constantFrom(...UNCERTAIN), lateBy: fc.nat(8) }) },
  { weight: 1, arbitrary: fc.record({ answer: fc.constantFrom(error(409), error(429), LIE) }) },
);

const noted = { ...PATHS, "/health": { get: { ...OK, description: "A note." } } };
const VERSIONS = [
  everything(),
  everything(noted),
  everything({ ...PATHS, "/health": { get: OK } }),
  everything(noted, "https://two.example.com"),
];

const withoutIds = (value) =>
  JSON.parse(JSON.stringify(value, (key, part) => (/^u?id$/.test(key) ? undefined : part)));

/** Written apart from the push's own comparison. */
const essence = ({ info, item, variable }) => withoutIds([info.description, item, variable.slice(0, -1)]);
const wanted = ({ collection, environment, spec }) => [
  [essence(collection)],
  [environment.values],
  [spec],
  [[true, true]],
];
const held = ({ collections, environments, specs, mocks }) => [
  collections.map(essence),
  environments.map(({ values }) => values.slice(0, -1)),
  specs.map(({ files }) => parse(files[0].content)),
  mocks.map((mock) => [mock.private, mock.collection === collections[0].info.uid]),
];

test.each(["collection", "environment", "spec", "mock"])(
  "whatever fails at whichever call for the %s, a success is true and nothing is there twice",
  async (kind) => {
    const { api, publish } = await pushing();
    const lists = [api.collections, api.environments, api.specs, api.mocks];
    const seen = new Set<string>();
    const version = fc.constantFrom(...VERSIONS);
    const faults = fc.array(fault, { minLength: 12, maxLength: 12 });
    const holds = fc.asyncProperty(
      fc.option(version, { freq: 2 }),
      version,
      faults,
      async (before, after, drawn) => {
        for (const list of lists) list.length = 0;
        if (before) await publish(before);
        api.faults.push(...drawn.map((each) => ({ on: new RegExp(` /(${kind}|workspace)`), ...each })));
        const outcome = await publish(after, { timing: { limitMs: 150, wait: async () => {} } }).then(
          () => "success",
          (thrown) => (isCannotRun(thrown) ? "failure" : Promise.reject(thrown)),
        );
        seen.add(`${before ? "update" : "create"} ${outcome}`);
        if (outcome === "success") expect(held(api)).toEqual(wanted(after));
        api.faults.length = 0;
        // On a busy machine, a call that the push gave up on may still be on its way.
        await fetch(`${api.url}/collections`);
        api.finishLateWrites();
        if (outcome === "success") expect(held(api)).toEqual(wanted(after));
        expect(lists.filter(({ length }) => length > 1)).toEqual([]);
        await publish(after);
        expect(held(api)).toEqual(wanted(after));
      },
    );
    await fc.assert(holds, { seed: 14, numRuns: Number(process.env.RUNS ?? 40) });
    expect(seen.size).toBe(4);
  },
  3_600_000,
);
