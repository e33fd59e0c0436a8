// format-1 is a project as the release of format 1 stored it, with the spec that it built. Never edit it.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MAKE_ENV } from "../support/initialised.js";
import { CLI, scratch } from "../support/scratch.js";

function project() {
  const made = scratch();
  fs.cpSync(join(import.meta.dirname, "format-1"), made.folder, { recursive: true });
  return made;
}

test("its Makefile builds it, with no warning and no change for clients", async () => {
  const { exec, run } = project();
  const made = await exec("make", ["openapi-build-all", `EBNF_OPENAPI=node '${CLI}'`], { env: MAKE_ENV });
  expect([made.exitCode, made.stderr]).toEqual([0, expect.stringContaining("The baseline covers")]);
  expect((await run("build -F warn")).exitCode).toBe(0);
  expect((await run("diff released.openapi.yaml")).exitCode).toBe(0);
});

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
