import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { CLI } from "../support/bundle.js";
import { CONFIG, shop } from "../support/shop.js";

const LARGE = Array.from({ length: 3000 }, (_, n) => `rule${n} = name: string + size: integer ;`).join("\n");

/** A project with an earlier output, and a shell in which `cli` is the built CLI. */
function withOldOutput(files = {}) {
  const home = shop({ "out/spec.yaml": "old", ...files });
  const sh = (script) =>
    home.exec("bash", ["-o", "pipefail", "-c", `cli() { "$NODE" "$CLI" "$@"; }; ${script}`], {
      env: { NODE: process.execPath, CLI },
    });
  const state = () => [fs.readdirSync(home.path("out")), home.read("out/spec.yaml").slice(0, 7)];
  return { ...home, sh, state };
}

/** Runs `action` halfway through the write of the spec. */
const midWrite = (action) => `
  const fs = require("node:fs");
  const { writeFileSync } = fs;
  fs.writeFileSync = (file, text) => {
    if (!String(text).startsWith("openapi")) return writeFileSync(file, text);
    writeFileSync(file, text.slice(0, 20));
    ${action};
    writeFileSync(file, text.slice(20));
  };`;
const FAULT = { env: { NODE_OPTIONS: "--require ./fault.cjs" } };

describe("an interrupted write", () => {
  test("by SIGKILL leaves the old file whole, and the next run tidies up", async () => {
    const { run, runAsProcess, read, state } = withOldOutput({
      "fault.cjs": midWrite('process.kill(process.pid, "SIGKILL")'),
    });
    expect((await runAsProcess("generate -o out/spec.yaml", FAULT)).signal).toBe("SIGKILL");
    expect(read("out/spec.yaml")).toBe("old");
    await run("generate -o out/spec.yaml");
    expect(state()).toEqual([["spec.yaml"], "openapi"]);
  });

  test.each(["SIGINT", "SIGTERM"])("by %s is finished first", async (signal) => {
    const { runAsProcess, state } = withOldOutput({
      "fault.cjs": midWrite(`process.kill(process.pid, "${signal}")`),
    });
    expect((await runAsProcess("generate -o out/spec.yaml", FAULT)).signal).toBe(signal);
    expect(state()).toEqual([["spec.yaml"], "openapi"]);
  });

  test("by a full disk leaves the old file and no other", async () => {
    const full = 'throw Object.assign(new Error(), { code: "ENOSPC" })';
    const { runAsProcess, state } = withOldOutput({ "fault.cjs": midWrite(full) });
    expect(await runAsProcess("generate -o out/spec.yaml", FAULT)).toMatchObject({
      exitCode: 2,
      stderr:
        "ebnf-openapi: Cannot write out/spec.yaml: the disk is full.\nout/spec.yaml is left as it was, and is stale.\n",
    });
    expect(state()).toEqual([["spec.yaml"], "old"]);
  });

  test("by the system's file size limit does the same", async () => {
    const { sh, state } = withOldOutput({ "api.ebnf": LARGE });
    expect((await sh("ulimit -f 8; cli generate -o out/spec.yaml")).exitCode).toBe(2);
    expect(state()).toEqual([["spec.yaml"], "old"]);
  });
});

test.skipIf(process.getuid?.() === 0)("a read-only folder is named as the cause", async () => {
  const { run, path, state } = withOldOutput();
  fs.chmodSync(path("out"), 0o555);
  const { exitCode, stderr } = await run("generate -o out/spec.yaml");
  fs.chmodSync(path("out"), 0o755);
  expect([exitCode, stderr, state()]).toEqual([
    2,
    expect.stringContaining("permission is denied"),
    [["spec.yaml"], "old"],
  ]);
});

test("a link stays a link, and its file keeps its mode", async () => {
  const { run, path, state, read } = withOldOutput();
  fs.chmodSync(path("out/spec.yaml"), 0o640);
  fs.symlinkSync("out/spec.yaml", path("link.yaml"));
  fs.symlinkSync("later/spec.yaml", path("dangling.yaml"));
  await run("build --no-lint -o link.yaml --generated dangling.yaml");
  expect([state(), read("later/spec.yaml").slice(0, 7)]).toEqual([[["spec.yaml"], "openapi"], "openapi"]);
  expect(fs.lstatSync(path("link.yaml")).isSymbolicLink()).toBe(true);
  expect(fs.statSync(path("out/spec.yaml")).mode & 0o777).toBe(0o640);
});

test.each([
  { given: "cli generate -o /dev/stdout >> out/spec.yaml", want: "oldopen" },
  { given: "cli generate -o /dev/fd/3 3>> out/spec.yaml", want: "oldopen" },
  { given: "mkfifo pipe; cat pipe > out/spec.yaml & cli generate -o pipe; wait", want: "openapi" },
])("$given writes through, and replaces nothing", async ({ given, want }) => {
  const { sh, state } = withOldOutput();
  expect([(await sh(given)).exitCode, state()]).toEqual([0, [["spec.yaml"], want]]);
});

test.each(["api.ebnf", "./out/../ebnf-openapi.yaml", "docs.yaml", "sku.yaml", "link.ebnf", ".spectral.yaml"])(
  "the input %s is refused as the output",
  async (output) => {
    const { run, read, path } = withOldOutput({
      "ebnf-openapi.yaml": `${CONFIG}overlays: [docs.yaml]`,
      "docs.yaml": "components: { schemas: { extra: { $ref: sku.yaml } } }",
      "sku.yaml": "type: string",
      ".spectral.yaml": "rules: {}",
    });
    fs.symlinkSync("api.ebnf", path("link.ebnf"));
    const before = read(output);
    const { exitCode, stderr } = await run(`build --no-lint -o ${output}`);
    expect([exitCode, stderr, read(output)]).toEqual([2, expect.stringMatching(/is an input/), before]);
  },
);

describe("a pipe", () => {
  test("that closes early ends the run quietly", async () => {
    const { sh } = withOldOutput({ "api.ebnf": LARGE });
    expect(await sh("cli generate -o - | head -c 7")).toMatchObject({
      exitCode: 0,
      stdout: "openapi",
      stderr: "",
    });
  });

  test("that is slow gets every byte", async () => {
    const { sh } = withOldOutput({ "api.ebnf": LARGE });
    const script = "cli generate -o out/spec.yaml && cli generate -o - | (sleep 1; cmp - out/spec.yaml)";
    expect((await sh(script)).exitCode).toBe(0);
  });

  test("can be the input", async () => {
    const { sh } = withOldOutput();
    expect((await sh("cat api.ebnf | cli generate /dev/stdin -o -")).stdout).toContain("/orders");
  });
});

test.runIf(fs.existsSync("/dev/full"))("standard output on a full disk is a failure", async () => {
  expect(await withOldOutput().sh("cli generate -o - > /dev/full")).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/^ebnf-openapi: Cannot write to standard output/),
  });
});
