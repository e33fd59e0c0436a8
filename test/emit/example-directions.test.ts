import { describe, expect, test } from "vitest";
import { valueAt } from "../../src/json/pointer.js";
import { lint } from "../lint/support.js";
import { bodyPath, compile, exampleValues, VERSIONS } from "../support/compile.js";

const FLAGGED = `
id = 7 ; (* @constraint readOnly=true *)
pin = 9 ; (* @constraint writeOnly=true *)`;

const valuesIn = (holder: any) => exampleValues(holder.content["application/json"]);

test.each<[string, unknown[]]>([
  ["k: 1 + id + pin", [{ k: 1, pin: 9 }]],
  ["k: { ( j: 1 + id ) }", [{ k: [{ j: 1 }] }]],
  ["k: 1 + ( id | j: 2 )", [{ k: 1, j: 2 }]],
  ["( id + k: 1 ) | ( j: 2 )", [{ k: 1 }, { j: 2 }]],
  ["k: 1 + [ id + j: 2 ]", [{ k: 1 }]],
  ['k: ( j: 1 + id ) (* @hint static {"j": 1, "id": 7} *)', [{ k: { j: 1 } }]],
])("a request of %s", async (rule, want) => {
  const { root, findings } = await compile(`(* Endpoint: POST /a *)\na = ${rule} ;${FLAGGED}`);
  expect([exampleValues(valueAt(root, bodyPath("/a"))), findings]).toEqual([want, []]);
});

test("the API sends a webhook's call, and the client its answer", async () => {
  const given = `(* Webhook: made\n@response 200 a *)\na = id + pin ;${FLAGGED}`;
  const { requestBody, responses } = (await compile(given, { version: "3.1" })).root.webhooks.made.post;
  expect([valuesIn(requestBody), valuesIn(responses[200])]).toEqual([[{ id: 7 }], [{ pin: 9 }]]);
});

test("an error's example has no writeOnly field", async () => {
  const map = "(* @http_error_map\n400: errorCodes=BAD\n@end_http_error_map *)";
  const { root } = await compile(`errorResponse = errorCode: string + pin ;${FLAGGED}\n${map}`);
  expect(valuesIn(root.components.responses.errorResponse400)).toEqual([{ errorCode: "BAD" }]);
});

describe.each(VERSIONS)("lint, in %s", (version) => {
  const given = `(* Endpoint: POST /a\n@response 201 a *)
    a = ( ( id + k: 1 ) | ( pin + j: 2 ) ) + [ m: 3 + ( ( n: 4 + b ) | o: 5 ) ] + c ;
    b = string ; (* @constraint readOnly=true *)
    c = ( p: 1 ) | id | pin ;
    (* Webhook: made\n@request a\n@response 200 a *)${FLAGGED}`;
  const faults = async (root: any) =>
    (await lint(root)).filter(({ code }) => code.endsWith("-example")).map(({ path }) => path[0]);

  test("passes examples that leave out required fields of the other direction", async () => {
    expect(await faults((await compile(given, { version })).root)).toEqual([]);
  });

  test("still misses a field that goes this way", async () => {
    const { root } = await compile(given, { version });
    delete valuesIn(root.paths["/a"].post.requestBody)[0].c;
    expect(new Set(await faults(root))).toEqual(new Set(["paths"]));
  });

  test("passes them too where Spectral's own function must judge the schema", async () => {
    const { root, schemas } = await compile(given, { version });
    schemas.a.patternProperties = { "^x-": { type: "string" } };
    expect(await faults(root)).toEqual([]);
  });
});
