import { expect, test, vi } from "vitest";
import { readFromIndex } from "../../src/io/git.js";

const ANSWERS = {
  "rev-parse": "C:/Work/shop\n",
  "ls-files": `100644 ${"a".repeat(40)} 0\tapi/a.ebnf\0`,
  "diff-files": "",
  "cat-file": "staged",
};

vi.mock("node:path", async (original) => (await original<typeof import("node:path")>()).win32);
vi.mock("execa", () => ({ execa: async (_, [command]) => ({ stdout: ANSWERS[command], stderr: "" }) }));

test.each(["C:\\Work\\shop", "c:\\Work\\shop", "c:\\work\\shop"])(
  "on Windows, %s is the repository",
  async (folder) => {
    const read = await readFromIndex(folder);
    expect((await read(`${folder}\\api\\a.ebnf`)).value?.text).toBe("staged");
  },
);
