// pushed.json is what the stand-in for Postman held after the release of format 1 had pushed jobs.openapi.yaml.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runNewman } from "../postman/support/newman.js";
import { idsOf } from "../postman/support/postman-api.js";
import { pushing } from "../postman/support/pushing.js";
import { serve } from "../postman/support/server.js";
import { exported } from "../postman/support/specs.js";

const read = (name: string) => readFileSync(join(import.meta.dirname, "format-1/postman", name), "utf8");
const SPEC = read("jobs.openapi.yaml");

async function released() {
  const { api, push } = await pushing();
  const stored = JSON.parse(read("pushed.json"));
  api.collections.push(stored);
  const type = (name: string, value: string) =>
    (stored.item.find((item) => item.name === name).request.url.variable[0].value = value);
  const value = (name: string) => api.collections[0].variable.find(({ key }) => key === name).value;
  const paths = async () => {
    const server = await serve(() => ({ status: 204 }));
    await runNewman(api.collections[0], server.url, { environment: { short_token: "short" } });
    return server.calls.slice(2).map(({ path }) => path);
  };
  return { api, stored, type, value, paths, push: (spec = SPEC) => push(exported(spec).collection) };
}

test("a released collection keeps its ids and the values that people typed, push after push", async () => {
  const { api, stored, type, value, paths, push } = await released();
  type("Get a user", "2");
  type("Get a job", "77");
  type("Pause a job", "41:pause");
  type("Purge a job", "42");
  type("Read logs", "8-9");
  stored.variable.find(({ key }) => key === "baseUrl").value = "https://mine.example.com";
  stored.event[0].script.exec.push("// ours");
  await push();
  expect((await push()).changes.lost).toEqual([]);
  expect(api.collections.map(idsOf)).toEqual([idsOf(stored)]);
  expect(value("baseUrl")).toBe("https://mine.example.com");
  expect(api.collections[0].event.map(({ script }) => script.exec)).toEqual(
    exported(SPEC).collection.event.map(({ script }, at) => (at ? script.exec : [...script.exec, "// ours"])),
  );
  expect(await paths()).toEqual([
    "/users/2",
    "/jobs/77",
    "/jobs/41:pause",
    "/jobs/42:purge",
    "/jobs/2:retry",
    "/logs/8-9.txt",
  ]);
});

test("its untouched values follow the spec", async () => {
  const { value, paths, push } = await released();
  const { changes } = await push(
    SPEC.replace("example: 2", "example: 5").replace("jobs.example", "new.example"),
  );
  expect([changes.keptVariables, changes.kept, value("baseUrl")]).toEqual([
    [],
    [],
    "https://new.example.com",
  ]);
  expect(await paths()).toEqual([
    "/users/1",
    "/jobs/5",
    "/jobs/5:pause",
    "/jobs/5:purge",
    "/jobs/5:retry",
    "/logs/3-4.txt",
  ]);
});

test("a typed value that leads to another route is named, and not kept", async () => {
  const { type, paths, push } = await released();
  type("Pause a job", "41:purge");
  expect((await push()).changes.lost).toContain("Pause a job (URL, saved examples, :id)");
  expect(await paths()).toContain("/jobs/2:pause");
});

// That folder's pushed.json is from the last release, with contract tests. Its scripts have no markers.
test("a released collection with contract tests keeps what people wrote among its scripts, and none of its old code", async () => {
  const file = (name: string) => readFileSync(join(import.meta.dirname, "format-1-contract", name), "utf8");
  const { api, push } = await pushing();
  const stored = JSON.parse(file("pushed.json"));
  api.collections.push(stored);
  const scripts = (collection) =>
    [collection, ...collection.item].map(({ event }) =>
      Object.fromEntries(event.map(({ listen, script }) => [listen, script.exec])),
    );
  const mine = ["", "{", "  // ours", "}"];
  // The fourth line is below the test of the status, and above the contract test.
  for (const { test: lines } of scripts(stored).slice(1)) lines.splice(3, 0, ...mine);

  const { collection } = exported(file("crates.openapi.yaml"), { tests: "contract" });
  expect((await push(collection)).changes.lost).toEqual([]);
  expect(api.collections.map(idsOf)).toEqual([idsOf(stored)]);
  const code = (all) =>
    JSON.parse(JSON.stringify(all, (_, part) => (Array.isArray(part) ? part.filter(Boolean) : part)));
  const wanted = scripts(collection).map((own, at) => (at ? { ...own, test: [...own.test, ...mine] } : own));
  expect(code(scripts(api.collections[0]))).toEqual(code(wanted));
});
