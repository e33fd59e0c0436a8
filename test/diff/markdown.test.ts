import { expect, test } from "vitest";
import { markdownOf } from "../../src/diff/markdown.js";
import { finding } from "../../src/findings/finding.js";

const span = { source: { path: "/repo/api.ebnf", text: "a\nb" }, start: 2, end: 3 };

test("the worst changes come first", () => {
  const findings = [
    finding("safe-change", span, "`a` is new."),
    finding("breaking-change", span, "`b` is gone."),
  ];
  expect(markdownOf(findings, "/repo")).toBe(
    "## API changes\n\n### Breaking (1)\n\n- `api.ebnf:2` `b` is gone.\n\n### Safe (1)\n\n- `api.ebnf:2` `a` is new.\n",
  );
});

test("no change is said so", () => {
  expect(markdownOf([], "/repo")).toBe("## API changes\n\nNone.\n");
});

test.each([
  { name: "HTML", given: "<img src=x> &lt;", want: "\\<img src=x\\> \\&lt;" },
  { name: "a link and emphasis", given: "[a](b) *c* _d_", want: "\\[a\\](b) \\*c\\* \\_d\\_" },
  { name: "a mention and an issue", given: "@team #1", want: "@<!-- -->team #<!-- -->1" },
  { name: "a line end", given: "a\n- b", want: "a - b" },
  { name: "markup in a name", given: "`<b>_a_`", want: "`<b>_a_`" },
  { name: "a backtick in a name", given: "`a`<b>`", want: "`a`\\<b\\>&#96;" },
])("users' text stays text: $name", ({ given, want }) => {
  expect(markdownOf([finding("safe-change", span, given)], "/repo")).toContain(`- \`api.ebnf:2\` ${want}\n`);
});
