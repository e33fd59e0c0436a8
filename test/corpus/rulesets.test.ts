// Published rulesets, and Redocly's rules, on published specs: the built CLI against those tools' own.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { peer, PEER_ENV, PEERS_FOLDER } from "../../bench/peers.js";
import { toPointer } from "../../src/json/pointer.js";
import { summary } from "../lint/support.js";
import { ROOT, scratch } from "../support/scratch.js";

const specPath = (name: string) => join(ROOT, "../shared/corpus/specs", name);

test.each([
  { ruleset: "@stoplight/spectral-owasp-ruleset", spec: "museum.yaml" },
  { ruleset: "@stoplight/spectral-owasp-ruleset", spec: "adyen-transfers.yaml" },
  { ruleset: "@ibm-cloud/openapi-ruleset", spec: "petstore.yaml" },
  { ruleset: "@ibm-cloud/openapi-ruleset", spec: "ory-hydra.yaml" },
])("$ruleset finds in $spec what it finds in Spectral's CLI", async ({ ruleset, spec }) => {
  const spectral = peer("spectral");
  const { run, exec, path, read } = scratch({ "r.yaml": `extends: "${ruleset}"` });
  symlinkSync(join(PEERS_FOLDER, "node_modules"), path("node_modules"));
  const args = ["lint", specPath(spec), "-r", "r.yaml", "-f", "json", "-q", "-o"];
  await run([...args, "got.json"]);
  await exec(process.execPath, [spectral, ...args, "want.json"], { env: PEER_ENV });
  // A listed difference: Spectral has no such note.
  const got = JSON.parse(read("got.json")).filter(({ code }: any) => code !== "ambiguous-value");
  const want = JSON.parse(read("want.json"));
  expect(summary(got)).toEqual(summary(want));
  expect(got.length).toBe(want.length);
  expect(got.length).toBeGreaterThan(50);
});

test.each(["petstore.yaml", "figma.yaml", "ory-hydra.yaml"])(
  "Redocly's rules find in %s what they find in its CLI",
  async (spec) => {
    const { run, exec } = scratch({
      "ebnf-openapi.yaml": "redocly: recommended",
      ".spectral.yaml": "rules: {}",
    });
    const ours = await run(["lint", specPath(spec), "-f", "json"]);
    const args = [peer("redocly"), "lint", specPath(spec), "--format", "json", "--max-problems", "100000"];
    const theirs = await exec(process.execPath, args, { env: PEER_ENV });
    const got = JSON.parse(ours.stdout).map(
      ({ code, severity, path }: any) =>
        `${code} ${severity === 0 ? "error" : "warn"} #${toPointer(path) || "/"}`,
    );
    const want = JSON.parse(theirs.stdout).problems.map(
      ({ ruleId, severity, location }: any) => `${ruleId} ${severity} ${location[0].pointer}`,
    );
    expect(new Set(got)).toEqual(new Set(want));
    expect(got).not.toEqual([]);
  },
);
