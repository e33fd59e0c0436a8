import { expect, test } from "vitest";
import { labels, scratch } from "../support/scratch.js";

const SPEC = `openapi: 3.0.3
info: { title: API, version: 1.10 }
paths:
  /items:
    get:
      operationId: list
      responses: { 200: { description: Listed } }
`;
const files = { "a.yaml": SPEC, "b.yaml": SPEC };

test("joins specs under a prefix, and reports the rename", async () => {
  const folder = scratch(files);
  const { exitCode, stdout } = await folder.run(
    "join a.yaml b.yaml --prefix ./b.yaml=/b/ -o all.json -f json",
  );
  expect([exitCode, labels(stdout)]).toEqual([0, ["join-rename b.yaml:6"]]);
  const { info, paths } = JSON.parse(folder.read("all.json"));
  expect([info.version, Object.keys(paths)]).toEqual(["1.10", ["/items", "/b/items"]]);
});

test("a clash writes nothing", async () => {
  const folder = scratch(files);
  const { exitCode, stdout } = await folder.run("join a.yaml b.yaml -o all.json -f json");
  expect([exitCode, folder.exists("all.json")]).toEqual([1, false]);
  expect(labels(stdout)).toContain("join-conflict b.yaml:5");
});

test.each([
  { given: "--prefix b.yaml=b", want: "FILE=/path" },
  { given: "--prefix c.yaml=/c", want: "not one of the specs" },
  { given: "--prefix b.yaml=/b -o a.yaml", want: "a.yaml" },
])("$given cannot run", async ({ given, want }) => {
  const folder = scratch(files);
  const { exitCode, stderr } = await folder.run(`join a.yaml b.yaml ${given}`);
  expect([exitCode, folder.read("a.yaml")]).toEqual([2, SPEC]);
  expect(stderr).toContain(want);
});
