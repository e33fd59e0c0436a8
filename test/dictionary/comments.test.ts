import { expect, test } from "vitest";
import { toPointer } from "../../src/json/pointer.js";
import { compile } from "../support/compile.js";

/** Every description in the schemas, by its pointer less `properties`. */
function descriptions(node: any, path: string[] = []): Record<string, string> {
  if (typeof node !== "object") return {};
  const within = Object.entries(node).map(([key, child]) =>
    descriptions(child, key === "properties" ? path : [...path, key]),
  );
  return Object.assign(node.description ? { [toPointer(path)]: node.description } : {}, ...within);
}

test.each<[string, string, object]>([
  ["above a rule", "(* One.\n   Two.\n     - three *)\na = string ;", { "/a": "One.\nTwo.\n  - three" }],
  ["two comments above", "(* One. *)\n(* Two. *)\na = string ;", { "/a": "One.\nTwo." }],
  ["above, with a blank line", "(* One. *)\n\na = string ;", {}],
  [
    "after a one-line rule, ahead of one above",
    "(* Up. *)\na = k: string ; (* End. *)\nb = string ;",
    { "/a": "End." },
  ],
  [
    "after a longer rule",
    "(* Up. *)\na = k: string\n + [ j: string ] ; (* End. *)",
    { "/a": "Up.", "/a/j": "End." },
  ],
  ["after a longer rule with no field", "a =\n { string } ; (* End. *)", { "/a": "End." }],
  ["after the equals sign", "a = (* Head. *)\n k: string ;", { "/a": "Head." }],
  ["after one field", "a = k: string (* K. *)\n + j: string ;", { "/a/k": "K." }],
  [
    "after each of two on a line",
    "a = k: string (* K. *) + j: string (* J. *) ;",
    { "/a/k": "K.", "/a/j": "J." },
  ],
  ["after a field and its plus", "a = k: string + (* K. *)\n j: string ;", { "/a/k": "K." }],
  ["after several", "a = k: string + j: string (* Both. *)\n + i: string ;", {}, ["unpublished-comment"]],
  [
    "after a group of several",
    "a = i: string\n + [ k: string + j: string ] (* Both. *)\n ;",
    {},
    ["unpublished-comment"],
  ],
  ["after one field inside a group", "a = [ k: string (* K. *)\n + j: string ] ;", { "/a/k": "K." }],
  [
    "after a field that spans lines",
    "a = k: ( 'x'\n | 'y' )\n + j: { i: string\n } (* J. *) ;",
    { "/a/j": "J." },
  ],
  [
    "after a branch of several fields",
    "a = ( k: string + j: string ) (* KJ. *)\n | i: string ;",
    { "/a/oneOf/0": "KJ." },
  ],
  [
    "after a branch sent under its name",
    "a = date (* D. *)\n | id ; id = integer ;",
    { "/a/oneOf/0/date": "D." },
  ],
  ["alone on its line", "a = k: string\n (* J. *)\n (* More. *)\n + j: string ;", { "/a/j": "J.\nMore." }],
  [
    "alone at the end of a rule",
    "a = k: string\n (* Lost. *)\n ;\nb = string ;",
    {},
    ["unpublished-comment"],
  ],
  ["a commented-out branch", "a = k: string\n (* | old *)\n | j: string ;", {}],
  ["@doc, ahead of any prose", "(* Up. *)\n(* @doc Doc. *)\na = string ; (* End. *)", { "/a": "Doc." }],
  [
    "@doc after the rule, ahead of one above",
    "(* @doc Up. *)\na = string ; (* @doc End. *)",
    { "/a": "End." },
  ],
  ["two @doc comments in a row", "(* @doc One. *)\n(* @doc Two. *)\na = string ;", { "/a": "One.\nTwo." }],
  ["prose above a commented-out rule", "(* Old. *)\n(* old = string ; *)\na = string ;", {}],
  ["prose above the rule's earlier form", "(* A. *)\n(* a = integer ; *)\na = string ;", { "/a": "A." }],
  [
    "prose beside a name that has a @doc",
    "a = b (* See below. *)\n + k: b (* K. *) ;\nb = string ; (* @doc B. *)",
    { "/a/k": "K.", "/b": "B." },
  ],
  ["@doc across a blank line", "(* @doc Doc. *)\n\na = string ;", { "/a": "Doc." }],
  ["@doc after a longer rule", "a = k: string\n + j: string ; (* @doc Doc. *)", { "/a": "Doc." }],
  [
    "an @ in prose",
    "(* Ask a@example.com, or\n @doc us. *)\na = string ;",
    { "/a": "Ask a@example.com, or\n@doc us." },
    ["possible-mistake"],
  ],
  ["a reminder", "(* TODO: ask *)\na = string ; (* FIXME later *)", {}],
  [
    "a reminder after prose",
    "(* Grams. TODO: check\n   the unit\n\n   Never 0. *)\na = string ;",
    { "/a": "Grams.\n\nNever 0." },
  ],
  ["a banner of three comments", "(*******)\n(* TITLE *)\n(*******)\na = string ;", {}],
  ["a banner in one comment", "(* =====\n TITLE\n ===== *)\na = string ;", {}],
  ["a title in a ruler", "(* --- Title --- *)\na = string ;", {}],
  [
    "prose between a banner and its rule",
    "(*****)\n(* TITLE *)\n(*****)\n(* Grams. *)\na = string ;",
    { "/a": "Grams." },
  ],
  ["@doc in a banner", "(* -----\n @doc Doc.\n ----- *)\na = string ;", { "/a": "Doc." }],
  ["a commented-out rule", "(* old = a\n + b ; (* why *) *)\na = string ;", {}],
  [
    "prose that only looks like a rule",
    "(* area = width times height; *)\na = string ;",
    { "/a": "area = width times height;" },
  ],
  [
    "prose that starts like an endpoint",
    "(* Endpoint: where we call. *)\na = string ;",
    { "/a": "Endpoint: where we call." },
  ],
  ["a margin of stars", "(**\n * One.\n * Two.\n *)\na = string ;", { "/a": "One.\nTwo." }],
  ["tabs and no-break spaces", "(*\tOne\u00a0two. *)\na\u00a0=\tstring ;", { "/a": "One two." }],
  [
    "an indented block",
    "(* Call it so:\n\n       run --now *)\na = string ;",
    { "/a": "Call it so:\n\n    run --now" },
  ],
  [
    "a code block, whatever it holds",
    "(* As in:\n   ```\n   b = c ;\n   -----\n   @closed\n   TODO: d\n   ``` *)\na = string ;",
    { "/a": "As in:\n```\nb = c ;\n-----\n@closed\nTODO: d\n```" },
  ],
])("%s", async (_, given, want, notes = [] as string[]) => {
  const { schemas, findings } = await compile(given);
  expect(findings.map(({ code }) => code)).toEqual(notes);
  expect(descriptions(schemas)).toEqual(want);
});

test("prose on literals is listed beside their enum", async () => {
  const { schemas } = await compile("a = 'x' (* Ex. *)\n | 'y'\n | 'z' ; (* Zed. *)");
  expect(schemas.a["x-enum-descriptions"]).toEqual(["Ex.", "", "Zed."]);
});

test("an annotation after several fields goes to the last", async () => {
  const { schemas } = await compile("a = k: integer + j: integer (* @constraint minimum=1 *)\n ;");
  expect(schemas.a.properties).toEqual({ k: { type: "integer" }, j: { type: "integer", minimum: 1 } });
});

test("describeFrom: annotations publishes only what annotations say", async () => {
  const given =
    "(* Prose.\n Endpoint: POST /a *)\n(* Up. *)\na = k: string (* K. *)\n + j: string (* @doc J. *) ;";
  const { root, schemas } = await compile(given, { describeFrom: "annotations" });
  expect([descriptions(schemas), root.paths["/a"].post.summary]).toEqual([{ "/a/j": "J." }, undefined]);
});

test.each([
  { given: '@constraint pattern="^a(.*)$"', want: { pattern: "^a(.*)$" } },
  { given: "@constraint pattern=^(a*)(b*), maxLength=9", want: { pattern: "^(a*)(b*)", maxLength: 9 } },
  { given: "@constraint pattern='[(*]'", want: { pattern: "[(*]" } },
  { given: '@hint static "count(*)"', want: { example: "count(*)" } },
])("the marks in $given neither open nor close a comment", async ({ given, want }) => {
  const { schemas, findings } = await compile(`a = string ; (* ${given} *)\nb = "x" ;`);
  expect(findings).toEqual([]);
  expect(schemas.a).toMatchObject(want);
});
