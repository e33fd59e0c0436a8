import fs from "node:fs";
import { expect, test } from "vitest";
import { labels, scratch } from "../support/scratch.js";

const [UNTIDY, TIDY] = ["(* Café. *)\na=b:string;\n", "(* Café. *)\na = b: string ;\n"];
const CONFIG = { "ebnf-openapi.yaml": "dictionary: [a.ebnf, b.ebnf]" };

test("formats the config's dictionaries, and touches only those that change", async () => {
  const { run, read, path } = scratch({ ...CONFIG, "a.ebnf": UNTIDY, "b.ebnf": TIDY });
  const { ino } = fs.statSync(path("b.ebnf"));
  expect(await run("format")).toMatchObject({ exitCode: 0, stdout: "", stderr: "Formatted a.ebnf.\n" });
  expect([read("a.ebnf"), fs.statSync(path("b.ebnf")).ino]).toEqual([TIDY, ino]);
  expect(await run("format --check")).toMatchObject({
    exitCode: 0,
    stderr: "2 files are already formatted.\n",
  });
});

test("--check points at the first difference, and writes nothing", async () => {
  const { run, read } = scratch({ ...CONFIG, "a.ebnf": UNTIDY, "b.ebnf": TIDY });
  const { exitCode, stdout } = await run("format --check -f json");
  expect([exitCode, labels(stdout), read("a.ebnf")]).toEqual([1, ["unformatted a.ebnf:2"], UNTIDY]);
});

test("keeps a file's encoding, line ends, permissions and links", async () => {
  const saved = (text: string) => Buffer.from(text.replaceAll("\n", "\r\n"), "latin1");
  const { run, path } = scratch({ "a.ebnf": saved(UNTIDY) });
  fs.chmodSync(path("a.ebnf"), 0o640);
  fs.symlinkSync("a.ebnf", path("link.ebnf"));
  expect((await run("format link.ebnf")).exitCode).toBe(0);
  expect(fs.readFileSync(path("a.ebnf"))).toEqual(saved(TIDY));
  expect(fs.statSync(path("a.ebnf")).mode & 0o777).toBe(0o640);
});

test("a rule that does not parse is reported at its line in the file as it is left", async () => {
  const { run, read } = scratch({ "a.ebnf": "a=x; b=x;\nc=(x;\n" });
  const { exitCode, stdout } = await run("format a.ebnf -f json");
  expect([exitCode, labels(stdout)]).toEqual([1, ["syntax a.ebnf:3"]]);
  expect(read("a.ebnf")).toBe("a = x ;\nb = x ;\nc=(x;\n");
});

test("standard input goes to standard output, with its findings apart", async () => {
  const { run, exists } = scratch();
  expect(await run("format -", { input: UNTIDY })).toMatchObject({ exitCode: 0, stdout: TIDY, stderr: "" });
  expect(await run("format --stdin-filepath x.ebnf", { input: "a=x;\nb=(x;\n" })).toMatchObject({
    exitCode: 1,
    stdout: "a = x ;\nb=(x;\n",
    stderr: expect.stringContaining("x.ebnf:2:3: error syntax"),
  });
  expect(exists("x.ebnf")).toBe(false);
});

test.each([
  ["format a.ebnf gone.ebnf", "gone.ebnf does not exist"],
  ["format a.ebnf -", "cannot be formatted together"],
  ["format", "No dictionary is named"],
])("%s cannot run, and writes nothing", async (words, message) => {
  const { run, read } = scratch({ "a.ebnf": UNTIDY });
  expect(await run(words)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
  expect(read("a.ebnf")).toBe(UNTIDY);
});
