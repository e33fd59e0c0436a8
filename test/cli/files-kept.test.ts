import { expect, test } from "vitest";
import { scratch } from "../support/scratch.js";

test("docs replaces its own pages, and no one else's", async () => {
  const { run, read, exists } = scratch({
    "api.ebnf": "a = k: string ;",
    "mine/index.html": "<h1>Mine</h1>",
  });
  const statuses: number[] = [];
  for (const folder of ["site", "site", "mine"])
    statuses.push((await run(`docs api.ebnf --no-lint -o ${folder}`)).exitCode);
  expect([statuses, read("mine/index.html"), exists("mine/dictionary.html")]).toEqual([
    [0, 0, 2],
    "<h1>Mine</h1>",
    false,
  ]);
});

test.each([
  ["spec.yaml", "text: |\n  first();\n  cursor = next;\n"],
  ["notes.txt", "a=b;\nc=d;\nSee above.\n"],
  ["script.js", "a=b;\n"],
])("format leaves %s alone, and says so", async (name, text) => {
  const { run, read } = scratch({ [name]: text });
  const { exitCode, stdout } = await run(`format ${name}`);
  expect([exitCode, stdout, read(name)]).toEqual([1, expect.stringContaining("left as it is"), text]);
});
