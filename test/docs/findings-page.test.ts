import fs from "node:fs";
import { join } from "node:path";
import { execaNode } from "execa";
import { expect, test } from "vitest";
import { CODES } from "../../src/findings/codes.js";
import { ROOT } from "../support/scratch.js";

const page = fs.readFileSync(join(ROOT, "docs/findings.md"), "utf8");

test("docs/findings.md is what `npm run docs:findings` writes", async () => {
  const { stdout } = await execaNode("scripts/findings-page.js", { cwd: ROOT, stripFinalNewline: false });
  expect(page).toBe(stdout);
});

test("it has every code once", () => {
  expect(page.match(/(?<=^### ).+/gm)!.sort()).toEqual(Object.keys(CODES).sort());
});
