// Real specs, and those of the real dictionaries, judged after an import by a script that shares no code with it.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/scratch.js";

const SHARED = join(ROOT, "../shared");
const SPECS = readdirSync(join(SHARED, "corpus/specs")).filter((name) => /\.(json|yaml)$/.test(name));

test.each([
  ...SPECS.map((name) => ["merge", `specs/${name}`, "empty.yaml"]),
  ...["2025-07", "2025-10", "2026-10"].map((date) => [
    "build",
    `c2m/${date}.ebnf`,
    "--overlay=builtin:auth.tokens",
  ]),
])("what %s makes of %s keeps its contract and prose", { timeout: 0 }, async (command, file, more) => {
  const { run, exec, path } = scratch({ "empty.yaml": "{}" });
  await run([command, join(SHARED, "corpus", file), more, "-o", "old.json"]);
  expect(await run("import old.json new")).toMatchObject({ exitCode: 0, stdout: "" });
  expect(await run("build -F warn -o ../new.json", { cwd: path("new") })).toMatchObject({ exitCode: 0 });
  const judge = [join(SHARED, "same-contract.mjs"), path("old.json"), path("new.json"), "--prose"];
  const { exitCode, stdout } = await exec(process.execPath, judge, { cwd: ROOT });
  expect(exitCode, stdout).toBe(0);
});
