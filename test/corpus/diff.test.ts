import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/scratch.js";

const corpus = (file: string) => join(ROOT, "../shared/corpus/c2m", file);

test("three months of a real dictionary give a report that its author can act on", async () => {
  const { exitCode, stdout } = await scratch().run([
    "diff",
    corpus("2025-07.ebnf"),
    corpus("2025-10.ebnf"),
    "-f",
    "json",
  ]);
  const changes = JSON.parse(stdout).map(
    ({ code, range, message }) => `${code} ${range.start.line + 1}: ${message}`,
  );
  const about = (pattern: RegExp) => changes.filter((change) => pattern.test(change));
  expect(exitCode).toBe(1);
  expect(about(/is gone; it seems to have become/)).toHaveLength(9);
  expect(about(/^unjudged|is new\./)).toEqual([]);
  expect(about(/`documentId`/)).toEqual([
    expect.stringMatching(/^breaking-change 322: .* string, and is now an integer/),
  ]);
  expect(about(/^breaking.*now requires `paymentDetails`/)).toHaveLength(7);
  expect(about(/^breaking-change 245: `paymentDetails` was .*`creditCardPayment`/)).toHaveLength(1);
});

test.each(["2025-07.ebnf", "2025-10.ebnf", "2026-10.ebnf"])("%s is the same in 3.0 and 3.1", async (file) => {
  const { run } = scratch();
  await run(["generate", corpus(file), "--openapi", "3.1", "-o", "old.yaml"]);
  expect(await run(["diff", "old.yaml", corpus(file)])).toMatchObject({ exitCode: 0, stdout: "" });
});

test("a published spec against itself has no change", async () => {
  const spec = corpus("published-2026-03.openapi.yaml");
  expect(await scratch().run(["diff", spec, spec])).toMatchObject({ exitCode: 0, stdout: "" });
});
