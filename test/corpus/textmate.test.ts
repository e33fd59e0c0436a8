import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/scratch.js";
import { disagreement } from "../support/textmate.js";

test.each(["2025-07", "2025-10", "2026-10"])("the grammar agrees with the lexer on %s", (date) => {
  const text = fs.readFileSync(join(ROOT, `../shared/corpus/c2m/${date}.ebnf`), "utf8");
  expect(disagreement(text)).toBeUndefined();
});
