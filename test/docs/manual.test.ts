import fs from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ANNOTATIONS } from "../../src/dictionary/annotations/table.js";
import { compile, validator } from "../support/compile.js";
import { initialised, MAKE_ENV } from "../support/initialised.js";
import { ROOT, scratch } from "../support/scratch.js";
import { blocksOf, readPage } from "./walkthrough.js";

const PAGES = ["README.md", ...fs.readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md"),
);

/** The tutorial and the cookbook have tests of their own, which follow them step by step. */
const WALKTHROUGHS = ["docs/tutorial.md", "docs/cookbook.md"];

function blocks(page: string, language: string): string[] {
  if (WALKTHROUGHS.includes(page)) return [];
  return blocksOf(readPage(page))
    .filter((block) => block.language === language)
    .map(({ text }) => text);
}

const pagesWith = (language: string) => PAGES.filter((page) => blocks(page, language).length > 0);

test.each(pagesWith("ebnf"))("the dictionaries in %s compile with no warning", async (page) => {
  for (const text of blocks(page, "ebnf")) {
    const scope = page.endsWith("editions.md") ? { versions: ["v1", "v2"], knownAudiences: [] } : undefined;
    const { findings } = await compile(text, { language: 2, scope });
    expect(
      findings.filter(({ severity }) => severity !== "info"),
      text,
    ).toEqual([]);
  }
});

test("JSON that follows a dictionary is a value of its first rule", async () => {
  const pairs = PAGES.flatMap((page) => [
    ...readPage(page).matchAll(/```ebnf\n([^`]*)```\s*```json\n([^`]*)```/g),
  ]);
  expect(pairs).not.toEqual([]);
  for (const [, text, json] of pairs) {
    const { root, schemas } = await compile(text!, { language: 2 });
    expect(
      validator(root)(["components", "schemas", Object.keys(schemas)[0]!], JSON.parse(json!)),
      text,
    ).toBe(true);
  }
});

test("a rule in a table accepts the values beside it, given the dictionary above the table", async () => {
  const tables = PAGES.flatMap((page) => {
    const text = readPage(page);
    return Array.from(text.matchAll(/^\| Rule \|.*\| Accepts \|\n.*\n((?:\|.*\n)+)/gm), (match) => ({
      dictionary: blocksOf(text.slice(0, match.index)).findLast(({ language }) => language === "ebnf")!.text,
      rows: match[1]!.trim().split("\n"),
    }));
  });
  expect(tables).not.toEqual([]);
  for (const { dictionary, rows } of tables) {
    for (const row of rows) {
      const [, rule, values] = /^\| `(.+?)` \| .+ \| (`.+`) \|$/.exec(row)!;
      // Open records would accept a misspelt field, but the parents in an `allOf` cannot be closed.
      const options = { language: 2, closed: !row.includes("all_of") };
      const { root, labels } = await compile(`${dictionary}\n${rule!.replaceAll("\\|", "|")}`, options);
      expect(labels, row).toEqual([]);
      for (const [, json] of values!.matchAll(/`(.+?)`/g))
        expect(validator(root)(["components", "schemas", "a"], JSON.parse(json!)), row).toBe(true);
    }
  }
});

test.each(pagesWith("sh"))("the commands in %s run in a new project", async (page) => {
  const { exec } = await initialised();
  const script = blocks(page, "sh").join("");
  const { exitCode, all } = await exec("sh", ["-ex", "-c", script], {
    all: true,
    env: { ...MAKE_ENV, npm_config_offline: "true" },
  });
  expect(exitCode, all).toBe(0);
});

test("the README's finding is what the tool prints", async () => {
  const { run } = scratch({
    "api.ebnf": blocks("README.md", "ebnf")[0]!.replace("{ recipient }", "{ recipent }"),
  });
  expect((await run("build api.ebnf")).stdout).toBe(blocks("README.md", "text")[0]);
});

describe.each(PAGES)("%s", (page) => {
  const anchorsOf = (file: string) =>
    Array.from(readPage(file).matchAll(/^#+ (.+)/gm), ([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );

  test("links to files and headings that exist", () => {
    const links = Array.from(readPage(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g), ([, link]) => link!);
    const broken = links.filter((link) => {
      const [target, anchor] = link.split("#");
      const file = target ? join(dirname(page), target) : page;
      return !fs.existsSync(join(ROOT, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
    });
    expect(broken).toEqual([]);
  });
});

test("the manual's table of annotations is the compiler's", () => {
  const rows = readPage("docs/annotations.md").matchAll(
    /^\| \[?`@(.+?)`(?:\]\(\S+\))? \| (.+?) \| (.+) \|$/gm,
  );
  const listed = Array.from(rows, ([, form, on, effect]) => [form!.replaceAll("\\|", "|"), on, effect]);
  expect(listed.slice(0, ANNOTATIONS.size)).toEqual(
    Array.from(ANNOTATIONS, ([name, { argument, on, effect }]) => [
      `${name} ${argument}`.trim(),
      on.join(", "),
      effect,
    ]),
  );
});
