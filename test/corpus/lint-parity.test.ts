// The built CLI against Spectral's own, as whole processes on the same files.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { peer, PEER_ENV } from "../../bench/peers.js";
import { mutate } from "../lint/mutate.js";
import { comparable } from "../lint/support.js";
import { ROOT, scratch } from "../support/scratch.js";

const RUNS = Number(process.env.RUNS ?? 6);
const corpus = (file: string) => readFileSync(join(ROOT, "../shared/corpus", file), "utf8");
const PUBLISHED = corpus("c2m/published-2026-03.openapi.yaml");

/** Spectral's findings are missing where it crashes, as it does on some broken specs. */
async function lintWithBoth(text: string, ruleset: string) {
  const { run, exec } = scratch({ "api.yaml": text, "oas.yaml": "extends: spectral:oas" });
  const args = ["lint", "api.yaml", "-r", ruleset, "-f", "json"];
  const ours = await run(args);
  const theirs = await exec(process.execPath, [peer("spectral"), ...args, "--quiet"], { env: PEER_ENV });
  return {
    got: comparable(JSON.parse(ours.stdout)),
    want: theirs.exitCode === 2 ? undefined : comparable(JSON.parse(theirs.stdout)),
  };
}

test("the published spec gets the findings of Spectral's CLI", async () => {
  const { got, want } = await lintWithBoth(PUBLISHED, "oas.yaml");
  expect(got).toEqual(want);
  expect(got).not.toEqual([]);
});

test("so do seeded mutations of it", { timeout: 0 }, async () => {
  let compared = 0;
  for (let seed = 0; seed < RUNS; seed++) {
    const given = mutate(parse(PUBLISHED), seed, 25);
    const { got, want } = await lintWithBoth(JSON.stringify(given, null, 1), "oas.yaml");
    if (!want) continue;
    expect.soft(got, `seed ${seed}`).toEqual(want);
    compared += 1;
  }
  expect(compared).toBeGreaterThan(RUNS / 2);
});

test("the shipped ruleset loads in Spectral's CLI, and finds the same there", async () => {
  const given = PUBLISHED.replaceAll(/['"]201['"]:/g, "'200':");
  const { got, want } = await lintWithBoth(given, join(ROOT, "rulesets/recommended.yaml"));
  expect(got).toEqual(want);
  expect(want).toContain("auth-created-201 error /paths/~1auth~1tokens~1short/post/responses");
});
