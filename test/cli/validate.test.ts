import { describe, expect, test } from "vitest";
import { labels, scratch } from "../support/scratch.js";

const FILES = {
  "api.ebnf": `(* Endpoint: PUT /letters/{id} *)
letter = id: integer + größe ;
größe = integer ;
(* Endpoint: GET /letters *)
search = [ q: string ] ;
`,
  "good.json": '{"id": 1, "größe": 2}',
  "bad.json": '{\n  "id": 1,\n  "größe": "2"\n}',
};
const validate = (...args: string[]) => ["validate", "--dictionary", "api.ebnf", ...args];

describe("validate", () => {
  test.each(["letter", "PUT /letters/{id}", "put /letters/7?x=1"])("against %s", async (target) => {
    const { run } = scratch(FILES);
    const { exitCode, stdout, stderr } = await run(validate(target, "good.json", "bad.json", "-f", "json"));
    expect([exitCode, labels(stdout)]).toEqual([1, ["payload-invalid bad.json:3"]]);
    expect(stdout).toContain("(api.ebnf:3)");
    expect(stderr).toContain("Valid: 1 of 2 payloads.");
  });

  test("reads standard input, and finds a rule whose component has another name", async () => {
    const { run } = scratch(FILES);
    expect(await run(validate("größe", "-"), { input: "3" })).toMatchObject({ exitCode: 0, stdout: "" });
  });

  test("names the overlay's line for what an overlay asks", async () => {
    const { run } = scratch({
      ...FILES,
      "ebnf-openapi.yaml": "dictionary: api.ebnf\noverlays: [more.yaml]\n",
      "more.yaml": "components:\n  schemas:\n    Extra:\n      required:\n        - token\n",
    });
    const { exitCode, stdout } = await run("validate Extra good.json");
    expect([exitCode, stdout]).toEqual([1, expect.stringContaining("required field `token` (more.yaml:5)")]);
  });

  test("shows a fault in the dictionary in place of a verdict", async () => {
    const { run } = scratch({ ...FILES, "api.ebnf": "letter = to ;" });
    const { exitCode, stdout } = await run(validate("letter", "good.json", "-f", "json"));
    expect([exitCode, labels(stdout)]).toEqual([1, ["undefined-rule api.ebnf:1"]]);
  });

  test.each([
    { given: validate("leter", "good.json"), want: "Did you mean letter?" },
    { given: validate("POST /letters/7", "good.json"), want: 'Did you mean "PUT /letters/{id}"?' },
    { given: validate("GET /letters", "good.json"), want: "takes no body" },
    { given: validate("letter", "god.json"), want: "Did you mean good.json?" },
    { given: ["validate", "letter", "good.json"], want: "--dictionary FILE" },
  ])("cannot run: $want", async ({ given, want }) => {
    expect(await scratch(FILES).run(given)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(want),
    });
  });
});

test("severity sets the level of a fault, but the payload is still not valid", async () => {
  const { run } = scratch({
    ...FILES,
    "ebnf-openapi.yaml": "dictionary: api.ebnf\nseverity: { payload-invalid: warn }",
  });
  expect(await run("validate letter bad.json")).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining("warning payload-invalid"),
    stderr: expect.stringContaining("Valid: 0 of 1"),
  });
});

test("--spec and --response check an answer against any OpenAPI file", async () => {
  const { run } = scratch({
    ...FILES,
    "ebnf-openapi.yaml": "dictionary: api.ebnf\noverlays: [absent.yaml]",
    "spec.yaml": `openapi: 3.2.0
paths: { /a: { get: { responses: { 2XX: { content: { application/json: { schema: { $ref: size.yaml } } } } } } } }`,
    "size.yaml": "properties:\n  größe: { type: integer }",
  });
  const args = [
    "validate",
    "--spec",
    "spec.yaml",
    "--response",
    "200",
    "GET /a",
    "good.json",
    "bad.json",
    "-f",
    "json",
  ];
  const { exitCode, stdout } = await run(args);
  expect([exitCode, labels(stdout)]).toEqual([1, ["payload-invalid bad.json:3"]]);
  expect(stdout).toContain("(size.yaml:2)");
});
