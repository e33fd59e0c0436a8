import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CHANGE_KINDS } from "../../src/diff/kinds.js";
import { labels, scratch } from "../support/scratch.js";

const OLD = "(* Endpoint: POST /letters *)\nletter = to: string\n  + [ note: string ] ;\n";
const BROKEN = OLD.replace("[ note: string ]", "note: string");
const WIDER = OLD.replace(" ;", "\n  + [ from: string ] ;");
const CONFIG = "dictionary: api.ebnf\noverlays: [builtin:auth.tokens]\n";

describe("diff", () => {
  test.each([
    { name: "a breaking change", given: BROKEN, flags: "", want: [1, ["breaking-change new.ebnf:3"]] },
    { name: "a safe change", given: WIDER, flags: "", want: [0, ["safe-change new.ebnf:4"]] },
    {
      name: "a safe change under -F info",
      given: WIDER,
      flags: " -F info",
      want: [1, ["safe-change new.ebnf:4"]],
    },
    { name: "no change", given: OLD, flags: "", want: [0, []] },
    {
      name: "a fault in a dictionary",
      given: "letter = to ;",
      flags: "",
      want: [1, ["undefined-rule new.ebnf:1"]],
    },
    {
      name: "a removed operation",
      given: "a = string ;",
      flags: "",
      want: [1, ["breaking-change old.ebnf:1"]],
    },
  ])("of two dictionaries: $name", async ({ given, flags, want }) => {
    const { run } = scratch({ "old.ebnf": OLD, "new.ebnf": given });
    const { exitCode, stdout } = await run(`diff old.ebnf new.ebnf -f json${flags}`);
    expect([exitCode, labels(stdout)]).toEqual(want);
  });

  test("compares a spec with the project, whatever its OpenAPI version", async () => {
    const { run, write } = scratch({ "api.ebnf": OLD, "ebnf-openapi.yaml": CONFIG });
    await run("build --no-lint --openapi 3.1 -o old.yaml");
    expect(await run("diff old.yaml")).toMatchObject({ exitCode: 0, stdout: "", stderr: "No changes.\n" });
    write({ "api.ebnf": BROKEN });
    const { exitCode, stdout } = await run("diff old.yaml -f markdown");
    expect([exitCode, stdout]).toEqual([
      1,
      expect.stringContaining("- `api.ebnf:3` `letter` now requires `note`."),
    ]);
  });

  test("names a dictionary's branches as it does, and not as the written spec does", async () => {
    const choice = "(* Endpoint: POST /it *)\nbody = ( a: string ) | ( b: string ) | ( c: string ) ;\n";
    const { run } = scratch({ "old.ebnf": choice, "new.ebnf": choice.replace(" | ( c: string )", "") });
    expect((await run("diff old.ebnf new.ebnf")).stdout).toContain("no longer has the branch `c`");
  });

  test("builds a commit from its own config, dictionary and overlays", async () => {
    const { run, write, git } = scratch({
      "ebnf-openapi.yaml": "dictionary: first.ebnf\n",
      "first.ebnf": `${OLD}(* Endpoint: GET /ping *)\nping = [ q: string ] ;\n`,
    });
    await git("init", "-b", "main");
    await git("add", ".");
    await git("commit", "-m", "Start");
    await git("rm", "first.ebnf");
    write({
      "ebnf-openapi.yaml": "dictionary: api.ebnf\noverlays: [limits.yaml]\n",
      "api.ebnf": OLD,
      "limits.yaml":
        "components:\n  schemas:\n    letter:\n      properties:\n        to:\n          maxLength: 9\n",
    });
    const { exitCode, stdout } = await run("diff --base main -f json");
    expect([exitCode, labels(stdout).at(-1)]).toEqual([1, "breaking-change limits.yaml:6"]);
    expect(JSON.parse(stdout)[0].message).toContain("GET /ping is gone (was at first.ebnf:4 in main).");
    expect((await run("diff --base main api.ebnf")).stderr).toContain("api.ebnf does not exist at main");
  });

  test("the config may lower a verdict", async () => {
    const config = "dictionary: api.ebnf\nseverity: { breaking-change: warn }\n";
    const { run } = scratch({ "old.ebnf": OLD, "api.ebnf": BROKEN, "ebnf-openapi.yaml": config });
    expect(await run("diff old.ebnf")).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining("warning"),
    });
  });

  test("the config accepts one break by its id, wherever its line moves, and no other", async () => {
    const { run, write } = scratch({
      "old.ebnf": OLD,
      "api.ebnf": BROKEN,
      "ebnf-openapi.yaml": "dictionary: api.ebnf\n",
    });
    // Teams store these, so this one may never change.
    const id = "made-required-b29d2289";
    expect((await run("diff old.ebnf")).stdout).toContain(id);
    write({
      "ebnf-openapi.yaml": `dictionary: api.ebnf\ndiff:\n  accept:\n    ${id}: All clients send it\n`,
      "api.ebnf": `\n\n${BROKEN}`,
    });
    expect(await run("diff old.ebnf")).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining("Accepted: All clients send it."),
    });
    write({ "api.ebnf": BROKEN.replace(" ;", " + from: string ;") });
    expect(labels((await run("diff old.ebnf -f json")).stdout)).toEqual([
      "accepted-change api.ebnf:3",
      "breaking-change api.ebnf:3",
    ]);
    expect((await run("diff api.ebnf")).stderr).toContain(`Accepted, but not among these changes: ${id}.`);
  });

  test("a kind may be allowed, by a flag or the config", async () => {
    const { run, write } = scratch({ "old.ebnf": OLD, "new.ebnf": BROKEN });
    expect((await run("diff old.ebnf new.ebnf --allow made-required")).exitCode).toBe(0);
    expect((await run("diff old.ebnf new.ebnf --allow made-optional")).exitCode).toBe(1);
    write({ "ebnf-openapi.yaml": "diff: { allow: [made-required] }\n" });
    expect(await run("diff old.ebnf new.ebnf -f markdown")).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining("### Accepted (1)"),
    });
  });

  test("the config's schema and the manual list every kind", () => {
    const { diff } = JSON.parse(readFileSync("config.schema.json", "utf8")).properties;
    expect(diff.properties.allow.items.enum).toEqual(CHANGE_KINDS);
    const manual = readFileSync("docs/diff.md", "utf8");
    expect(CHANGE_KINDS.filter((kind) => !manual.includes(`\`${kind}\``))).toEqual([]);
  });

  test.each(["sarif", "junit", "github-actions", "gitlab"])("-f %s holds the change", async (format) => {
    const { run } = scratch({ "old.ebnf": OLD, "new.ebnf": BROKEN });
    const { exitCode, stdout } = await run(`diff old.ebnf new.ebnf -f ${format}`);
    expect([exitCode, stdout]).toEqual([1, expect.stringContaining("now requires")]);
  });

  test.each([
    { given: "diff", want: "Name the old spec" },
    { given: "diff old.ebnf old.ebnf --allow all", want: "No kind of change is named `all`" },
    { given: "diff none.yaml old.ebnf", want: "none.yaml does not exist" },
    { given: "diff --base main old.ebnf old.ebnf", want: "at most one file" },
  ])("$given cannot run", async ({ given, want }) => {
    const { run } = scratch({ "old.ebnf": OLD });
    expect(await run(given)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(want) });
  });
});
