import { expect, test } from "vitest";
import { noticingUndecided, toRegExp } from "../../src/schema/patterns.js";
import { labels, scratch } from "../support/scratch.js";

const TEXT = `${"a".repeat(60)}!`;

test("a pattern that backtracks without end still gets JavaScript's verdicts", () => {
  const [verdicts, undecided] = noticingUndecided(() =>
    ["^(a+)+$", "^(a+)+$|!"].map((pattern) => toRegExp(pattern).test(TEXT)),
  );
  expect([verdicts, undecided.size]).toEqual([[false, true], 0]);
});

test("one that only backtracking can run is stopped, and noticed", () => {
  const pattern = "^(?=a)(a+)+$";
  expect(noticingUndecided(() => toRegExp(pattern).test(TEXT))[1]).toEqual(new Map([[pattern, TEXT]]));
  expect([toRegExp(pattern).test(TEXT), toRegExp(pattern).test("aaa")]).toEqual([false, true]);
});

test("no command stalls, in Spectral's and Redocly's validators either, and none calls the text valid", async () => {
  const schemas = {
    A: { type: "string", pattern: "^(a+)+$", example: TEXT },
    B: { type: "string", pattern: "^(?=a)(a+)+$", example: TEXT },
  };
  const { runAsProcess } = scratch({
    "spec.json": JSON.stringify({
      openapi: "3.0.3",
      info: { title: TEXT, version: "1" },
      paths: {},
      components: { schemas },
    }),
    "text.json": JSON.stringify(TEXT),
    "ebnf-openapi.yaml": "redocly: all",
    ".spectral.yaml":
      "extends: spectral:oas\nrules:\n  mine: { given: $.info.title, then: { function: pattern, functionOptions: { match: ^(a+)+$ } } }",
  });
  const found = labels((await runAsProcess("lint spec.json -f json")).stdout).map(
    (label) => label.split(" ")[0],
  );
  expect(found).toEqual(
    expect.arrayContaining([
      "oas3-valid-schema-example",
      "no-invalid-schema-examples",
      "mine",
      "slow-pattern",
    ]),
  );
  const { exitCode, stdout } = await runAsProcess("validate --spec spec.json B text.json -f json");
  expect([exitCode, labels(stdout)]).toEqual([1, ["slow-pattern spec.json:1"]]);
});
