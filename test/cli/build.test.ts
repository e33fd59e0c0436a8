import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { labels, scratch } from "../support/scratch.js";
import { CONFIG, describingSku, DICTIONARY, OUTPUT, shop } from "../support/shop.js";

const TWICE = `${DICTIONARY}sku = string ;\n`;

test("a clean project is written to the default output, with nothing on standard output", async () => {
  const { run, read } = shop();
  expect(await run("build")).toMatchObject({
    exitCode: 0,
    stdout: "",
    stderr: `Wrote ${OUTPUT}: 1 operation, 3 schemas.\n`,
  });
  expect(parse(read(OUTPUT))).toMatchObject({ openapi: "3.0.3", info: { title: "Shop" } });
});

test("no config is needed", async () => {
  const { run, read } = scratch({ "my api.ebnf": DICTIONARY });
  expect((await run(["build", "my api.ebnf", "-o", "out dir/my spec.json"])).exitCode).toBe(0);
  expect(JSON.parse(read("out dir/my spec.json")).paths).toHaveProperty(["/orders"]);
});

test("flags override the config", async () => {
  const { run } = shop({
    "ebnf-openapi.yaml": `${CONFIG}overlays: [builtin:auth.tokens]\nopenapi: 3.0\n`,
    "other.ebnf": DICTIONARY.replace("/orders", "/carts"),
    "one.yaml": describingSku("One"),
    "two.yaml": "x-two: true",
  });
  const spec = parse(
    (await run("build other.ebnf --overlay one.yaml --overlay two.yaml --openapi 3.1 --no-lint -o -")).stdout,
  );
  expect(Object.keys(spec.paths)).toEqual(["/carts"]);
  expect(spec).toMatchObject({
    openapi: "3.1.0",
    "x-two": true,
    components: { schemas: { sku: { description: "One" } } },
  });
});

test("the config's paths start at the config, and the bytes do not depend on the folder", async () => {
  const { runAsProcess, read, path } = shop({
    "ebnf-openapi.yaml": `${CONFIG}output: spec.yaml\n`,
    "deep/er/.keep": "",
  });
  await runAsProcess("build --config ../../ebnf-openapi.yaml --no-lint", {
    cwd: path("deep/er"),
    env: { LC_ALL: "tr_TR.UTF-8", TZ: "Asia/Tokyo" },
  });
  expect(read("spec.yaml")).toBe((await shop().run("build --no-lint -o -")).stdout);
});

test("findings leave standard output to the document", async () => {
  const { stdout, stderr } = await shop({ "api.ebnf": TWICE }).run("build --no-lint -f json -o -");
  expect(parse(stdout).openapi).toBe("3.0.3");
  expect(labels(stderr)).toEqual(["duplicate-rule api.ebnf:8"]);
});

test("one run reports the compiler's, the overlays' and lint's findings", async () => {
  const { run, exists } = shop({
    "api.ebnf": `${TWICE}spare = string ;\n`,
    "extra.yaml": "paths:\n  /order:\n    post:\n      summary: Renamed\n",
  });
  const { stdout, exitCode } = await run("build --overlay extra.yaml -f json");
  expect(labels(stdout)).toEqual(
    expect.arrayContaining([
      "duplicate-rule api.ebnf:8",
      "oas3-unused-component api.ebnf:9",
      "overlay-new-operation extra.yaml:3",
    ]),
  );
  expect([exitCode, exists(OUTPUT)]).toEqual([1, false]);
});

test("a broken dictionary does not hide a broken overlay", async () => {
  const { run } = shop({ "api.ebnf": "a = b ;", "bad.yaml": "a: 1\na: 2\n" });
  expect(labels((await run("build --overlay bad.yaml -f json")).stdout)).toEqual([
    "undefined-rule api.ebnf:1",
    "yaml-syntax bad.yaml:2",
  ]);
});

test.each([
  { given: "an error", files: { "api.ebnf": "a = ;" }, flags: "", want: 1 },
  { given: "a warning at -F warn", files: { "api.ebnf": TWICE }, flags: " -F warn", want: 1 },
  { given: "a missing overlay", files: {}, flags: " --overlay none.yaml", want: 2 },
  { given: "a broken ruleset", files: { ".spectral.yaml": "rules: 3" }, flags: "", want: 2 },
])("after $given the old output is whole, and is called stale", async ({ files, flags, want }) => {
  const { run, read } = shop({ ...files, [OUTPUT]: "old" });
  const { exitCode, stderr } = await run(`build${flags}`);
  expect([exitCode, read(OUTPUT)]).toEqual([want, "old"]);
  expect(stderr).toContain(`${OUTPUT} is left as it was, and is stale.`);
});

test("an empty dictionary does not empty the spec in silence", async () => {
  const { stdout } = await shop({ "api.ebnf": "" }).run("generate -f json");
  expect(labels(stdout)).toEqual(["empty-dictionary api.ebnf:1"]);
});

describe("severity", () => {
  test.each([
    { given: "duplicate-rule: error", dictionary: TWICE, want: [1, "duplicate-rule 0"] },
    { given: "operation-tag: off", dictionary: DICTIONARY, want: [0, "unknown-code 1"] },
    { given: "duplicate-rule: off", dictionary: TWICE, want: [0] },
    {
      given: "undefined-rule: warn",
      dictionary: DICTIONARY.replace("sku = string ;", ""),
      want: [0, "undefined-rule 1"],
    },
    {
      given: "oas3-unused-component: error",
      dictionary: `${DICTIONARY}spare = string ;`,
      want: [1, "oas3-unused-component 0"],
    },
    { given: "oas3-unused-component: off", dictionary: `${DICTIONARY}spare = string ;`, want: [0] },
  ])("$given gives $want", async ({ given, dictionary, want }) => {
    const { run } = shop({ "api.ebnf": dictionary, "ebnf-openapi.yaml": `${CONFIG}severity: { ${given} }` });
    const { exitCode, stdout } = await run("build -f json");
    expect([exitCode, ...JSON.parse(stdout).map(({ code, severity }) => `${code} ${severity}`)]).toEqual(
      want,
    );
  });
});

describe("--generated", () => {
  test("writes what generate writes, beside the final spec", async () => {
    const { run, read } = shop({ "docs.yaml": describingSku("Stock unit") });
    await run("build --overlay docs.yaml --generated plain.yaml --no-lint");
    await run("generate");
    expect(read("plain.yaml")).toBe(read("openapi/build/openapi.generated.yaml"));
    expect([read("plain.yaml"), read(OUTPUT)].map((text) => text.includes("Stock unit"))).toEqual([
      false,
      true,
    ]);
  });

  test.each([
    { given: "a later stage fails", flags: "--overlay bad.yaml -o out.yaml" },
    { given: "the other cannot be written", flags: "-o api.ebnf/out.yaml" },
    { given: "both are one file", flags: "-o ./plain.yaml" },
  ])("writes neither file when $given", async ({ flags }) => {
    const { run, folder } = shop({ "bad.yaml": "[" });
    expect((await run(`build --no-lint --generated plain.yaml ${flags}`)).exitCode).not.toBe(0);
    expect(fs.readdirSync(folder).sort()).toEqual(["api.ebnf", "bad.yaml", "ebnf-openapi.yaml"]);
  });
});

test("--check writes nothing, and fails at the line that makes the output stale", async () => {
  const { run, write, read, exists } = shop();
  const check = async () => {
    const { exitCode, stdout } = await run("build --check --no-lint -f json");
    return [exitCode, ...labels(stdout)];
  };
  expect([await check(), exists(OUTPUT)]).toEqual([[1, "stale-output ebnf-openapi.yaml:1"], false]);
  await run("build --no-lint");
  const checkedOut = read(OUTPUT).replaceAll("\n", "\r\n");
  write({ [OUTPUT]: checkedOut });
  expect(await check()).toEqual([0]);
  write({ "api.ebnf": DICTIONARY.replace("sku = string ;", "sku = string ; (* Stock unit *)") });
  expect([await check(), read(OUTPUT)]).toEqual([[1, "stale-output api.ebnf:6"], checkedOut]);
});

test("merge applies overlays to any spec, onto standard output or a file", async () => {
  const { run, read } = scratch({
    "base.json": '{"openapi": "3.1.0", "info": {"title": "Base", "version": "1"}, "paths": {}}',
    "docs.yaml": "info: { description: Merged }",
  });
  const { stdout } = await run("merge base.json docs.yaml builtin:auth.tokens");
  expect(parse(stdout)).toMatchObject({
    info: { title: "Base", description: "Merged" },
    paths: { "/auth/tokens/short": {} },
  });
  await run("merge base.json docs.yaml builtin:auth.tokens -o all.json");
  expect(JSON.parse(read("all.json"))).toEqual(parse(stdout));
  expect((await run("merge base.json docs.yaml -o base.json")).stderr).toMatch(/base.json is an input/);
});
