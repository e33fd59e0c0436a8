import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { quickSpectral } from "../scripts/spectral/plugin.js";
import { CLI } from "./support/bundle.js";
import { ROOT, scratch } from "./support/scratch.js";

test("the build fails if a swap in Spectral matches nothing", async () => {
  const options = { stdin: { contents: "" }, bundle: true, write: false, plugins: [quickSpectral] };
  await expect(build({ ...options, logLevel: "silent" })).rejects.toThrow('imports "nimma/legacy" any more');
});

test("the bill of materials names what is bundled, and no test tool", () => {
  const read = (file: string) => JSON.parse(readFileSync(join(ROOT, file), "utf8"));
  const { bomFormat, components } = read("dist/bom.cdx.json");
  const { version } = read("node_modules/@stoplight/spectral-core/package.json");
  expect(bomFormat).toBe("CycloneDX");
  expect(components.map(({ purl }) => purl)).toContain(`pkg:npm/%40stoplight/spectral-core@${version}`);
  expect(components.map(({ name }) => name)).not.toContain("vitest");
});

test("Redoc is listed with the libraries within its bundle, and is not installed with the package", () => {
  const read = (file: string) => readFileSync(join(ROOT, file), "utf8");
  const redoc = JSON.parse(read("dist/bom.cdx.json")).components.find(({ name }) => name === "redoc");
  expect(redoc.components.map(({ name }) => name)).toEqual(expect.arrayContaining(["react", "lunr"]));
  expect(read("dist/THIRD-PARTY-LICENSES.txt")).toMatch(
    /^react within the bundle of redoc \(MIT\)\n=+\n\nMIT/m,
  );
  expect(JSON.parse(read("package.json")).dependencies).not.toHaveProperty("redoc");
});

test("the package, the extension and their lock files state one version", () => {
  const read = (file: string) => JSON.parse(readFileSync(join(ROOT, file), "utf8"));
  const versions = [".", "editors/vscode"].flatMap((folder) => {
    const lock = read(`${folder}/package-lock.json`);
    return [read(`${folder}/package.json`).version, lock.version, lock.packages[""].version];
  });
  expect([...new Set(versions)]).toEqual([read("package.json").version]);
});

test("an internal error has a stack in source lines, and times, only when debugging", async () => {
  const { exec } = scratch({
    "api.ebnf": "a = string ;",
    "fault.cjs": 'process.stdout.write = () => { throw new TypeError("Planted"); };',
  });
  const args = ["-r", "./fault.cjs", CLI, "generate", "api.ebnf"];
  const plain = await exec(process.execPath, args);
  expect([plain.exitCode, plain.stderr]).toEqual([
    2,
    expect.stringMatching(/Planted\n.*EBNF_OPENAPI_DEBUG=1.\s*$/),
  ]);
  const { stderr } = await exec(process.execPath, args, { env: { EBNF_OPENAPI_DEBUG: "1" } });
  const [, line] = /\(src\/cli\/report\.ts:(\d+):\d+\)/.exec(stderr)!;
  expect(readFileSync(join(ROOT, "src/cli/report.ts"), "utf8").split("\n")[Number(line) - 1]).toContain(
    "stream.write",
  );
  expect(stderr).toMatch(/debug: compile \d+ ms/);
});

test.each([
  { given: "ECONNRESET", want: [0, 2] },
  { given: "EACCES", want: [1, 1] },
])("after $given from npm, the install's status and tries are $want", async ({ given, want }) => {
  const npm = `#!/bin/sh\necho try >>tries\n[ "$(wc -l <tries)" -gt 1 ] && exec mkdir node_modules\necho npm error code ${given} >&2\nexit 1\n`;
  const { exec, path, read } = scratch({ "package-lock.json": "{}", "bin/npm": npm });
  chmodSync(path("bin/npm"), 0o755);
  const env = { PATH: `${path("bin")}:${process.env.PATH}` };
  const { exitCode } = await exec(process.execPath, [join(ROOT, "scripts/install.js"), "."], { env });
  expect([exitCode, read("tries").split("try").length - 1]).toEqual(want);
});
