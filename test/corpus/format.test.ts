import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectPromisesKept, format } from "../dictionary/printer/promises.js";
import { ROOT } from "../support/scratch.js";

test.each(["2025-07", "2025-10", "2026-10"])(
  "formatting %s keeps its spec and its words, and is stable",
  async (date) => {
    const text = readFileSync(join(ROOT, `../shared/corpus/c2m/${date}.ebnf`), "utf8");
    expect(format(text)).not.toBe(text);
    expect(await expectPromisesKept(text)).toBe(true);
  },
);
