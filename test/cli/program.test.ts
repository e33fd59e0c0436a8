import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI } from "../support/bundle.js";
import { labels, ROOT, scratch } from "../support/scratch.js";
import { CONFIG, DICTIONARY, shop } from "../support/shop.js";

test("--version prints the package's", async () => {
  const { version } = JSON.parse(fs.readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(await scratch().run("--version")).toMatchObject({ exitCode: 0, stdout: `${version}\n` });
});

test.each([
  { given: "biuld", want: /Did you mean build/ },
  { given: "build --opnapi 3.1", want: /Did you mean --openapi/ },
  { given: "build -f xml", want: /Allowed choices are pretty/ },
  { given: "build --check --watch", want: /cannot be used with/ },
  { given: "build --check -o -", want: /standard output/ },
  { given: "merge api.yaml", want: /missing required argument 'overlay'/ },
  { given: "build apl.ebnf", want: /The dictionary apl.ebnf does not exist\. Did you mean api.ebnf\?/ },
  { given: "build .", want: /This is a folder/ },
  { given: "build --config none.yaml", want: /The config none.yaml does not exist/ },
  { given: "build --overlay builtin:auth.token", want: /Did you mean builtin:auth.tokens\?/ },
  { given: "build --overlay builtin:../package", want: /The shipped overlays are auth.oauth2, / },
  { given: "lint -r none.yaml", want: /The ruleset none.yaml does not exist/ },
  { given: "lint none.yaml", want: /The spec none.yaml does not exist/ },
  { given: "lint --staged", want: /not a git repository/ },
])("$given cannot run, and says why without a stack trace", async ({ given, want }) => {
  const { exitCode, all } = await shop().run(given, { env: { LC_ALL: "C" } });
  expect(exitCode).toBe(2);
  expect(all).toMatch(want);
  expect(all).not.toMatch(/^\s+at |Internal error/m);
});

test("an empty folder is pointed to init", async () => {
  expect(await scratch().run("build -f json")).toMatchObject({
    exitCode: 2,
    stdout: "[]\n",
    stderr: expect.stringContaining("ebnf-openapi init"),
  });
});

test.each([
  { given: "overlay: [a.yaml]", want: "config-invalid ebnf-openapi.yaml:4" },
  { given: "overlays:\n  - builtin:webhooks\n  - none.yaml", want: "missing-file ebnf-openapi.yaml:6" },
  { given: "dictionary: again.ebnf", want: "yaml-syntax ebnf-openapi.yaml:4" },
])("a config with $given gives $want", async ({ given, want }) => {
  const { exitCode, stdout } = await shop({ "ebnf-openapi.yaml": CONFIG + given }).run("build -f json");
  expect([exitCode, labels(stdout)]).toEqual([2, [want]]);
});

test("a file past the size limit is refused unread", async () => {
  const { run, path } = shop();
  fs.truncateSync(path("api.ebnf"), 3 * 2 ** 30);
  const { exitCode, stdout } = await run("build -f json");
  expect([exitCode, labels(stdout)]).toEqual([1, ["input-limit api.ebnf:1"]]);
});

test("files saved on Windows give the same spec", async () => {
  const dictionary = DICTIONARY.replace("goods", "“goods” à 5 €");
  const legacy = DICTIONARY.replace("goods", "\x93goods\x94 \xe0 5 \x80").replaceAll("\n", "\r\n");
  const clean = await shop({ "api.ebnf": dictionary }).run("generate -o -");
  const saved = await shop({
    "api.ebnf": Buffer.from(legacy, "latin1"),
    "ebnf-openapi.yaml": Buffer.from(`\ufeff${CONFIG}`, "utf16le"),
  }).run("generate -o - -f json");
  expect([saved.stdout, labels(saved.stderr)]).toEqual([clean.stdout, ["legacy-encoding api.ebnf:3"]]);
});

test.each([
  { given: "--version", want: [] },
  { given: "generate", want: [] },
  { given: "build --no-lint --overlay builtin:auth.tokens", want: [] },
  { given: "build", want: ["spectral-core"] },
  { given: "docs --no-lint", want: ["markdown-it", "railroad", "Redoc", "the pages"] },
])("$given loads $want", async ({ given, want }) => {
  const { runAsProcess, read } = shop({
    "spy.cjs": `
      const fs = require("node:fs");
      const { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) => {
        const content = readFileSync(file, ...rest);
        if (/dist.(chunks|site)/.test(file)) fs.appendFileSync("loaded.txt", content);
        return content;
      };`,
  });
  await runAsProcess(given, { env: { NODE_OPTIONS: "--require ./spy.cjs" } });
  const marks = {
    "spectral-core": "node_modules/@stoplight/spectral-core/",
    "markdown-it": "markdown-it",
    railroad: "railroad-diagram",
    Redoc: "redocMarkdown",
    "the pages": "dictionary.html",
  };
  const loaded = read("loaded.txt");
  expect(Object.keys(marks).filter((name) => loaded.includes(marks[name]))).toEqual(want);
});

test.runIf(process.platform === "linux")("a terminal gets stages and, without NO_COLOR, colour", async () => {
  const { exec } = shop({ "api.ebnf": `${DICTIONARY}sku = string ;` });
  const onTerminal = async (NO_COLOR) => {
    const command = `"${process.execPath}" "${CLI}" build`;
    return (
      await exec("script", ["-qec", command, "/dev/null"], {
        env: { TERM: "xterm", NO_COLOR },
        stdin: "ignore",
      })
    ).stdout;
  };
  const coloured = await onTerminal(undefined);
  expect(coloured).toMatch(/Compiling.*Linting/s);
  expect([coloured, await onTerminal("1")].map((text) => text.includes("\x1b[0m"))).toEqual([true, false]);
});
