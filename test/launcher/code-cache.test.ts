import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI } from "../support/bundle.js";
import { scratch } from "../support/scratch.js";

/** The real launcher, in front of two chunks of the test's own. */
function install() {
  const home = scratch({
    "dist/cli.cjs": fs.readFileSync(CLI),
    "dist/chunks/main.cjs": 'exports.run = () => console.log(require("./word.cjs").word());',
    "dist/chunks/word.cjs": 'exports.word = () => "one";',
  });
  const launch = async (...args: string[]) => {
    const { stdout, stderr, exitCode } = await home.exec(
      process.execPath,
      [...args, "dist/cli.cjs", "build"],
      {
        env: { XDG_CACHE_HOME: home.path("user") },
      },
    );
    return `${exitCode} ${stdout.trim()}${stderr}`;
  };
  const entries = (folder = "dist/cache") =>
    fs
      .readdirSync(home.path(folder), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
  const inodes = (folder?: string) => entries(folder).map((file) => fs.statSync(file).ino);
  return { ...home, launch, entries, inodes };
}

test("the first run writes the cache, and the second uses it as it is", async () => {
  const { launch, inodes } = install();
  expect(await launch()).toBe("0 one");
  const written = inodes();
  expect(await launch()).toBe("0 one");
  expect(written).toHaveLength(2);
  expect(inodes()).toEqual(written);
});

test("a chunk that changed and kept its length does not run the old code", async () => {
  const { launch, write } = install();
  await launch();
  write({ "dist/chunks/word.cjs": 'exports.word = () => "two";' });
  expect(await launch()).toBe("0 two");
});

test.each([
  { given: "empty", damage: () => Buffer.alloc(0) },
  { given: "cut short", damage: (bytes) => bytes.subarray(0, -40) },
  { given: "overwritten in part", damage: (bytes) => bytes.fill(255, 80) },
])("an entry that is $given is replaced", async ({ damage }) => {
  const { launch, entries } = install();
  await launch();
  const [file] = entries();
  const damaged = damage(fs.readFileSync(file));
  fs.writeFileSync(file, damaged);
  expect(await launch()).toBe("0 one");
  expect(fs.readFileSync(file)).not.toEqual(damaged);
});

test("code that V8 rejects is compiled afresh", async () => {
  const { launch } = install();
  await launch();
  expect(await launch("--no-opt")).toBe("0 one");
});

test("where the package cannot be written the user's folder serves, and else nothing does", async () => {
  const { launch, write, entries, path } = install();
  write({ "dist/cache": "a file in the folder's place" });
  expect(await launch()).toBe("0 one");
  expect(entries("user")).toHaveLength(2);
  fs.rmSync(path("user"), { recursive: true });
  write({ user: "the same" });
  expect(await launch()).toBe("0 one");
});

test("parallel first runs all succeed and leave whole entries only", async () => {
  const { launch, entries } = install();
  expect(await Promise.all([1, 2, 3, 4].map(() => launch()))).toEqual(Array(4).fill("0 one"));
  expect(entries()).toHaveLength(2);
});

test.each([
  { given: "others may write", change: (file: string) => fs.chmodSync(file, 0o666) },
  ...(process.geteuid?.() === 0
    ? [{ given: "another user owns", change: (file: string) => fs.chownSync(file, 1, 1) }]
    : []),
])("an entry that $given is not used, but replaced", async ({ change }) => {
  const { launch, entries } = install();
  await launch();
  const [file] = entries();
  change(file);
  await launch();
  const { uid, mode } = fs.statSync(file);
  expect([uid, mode & 0o022]).toEqual([process.geteuid?.(), 0]);
});

test("old entries are pruned when new ones are written", async () => {
  const { launch, write, path, exists } = install();
  write({ "dist/cache/v1-old/main": "", "user/ebnf-openapi/v2/old": "", "user/ebnf-openapi/v2/recent": "" });
  for (const file of ["dist/cache/v1-old/main", "user/ebnf-openapi/v2/old"]) fs.utimesSync(path(file), 0, 0);
  await launch();
  const kept = ["dist/cache/v1-old", "user/ebnf-openapi/v2/old", "user/ebnf-openapi/v2/recent"].map(exists);
  expect(kept).toEqual([false, false, true]);
});

test("EBNF_OPENAPI_NO_CACHE turns it off", async () => {
  const { exec, exists, path } = install();
  const env = { EBNF_OPENAPI_NO_CACHE: "1", XDG_CACHE_HOME: path("user") };
  expect((await exec(process.execPath, ["dist/cli.cjs", "build"], { env })).stdout.trim()).toBe("one");
  expect(["dist/cache", "user"].filter(exists)).toEqual([]);
});
