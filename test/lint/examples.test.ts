import { expect, test } from "vitest";
import { atLine, jsonBody, lint, summary } from "./support.js";

const BODY = "/paths/~1a/post/requestBody/content/application~1json";

async function found(schema: object, rest: object, openapi = "3.0.3") {
  const post = { requestBody: jsonBody(schema, rest), responses: { 200: { description: "Done." } } };
  const findings = await lint({ openapi, info: { title: "a", version: "1" }, paths: { "/a": { post } } });
  return findings.filter(({ path }) => path.includes("content"));
}

test.each([
  { given: { dataValue: 1 }, want: [] },
  { given: { serializedValue: "1" }, want: [] },
  { given: { dataValue: "one" }, want: [`oas3-valid-media-example error ${BODY}/examples/a/dataValue`] },
])("3.2's example $given", async ({ given, want }) => {
  expect(summary(await found({ type: "integer" }, { examples: { a: given } }, "3.2.0"))).toEqual(want);
});

test("a text that only Spectral's loose format passes gets a note, and one that only the RFC passes gets nothing", async () => {
  const schema = {
    type: "object",
    properties: { at: { type: "string", format: "date-time" }, to: { type: "string", format: "email" } },
  };
  const findings = await found(schema, {
    examples: { a: { value: { at: "2030-01-15 09:30:00" } }, b: { value: { to: "root@localhost" } } },
  });
  expect(summary(findings)).toEqual([`example-format info ${BODY}/examples/a/value/at`]);
});

test("integers that differ only past a float's digits differ for the rules too", async () => {
  expect(
    await found({ type: "integer", enum: [2n ** 53n, 2n ** 53n + 1n] }, { example: 2n ** 53n + 1n }),
  ).toEqual([]);
  const [fault] = await found({ type: "integer", maximum: 2n ** 63n - 1n }, { example: 2n ** 63n });
  expect(fault!.message).toContain("9223372036854775807");
});

test.each([
  [
    "r.yaml",
    "rules:\n  mine: off\n  mine: { given: $, then: { field: a, function: truthy } }",
    ["ruleset-skipped r.yaml:3"],
  ],
  [
    "r.yaml",
    "rules:\n  mine:\n    given: $\n    message: Add: a\n    then: { field: a, function: truthy }",
    ["ruleset-skipped r.yaml:4"],
  ],
  [
    "r.json",
    '{ // Ours.\n"rules": { "mine": { "given": "$", "then": { "field": "a", "function": "truthy" } } } }',
    [],
  ],
])("a ruleset that Spectral's CLI loads is loaded: %s %j", async (name, text, notes) => {
  expect((await lint("b: 1", { [name]: text })).map(atLine)).toEqual([...notes, "mine api.yaml:1"]);
});
