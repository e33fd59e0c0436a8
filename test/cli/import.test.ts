import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI } from "../support/bundle.js";
import { ROOT, scratch } from "../support/scratch.js";

const FILES = {
  "old/api.yaml": `openapi: 3.0.3
info: { title: Pets, version: "2" }
paths:
  /pets:
    get:
      responses:
        "200":
          description: One pet
          content: { application/json: { schema: { $ref: Pet.yaml } } }
`,
  "old/Pet.yaml": "{ type: object, properties: { name: { type: string } } }",
};

test("a spec in several files becomes a project whose first build has no new finding", async () => {
  const { run, read, path, exists } = scratch(FILES);
  const { exitCode, stderr } = await run("import old/api.yaml new");
  expect([exitCode, exists("new/Makefile")]).toEqual([0, true]);
  expect(stderr).toContain("1 of 1 operation and 1 of 1 schema");
  expect(read("new/api.ebnf")).toContain("Pet = [ name: string ] ;");
  expect(await run("build -F hint -f json", { cwd: path("new") })).toMatchObject({
    exitCode: 0,
    stdout: "[]\n",
  });
});

test("Swagger 2.0 is converted first", async () => {
  const { run, read } = scratch({
    "old.yaml": `swagger: "2.0"
info: { title: Pets, version: "2" }
paths:
  /pets:
    post:
      operationId: addPet
      parameters: [{ name: pet, in: body, required: true, schema: { $ref: "#/definitions/Pet" } }]
      responses: { "204": { description: Added } }
definitions: { Pet: { type: object } }
`,
  });
  expect((await run("import old.yaml")).exitCode).toBe(0);
  expect(read("api.ebnf")).toContain("addPet = body Pet ;");
});

test.each(["api.ebnf", "ebnf-openapi.yml"])("nothing is written beside an existing %s", async (name) => {
  const { run, read, exists } = scratch({ ...FILES, [`new/${name}`]: "mine" });
  expect(await run("import old/api.yaml new")).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(name),
  });
  expect([read(`new/${name}`), exists("new/Makefile")]).toEqual(["mine", false]);
});

test("a reference to nothing is reported at its line", async () => {
  const { run, exists } = scratch({ "old/api.yaml": FILES["old/api.yaml"] });
  expect(await run("import old/api.yaml new")).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining("api.yaml:9"),
  });
  expect(exists("new")).toBe(false);
});

test("after a failed write nothing of the project is left, and import can be run again", async () => {
  const { run, exec, exists } = scratch(FILES);
  const script = `ulimit -f 1; exec "$@" import old/api.yaml new`;
  const failed = await exec("sh", ["-c", script, "sh", process.execPath, CLI]);
  expect([failed.exitCode, exists("new/api.ebnf")]).toEqual([2, false]);
  expect((await run("import old/api.yaml new")).exitCode).toBe(0);
});

test("a project that the last release imported moves to today's form", async () => {
  const { run, path, exists } = scratch();
  await run([
    "build",
    "--config",
    join(ROOT, "test/released/format-1-imported/ebnf-openapi.yaml"),
    "-o",
    "old.yaml",
  ]);
  expect((await run("import old.yaml new")).exitCode).toBe(0);
  expect(exists("new/overlays/names.yaml")).toBe(false);
  await run("build -o ../new.yaml", { cwd: path("new") });
  expect((await run("diff old.yaml new.yaml")).stderr).toContain("No changes.");
});
