// Each folder here is a project as a release stored it, with the spec that it built. Never edit one.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { MAKE_ENV } from "../support/initialised.js";
import { CLI } from "../support/bundle.js";
import { scratch } from "../support/scratch.js";

function project(name = "format-1") {
  const made = scratch();
  fs.cpSync(join(import.meta.dirname, name), made.folder, { recursive: true });
  return made;
}

test("its Makefile builds it, with no warning and no change for clients", async () => {
  const { exec, run } = project();
  const made = await exec("make", ["openapi-build-all", `EBNF_OPENAPI=node '${CLI}'`], { env: MAKE_ENV });
  expect([made.exitCode, made.stderr]).toEqual([0, expect.stringContaining("The baseline covers")]);
  expect((await run("build -F warn")).exitCode).toBe(0);
  expect((await run("diff released.openapi.yaml")).exitCode).toBe(0);
});

test.each(["starter", "messages", "imported"])(
  "the %s project builds with no warning, and keeps its contract",
  async (name) => {
    const { run, read } = project(`format-1-${name}`);
    const built = await run("build -F warn -o now.yaml");
    expect(built.exitCode, built.stdout).toBe(0);
    expect((await run("diff released.openapi.yaml now.yaml")).stderr).toContain("No changes.");
    // Generated examples may change. All else stays, the components' names and what overlays did included.
    const [released, now] = ["released.openapi.yaml", "now.yaml"].map((file) =>
      parse(read(file), (key, value) => (key === "examples" && !Array.isArray(value) ? undefined : value)),
    );
    expect(now).toEqual(released);
  },
);

const valid = { guest: { name: "Ada" }, roomId: 7, payment: { account: "a" } };
test.each([
  { given: {}, want: 0 },
  {
    given: { coupon: "a", arrival: "2030-01-15", nights: 2, payment: { cardId: "c", instalments: 3 } },
    want: 0,
  },
  { given: { roomType: "single" }, want: 1 },
  { given: { coupon: "a", voucher: "b" }, want: 1 },
  { given: { nights: 2 }, want: 1 },
  { given: { payment: { account: "a", cardId: "c" } }, want: 1 },
  { given: { roomId: 1000 }, want: 1 },
  { given: { guest: { name: "a".repeat(41) } }, want: 1 },
])("it describes the same JSON: $given", async ({ given, want }) => {
  const input = JSON.stringify({ ...valid, ...given });
  expect((await project().run("validate bookRoom -", { input })).exitCode).toBe(want);
});
