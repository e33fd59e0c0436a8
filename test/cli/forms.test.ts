// How the commands stand to the plain forms and the written ones.
import { expect, test } from "vitest";
import { labels, scratch } from "../support/scratch.js";

const DICTIONARY = `(* Endpoint: POST /a/{shelf} *)
send = shelf: string + source + target ;
source = boxId: integer | link: string | ( boxId: integer + entry: string ) ;
target = userId: integer | teamId: integer ;
`;

const project = (files = {}) =>
  scratch({ "ebnf-openapi.yaml": "dictionary: api.ebnf", "api.ebnf": DICTIONARY, ...files });

test("a baseline with the pointers of plain forms still covers its findings, and no others", async () => {
  const pointers = [
    "/components/schemas/target/oneOf/0/properties/userId",
    "/components/schemas/source/oneOf/0/properties/boxId",
    "/components/schemas/source/oneOf/2/properties/boxId",
  ];
  const findings = pointers.map((pointer) => ({ code: "bounded", pointer }));
  const rule = {
    given: "$..properties[?(@ && @.type == 'integer')]",
    then: { field: "maximum", function: "defined" },
  };
  const { run } = project({
    ".spectral.json": JSON.stringify({ rules: { bounded: rule } }),
    "ebnf-openapi.baseline.yaml": JSON.stringify({ version: 1, findings }),
  });
  const { stdout } = await run("lint -f json");
  expect(
    JSON.parse(stdout)
      .filter(({ severity }) => severity < 2)
      .map(({ path }) => path.join("/")),
  ).toEqual(["components/schemas/targetTeamId/properties/teamId"]);
});

test("`merge` on what `generate` wrote gives what `build` does, with `security` near the top", async () => {
  const overlay = "components: { schemas: { source: { oneOf: [{ type: string }] } } }";
  const { run, read } = scratch({
    "a.ebnf": "other = string ;",
    "api.ebnf": DICTIONARY,
    "more.yaml": overlay,
  });
  await run("generate api.ebnf -o generated.json");
  await run("merge generated.json more.yaml builtin:auth.tokens -o merged.json");
  await run("build api.ebnf --no-lint --overlay more.yaml --overlay builtin:auth.tokens -o built.json");
  expect(read("merged.json")).toBe(read("built.json"));
  expect(Object.keys(JSON.parse(read("built.json"))).slice(0, 3)).toEqual(["openapi", "info", "security"]);
});

test("`explain` and `validate` know a rule that is left out, and `explain` a component that is added", async () => {
  const { run } = project();
  expect((await run("explain /components/schemas/send")).stdout).toContain("This is the plain form");
  expect((await run("explain /components/schemas/targetTeamId")).stdout).toContain("Written at api.ebnf:4");
  const input = JSON.stringify({ shelf: "a", source: { link: "b" }, target: { userId: 1 } });
  expect((await run("validate send -", { input })).exitCode).toBe(0);
});

test("`diff` tells of a branch that is gone, though the branches are written as one record", async () => {
  const { run } = project({ "new.ebnf": DICTIONARY.replace("| link: string ", "") });
  const { stdout } = await run("diff api.ebnf new.ebnf -f json");
  expect(labels(stdout)).toHaveLength(1);
  expect(JSON.parse(stdout)[0].message).toMatch(/branch `link`/);
});
