import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { labels } from "../support/scratch.js";
import { CONFIG, DICTIONARY, shop } from "../support/shop.js";

const BASELINE = "ebnf-openapi.baseline.yaml";
const UNTIDY = `${DICTIONARY}sku = string ;\nspare = string ;\n`;
const SPEC = "openapi: 3.0.3\ninfo: { title: Other, version: '1' }\npaths: {}\n";
const rulesetOf = (name) =>
  `rules:\n  ${name}: { given: $.info, then: { field: license, function: truthy } }\n`;

test.each([
  { given: "lint", want: ["needs-license ebnf-openapi.yaml:2"] },
  { given: "lint api.ebnf docs.yaml ebnf-openapi.yaml", want: ["needs-license ebnf-openapi.yaml:2"] },
  { given: "lint part.yaml", want: ["needs-license ebnf-openapi.yaml:2"] },
  { given: "lint other.yaml", want: ["needs-license other.yaml:2"] },
  {
    given: "lint other.yaml api.ebnf",
    want: ["needs-license ebnf-openapi.yaml:2", "needs-license other.yaml:2"],
  },
  { given: "lint other.ebnf", want: ["undefined-rule other.ebnf:1"] },
  { given: "lint other.yaml -r named.yaml", want: ["named other.yaml:2"] },
])("$given reports $want, and writes nothing", async ({ given, want }) => {
  const { run, exists } = shop({
    "ebnf-openapi.yaml": `${CONFIG}overlays: [docs.yaml]`,
    "docs.yaml": "components: { schemas: { extra: { $ref: part.yaml } } }",
    "part.yaml": "type: string",
    "other.yaml": SPEC,
    "other.ebnf": "a = b ;",
    ".spectral.yaml": rulesetOf("needs-license"),
    "named.yaml": rulesetOf("named"),
  });
  expect([labels((await run(`${given} -f json`)).stdout), exists("openapi")]).toEqual([want, false]);
});

test("a ruleset's overrides match the configured output, whatever -o says", async () => {
  const { run } = shop({
    "ebnf-openapi.yaml": `${CONFIG}output: public/spec.yaml`,
    ".spectral.yaml": `${rulesetOf("licensed")}overrides: [{ files: [public/*], rules: { licensed: error } }]`,
  });
  expect((await run("build -o elsewhere.yaml")).exitCode).toBe(1);
});

describe("the baseline", () => {
  async function recorded(files = {}) {
    const home = shop({ "api.ebnf": UNTIDY, ...files });
    await home.run("lint --update-baseline");
    const judged = async (command) => {
      const { exitCode, stdout } = await home.run(`${command} -F warn -f json`);
      return [exitCode, ...labels(stdout)];
    };
    return { ...home, judged };
  }

  test("holds no line, so it still matches after the lines move", async () => {
    const { read, write, judged } = await recorded();
    expect(parse(read(BASELINE))).toEqual({
      version: 1,
      findings: [
        { code: "duplicate-rule", text: "sku" },
        { code: "oas3-unused-component", pointer: "/components/schemas/spare" },
      ],
    });
    write({ "api.ebnf": `\n\n\n${UNTIDY}` });
    for (const command of ["lint", "build", "build --no-lint", "generate"])
      expect(await judged(command)).toEqual([0]);
  });

  test("hides no new finding of a known code, nor a second of a known identity", async () => {
    const { write, judged } = await recorded();
    write({ "api.ebnf": `${UNTIDY}extra = string ;\nquantity = integer ;\nsku = string ;\n` });
    expect(await judged("lint")).toEqual([
      1,
      "oas3-unused-component api.ebnf:10",
      "duplicate-rule api.ebnf:11",
      "duplicate-rule api.ebnf:12",
    ]);
  });

  test("reports an entry that no longer matches, until it is updated", async () => {
    const { run, write, judged } = await recorded();
    write({ "api.ebnf": `${DICTIONARY}spare = string ;` });
    expect(await judged("build")).toEqual([0, `baseline-stale ${BASELINE}:4`]);
    await run("lint --update-baseline");
    expect(await judged("build")).toEqual([0]);
  });

  test("keeps each spec's entries apart", async () => {
    const { run, judged } = await recorded({ "a.yaml": SPEC, "b.yaml": SPEC });
    await run("lint a.yaml --update-baseline");
    expect([await judged("lint"), await judged("lint a.yaml"), (await judged("lint b.yaml"))[0]]).toEqual([
      [0],
      [0],
      1,
    ]);
  });

  test("cannot hide an error that stops the build", async () => {
    const baseline = "version: 1\nfindings: [{ code: undefined-rule, text: b }]";
    const { run, read } = shop({ "api.ebnf": "a = b ;", [BASELINE]: baseline });
    expect([(await run("build")).exitCode, (await run("lint --update-baseline")).exitCode]).toEqual([1, 1]);
    expect(read(BASELINE)).toBe(baseline);
  });

  test.each([
    { given: "version: 2\nentries: {}", want: `baseline-invalid ${BASELINE}:1` },
    { given: "version: 1\nfindings:\n  - pointer: /info", want: `baseline-invalid ${BASELINE}:3` },
  ])("$given is refused", async ({ given, want }) => {
    const { exitCode, stdout } = await shop({ [BASELINE]: given }).run("generate -f json");
    expect([exitCode, labels(stdout)]).toEqual([2, [want]]);
  });
});
