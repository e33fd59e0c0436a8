import { describe, expect, test } from "vitest";
import { compile } from "../support/compile.js";

const withCallback = (address: string, request = "url: string + meta: ( hook: uri ) + query q: string") =>
  `(* Endpoint: POST /a/{id}\n ┆@callback done "${address}" *)\na = ${request} ;\n(* Webhook: done *)\nd = n: integer ;`;
const streamOf = (item: string) => `(* Endpoint: POST /a *)\na = ┆body "text/event-stream": { ${item} } ;`;

describe("a note", () => {
  test.each([
    ["(* ┆Endpoint: GET /b *)\n\n(* Endpoint: GET /c/{id} *) c = id: string ;", "@request none"],
    ["(* ┆Endpoint: POST /b *)\n\n(* Endpoint: PUT /c *)\nc = header h: string ;", "rule of `PUT /c`"],
    ["(* ┆Endpoint: GET /a/{id} *) a = petId ;\npetId = uuid ;", "`petId` is in the query"],
    ["(* Endpoint: POST /a\n ┆@tag Foo, Bar *) a = n: string ;", "`@tag Foo`"],
    ["(* Endpoint: PATCH /a *) a = header h: string + ┆patch<u> ;\nu = n: string ;", "`body patch<u>`"],
    ["a = n: string + ┆partial<u> ;\nu = n: string ;", "called `partial`"],
    [
      '(* Endpoint: POST /a\n ┆@sample s {"in": [{"nmae": "x"}]} *) a = in: { [ name: string ] } ;',
      "`name`?",
    ],
    ['a = [ name: string ] ; (* ┆@example {"nme": "x"} *)', "`name`?"],
    ["a = int32 ; (* ┆@constraint minimum=3000000000 *)", "range of `int32`"],
    ["a = b ; (* ┆@constraint maximum=1e30 *)\nb = int64 ;", "range of `int64`"],
    [streamOf("n: integer"), "no field `data`"],
    [streamOf("string"), "no field `data`"],
    [streamOf('( data: string ) | ( event: "e" + n: integer )'), "no field `data`"],
    [withCallback("{$request.body#/nope}"), "no `nope` in its body"],
    [withCallback("{$request.body#/meta/hok}"), "`hook`?"],
    [withCallback("https://x.test/{$request.query.url}"), "no `url` in its query"],
    [withCallback("{$request.path.ids}"), "`id`?"],
    [withCallback("{$response.body#/url}"), "The response of"],
    [withCallback("{request.body#/url}"), "no runtime expression"],
    [withCallback("{$request.body#url}"), "no runtime expression"],
    [withCallback("{$request.body#/url"), "no runtime expression"],
    ["a = b: string + c: string (* ┆Both. *)\n + d: string ;", "follows several members on one line"],
  ])("on %j", async (text, says) => {
    const { findings, cursor } = await compile(text, { language: 2 });
    expect(findings).toMatchObject([{ severity: "info", span: { start: cursor } }]);
    expect(`${findings[0]!.message} ${findings[0]!.remedy}`).toContain(says);
  });

  test.each([
    "(* Endpoint: PUT /c *)\n\n(* Endpoint: PATCH /c *) c = id: string ;",
    "(* Endpoint: PUT /b *)\n(* Endpoint: PUT /c *) c = id: string ;",
    "(* Endpoint: GET /a/{petId} *) a = petId ;\npetId = uuid ;",
    "(* Endpoint: GET /a/{id} *) a = cursor ;\ncursor = string ;",
    '(* Endpoint: POST /a\n @tag "Foo, Bar" *) a = n: string ;',
    "a = n: string + changes: patch<u> ;\nu = n: string ;",
    'a = [ name: string ] ; (* @example {"colour": "x"} *)',
    "a = int64 ; (* @constraint maximum=9223372036854775807 *)",
    streamOf("( data: string ) | ( retry: integer )"),
    withCallback("https://x.test/{$request.path.id}?to={$request.body#/meta/hook}&q={$request.query.q}"),
    withCallback("$request.body#/url"),
    withCallback("{$request.body#/any/0/b}", "any: { object }"),
  ])("is not on %j", async (text) => {
    expect((await compile(text, { language: 2 })).findings).toEqual([]);
  });
});

test.each([
  [
    "(* Endpoint: POST /a\n ┆@response 404 b application/problem+json *) b = n: string ;",
    'body "application/problem+json": b',
  ],
  ["(* Endpoint: POST /a\n ┆@response 200 text/csv *) b = n: string ;", 'body "text/csv": x'],
  ["a = body multipart┆/form-data: f ;\nf = n: string ;", '`"multipart/form-data":`'],
  ["a = body application┆/vnd.api+json: f ;\nf = n: string ;", '`"application/vnd.api+json":`'],
  ["a = ┆$ref: string ;", '`"$ref":`'],
  ["a = n: string + [┆@type: string] ;", '`"@type":`'],
  ["a = string ; (* ┆@constraint maxLength=99999999999999999999999 *)", "too large"],
  ["a = number ; (* ┆@constraint maximum=1e999 *)", "too large"],
  ["(* ┆@constraint minimum=1\n   A count. *)\na = integer ;", "put prose above it"],
  ["(* Endpoint: POST /a\n   ┆@response 404\n       No such thing *) a = n: string ;", "put prose above it"],
])("the error on %j names its cause", async (text, says) => {
  const { findings, cursor } = await compile(text, { language: 2 });
  expect(findings).toMatchObject([{ severity: "error", span: { start: cursor } }]);
  expect(`${findings[0]!.message} ${findings[0]!.remedy}`).toContain(says);
});

test.each([
  ["@response 201\n   Adds one.", { summary: "Adds one." }],
  ['Add.\n   One.\n   @response 201 a "Done"\n\n   Two.', { description: "One.\n\nTwo." }],
  [
    '@response 201\n   a\n   "Done and\n   dusted"',
    { responses: { 201: { description: "Done and dusted", content: {} } } },
  ],
])("after a response, %j", async (lines, want) => {
  const { root, findings } = await compile(`(* Endpoint: POST /a\n   ${lines} *)\na = n: string ;`);
  expect(findings).toEqual([]);
  expect(root.paths["/a"].post).toMatchObject(want);
});
