import { expect, test } from "vitest";
import { operationsOf } from "../../src/spec/operations.js";
import { dereference } from "../../src/spec/resolve.js";
import { compile, CURSOR, exampleValues } from "../support/compile.js";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

async function operation(given: string, options = {}): Promise<any> {
  const { root, findings } = await compile(given, options);
  expect(findings).toEqual([]);
  const fieldsOf = (holder, type = "application/json") =>
    Object.keys(dereference(root, holder.content[type].schema, [])!.node.properties!);
  return { ...operationsOf(root)[0]!.node, root, fieldsOf };
}

test.each<[string, string, string[], string[]?]>([
  [
    "every place beside a JSON body",
    'POST /a/{id} *) a = id: 1 + header "X-Key": 1 + [ query dry: 1 ] + [ cookie jar: 1 ] + sku: 1 ;',
    ["path id!", "header X-Key!", "query dry", "cookie jar"],
    ["sku"],
  ],
  ["one name in the path and the body", "PUT /a/{id} *) a = path id: 1 + id: 2 ;", ["path id!"], ["id"]],
  ["fields with no place in a GET", "GET /a *) a = header h: 1 + [ q: 1 ] ;", ["query q", "header h!"]],
  [
    "a spread in a place",
    "POST /a *) a = query ...r - c ; r = a: 1 + [ b: 1 ] + c: 1 ;",
    ["query a!", "query b"],
  ],
  ["a spread message", "POST /a *) a = ...m + j: 1 ; m = header h: 1 + k: 1 ;", ["header h!"], ["k", "j"]],
  ["an alias of a message", "POST /a *) a = m ; m = header h: 1 ;", ["header h!"]],
  [
    "a generic message",
    "POST /a *) a = signed<r> ; signed<x> = header h: 1 + body x ; r = k: 1 ;",
    ["header h!"],
    ["k"],
  ],
  ["a body beside the query of a DELETE", "DELETE /a *) a = q: 1 + body ( k: 1 ) ;", ["query q!"], ["k"]],
  [
    "a case that spares headers",
    "POST /a/{itemId}\n@case snake *) a = path itemId: 1 + header ...r + query dryRun: 1 + userId: 1 ; r = ETag: 1 ;",
    ["path itemId!", "header ETag!", "query dry_run!"],
    ["user_id"],
  ],
])("a request with %s", async (_, given, want, body) => {
  const { parameters, requestBody, fieldsOf } = await operation(`(* Endpoint: ${given}`);
  expect(parameters.map((one) => `${one.in} ${one.name}${one.required ? "!" : ""}`)).toEqual(want);
  expect(requestBody && fieldsOf(requestBody)).toEqual(body);
});

test.each<[string, string[], boolean, number]>([
  ["body { string }", ["application/json"], true, 1],
  ["[ body { string } ]", ["application/json"], false, 1],
  ["body binary", ["application/octet-stream"], true, 0],
  ['body "image/png": binary | body "text/plain": string', ["image/png", "text/plain"], true, 0],
  [
    '[ body "application/merge-patch+json": object | body "text/csv": string ]',
    ["application/merge-patch+json", "text/csv"],
    false,
    1,
  ],
  ['body "text/csv": string (* @example a,b *)', ["text/csv"], true, 1],
  ['body "application/x-www-form-urlencoded": ( k: string )', ["application/x-www-form-urlencoded"], true, 1],
  ['body "multipart/form-data": ( file: binary )', ["multipart/form-data"], true, 0],
])("the body %s", async (body, types, required, examples) => {
  const { requestBody } = await operation(`(* Endpoint: POST /a *) a = ${body} ;`);
  expect([Object.keys(requestBody.content), requestBody.required ?? false]).toEqual([types, required]);
  expect(Object.values(requestBody.content).flatMap(exampleValues)).toHaveLength(examples);
});

test("a form says which parts are files, and how a list is written", async () => {
  const { requestBody } = await operation(
    `(* Endpoint: POST /a *)
     a = body "multipart/form-data": ( files: { binary } + k: string )
       | body "application/x-www-form-urlencoded": ( ids: { integer } (* @style pipeDelimited *) ) ;`,
    { version: "3.1" },
  );
  expect(Object.values(requestBody.content).map(({ encoding }: any) => encoding)).toEqual([
    { files: { contentType: "application/octet-stream" } },
    { ids: { style: "pipeDelimited" } },
  ]);
});

test("a response has its headers, and content only if it has a body", async () => {
  const { responses, root, fieldsOf } = await operation(`
    (* Endpoint: POST /a
       @request none
       @response 200 plain
       @response 201 made
       @response 304 same "Unchanged" *)

    (* Stored. *)
    made  = header Location: uri + body thing ;
    same  = [ header ETag: string ] (* The version. *) ;
    plain = header ETag: string + k: 1 ;
    thing = k: 1 ;`);
  expect(responses[201]).toMatchObject({
    description: "Stored.",
    headers: { Location: { required: true, schema: { format: "uri" } } },
    content: { "application/json": { schema: ref("thing") } },
  });
  expect(responses[304]).toEqual({
    description: "Unchanged",
    headers: { ETag: { description: "The version.", schema: { type: "string" } } },
  });
  expect(fieldsOf(responses[200])).toEqual(["k"]);
  expect(root.components.schemas).not.toHaveProperty("made");
});

test("the error map's examples go wherever its body does", async () => {
  const { responses, root } = await operation(`
    (* Endpoint: POST /a
       @request none
       @response 429 slowDown *)
    slowDown      = header "Retry-After": integer + ...errorResponse ;
    errorResponse = body "application/problem+json": problem ;
    problem       = errorCode: string ;
    (* @http_error_map
       400: errorCodes=BAD
       429: errorCodes=SLOW
       @end_http_error_map *)`);
  const examples = ({ content }) => exampleValues(content["application/problem+json"]);
  expect(examples(root.components.responses.errorResponse400)).toEqual([{ errorCode: "BAD" }]);
  expect(examples(responses[429])).toEqual([{ errorCode: "SLOW" }]);
  expect(responses[429].headers).toHaveProperty("Retry-After");
});

test.each<[string, string, object]>([
  ["3.1", "{ row }", { schema: { type: "array", items: ref("row") } }],
  ["3.2", "{ row }", { itemSchema: ref("row") }],
  ["3.2", "{ row }9", { schema: { type: "array", items: ref("row"), maxItems: 9 }, itemSchema: ref("row") }],
])("in %s the stream %s", async (version, list, want) => {
  const given = `(* Endpoint: POST /a *) a = body "application/jsonl": ${list} ; row = k: 1 ;`;
  expect((await operation(given, { version })).requestBody.content["application/jsonl"]).toEqual(want);
});

test("in 3.2 the fields of a QUERY are its body", async () => {
  const { root } = await operation("(* Endpoint: QUERY /a *) a = k: 1 ;", { version: "3.2" });
  expect(root.openapi).toBe("3.2.0");
  expect(root.paths["/a"].query.requestBody.content["application/json"].schema).toEqual(ref("a"));
});

test.each<[string, object[]]>([
  ["@security none", []],
  ["@security A\n@security none", [{ A: [] }, {}]],
  [
    "@security A read:all, https://example.com/a+b + B",
    [{ A: ["read:all", "https://example.com/a+b"], B: [] }],
  ],
  ["@security A+B\n@security A + B", [{ A: [], B: [] }]],
])("%j", async (lines, want) => {
  expect((await operation(`(* Endpoint: GET /a\n${lines} *) a = k: 1 ;`)).security).toEqual(want);
});

test("an annotation is the endpoint's above its rule, and a field's beside that", async () => {
  const { parameters, ...own } = await operation(`
    (* Endpoint: GET /a
       @x-cost {"points":
                2}
       Prose again. *)
    a = old: string (* @deprecated *)
      + ids         (* @x-since v2 *)
      ;
    ids = { integer } ; (* @style form explode=false *)`);
  expect(own).toMatchObject({ summary: "Prose again.", "x-cost": { points: 2 } });
  expect(Object.keys(own).filter((key) => /^x-|^deprecated/.test(key))).toEqual(["x-cost"]);
  expect(parameters).toMatchObject([
    { deprecated: true },
    { "x-since": "v2", style: "form", explode: false },
  ]);
});

test.each<[string, string]>([
  ["*) a = header ┆h: 1 ;", "parameters/0"],
  ["*) a = query q: { 1 } (* ┆@style form *) ;", "parameters/0/style"],
  ["*) a = ┆body binary ;", "requestBody/content/application/octet-stream"],
  ["\n@security A\n┆@security B *) a = k: 1 ;", "security/1"],
  ["\n┆@x-cost 1 *) a = k: 1 ;", "x-cost"],
  ["\n@response 200 m *) a = k: 1 ; m = header ...r ; r = ┆ETag: 1 ;", "responses/200/headers/ETag"],
])(`in %j the ${CURSOR} wrote %s`, async (given, path) => {
  const { root, compiled, cursor } = await compile(`(* Endpoint: POST /a ${given}`);
  const keys = ["paths", "/a", "post", ...path.split(/(?<!application)\//)];
  expect(compiled.spec.origins.at(root, keys).start).toBe(cursor);
});

test("the example of a rule leaves the path's fields out of the body", async () => {
  const given = '(* Endpoint: PUT /a/{id}\n@example {"id": 1, "k": 5} *) a = id: integer + k: integer ;';
  const { requestBody } = await operation(given);
  expect(exampleValues(requestBody.content["application/json"])).toEqual([{ k: 5 }]);
});
