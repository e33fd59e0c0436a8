import { expect, test } from "vitest";
import { operationsOf } from "../../src/spec/operations.js";
import { compile, exampleValues } from "../support/compile.js";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const json = (part: any) => part.content["application/json"];

async function operations(given: string, options = {}): Promise<any[]> {
  const { root, findings } = await compile(given, options);
  expect(findings.filter(({ code }) => code !== "query-constraint")).toEqual([]);
  return operationsOf(root).map(({ node }) => node);
}

test.each<[string, string, object[]]>([
  [
    "prose is the summary and the description",
    "(* Use Case 2: Add one.\n endpoint: post /things/new\n Stores it.\n For good. *)\n(* Other. *)\n\na = k: 1 ;",
    [{ operationId: "a", summary: "Add one.", description: "Stores it.\nFor good.", tags: ["things"] }],
  ],
  [
    "annotations override, from later comments and banners too",
    "(* ---- *)\n(* Prose.\n Endpoint: POST /a *)\n(* @summary S *)\n(* ---- *)\n\n(* @description D\n@operationId id\n@tag t\n@tag u\n@deprecated *)\na = k: 1 ;",
    [{ operationId: "id", summary: "S", description: "D", tags: ["t", "u"], deprecated: true }],
  ],
  [
    "two endpoints of one rule get two ids",
    "(* Endpoint: POST /a\n Endpoint: PUT /a *) a = k: 1 ;",
    [{ operationId: "a" }, { operationId: "a2" }],
  ],
  [
    "one endpoint stated twice has the nearest prose",
    "(* Old.\n Endpoint: POST /a\na = j: 1 ; *)\n(* New.\n Endpoint: POST /a *)\na = k: 1 ;",
    [{ summary: "New." }],
  ],
  [
    "an old copy below the rule is not the nearest",
    "(* New.\n Endpoint: POST /a *)\na = k: 1 ;\n(* Old.\n Endpoint: POST /a\na = j: 1 ; *)",
    [{ summary: "New." }],
  ],
  [
    "a commented-out rule leads to the live one of its name",
    "(* Endpoint: POST /b\nb = old ; *)\na = k: 1 ;\nb = j: 1 ;",
    [{ operationId: "b" }],
  ],
  [
    "@request takes no following rule",
    "(* Endpoint: POST /b\n@request b *)\n(* Endpoint: GET /ping/{id}\n@request none *)\na = k: 1 ; b = j: 1 ;",
    [{ operationId: "b" }, { operationId: "getPingId" }],
  ],
])("%s", async (_, given, want) => {
  expect(await operations(given)).toMatchObject(want);
});

test.each<[string, string, string[], object?]>([
  [
    "path and query",
    "(* Endpoint: GET /a/{id} *) a = n: 1 + [ id ] + [ q: 1 ] ; id = 1 ;",
    ["path id!", "query n!", "query q"],
  ],
  ["an alias of a scalar, in the path", "(* Endpoint: DELETE /a/{id} *) a = id ; id = 1 ;", ["path id!"]],
  ["an alias of a scalar, in the query", "(* Endpoint: GET /a *) a = id ; id = 1 ;", ["query id!"]],
  [
    "a choice in the query",
    "(* Endpoint: GET /a *) a = b | c ; b = k: 1 + i: 1 ; c = k: 1 + j: 1 ;",
    ["query k!", "query i", "query j"],
  ],
  [
    "a field in another case",
    "(* Endpoint: GET /a/{myId} *) a = myId: 1 + myQ: 1 ;",
    ["path myId!", "query my_q!"],
    { fieldCase: "snake" },
  ],
  ["nothing left for a body", "(* Endpoint: POST /a/{id} *) a = id: 1 ;", ["path id!"]],
])("parameters: %s", async (_, given, want, options) => {
  const [operation] = await operations(given, options);
  expect(operation.parameters.map((one) => `${one.in} ${one.name}${one.required ? "!" : ""}`)).toEqual(want);
  expect(operation.requestBody).toBeUndefined();
});

test("a path parameter that is no field has the type of its rule, else string", async () => {
  const [{ parameters, requestBody }] = await operations(
    "(* Endpoint: PUT /{id}/{x} *) a = k: 1 ; id = integer ;",
  );
  expect([...parameters.map(({ schema }) => schema), json(requestBody).schema]).toEqual([
    ref("id"),
    { type: "string" },
    ref("a"),
  ]);
});

test("path fields leave the body, in each branch", async () => {
  const [{ requestBody }] = await operations(
    "(* Endpoint: PUT /a/{id} *) a = b | c ; b = id: 1 + k: 1 ; c = id: 1 + j: 1 ;",
  );
  expect(exampleValues(json(requestBody))).toEqual([{ k: 1 }, { j: 1 }]);
});

test("objects in a query get a style that can hold them", async () => {
  const [{ parameters }] = await operations(
    "(* Endpoint: GET /a *) a = flat: ( k: 1 ) + deep: { k: 1 } + list: { 1 } ;",
  );
  expect(parameters.map((one) => one.style ?? Object.keys(one.content ?? {})[0])).toEqual([
    "deepObject",
    "application/json",
    undefined,
  ]);
});

test("a 2xx response replaces the default, and another adds to it", async () => {
  const given = `(* Endpoint: POST /a\n@response 404 "Gone" *) a = k: 1 ;
    (* Endpoint: POST /b\n@response 201 a *) b = k: 1 ;\nstandardResponse = ok: true ;`;
  const [first, second] = (await operations(given)).map(({ responses }) => responses);
  expect([json(first[200]).schema, first[404]]).toEqual([ref("standardResponse"), { description: "Gone" }]);
  expect([Object.keys(second), second[201].description]).toEqual([["201"], "Created"]);
});

const ERRORS = `errorResponse = errorType: string + errorCode: string + errorMessage: string + [ errorDetails: object ] ;
(* @http_error_map
   400: errorType=Bad; errorCodes=ONE,TWO
   409: errorType=Clash; errorCodes=ONE
   @end_http_error_map
   @error_examples
   ONE
     summary: First
     message: Plain
     details: {"ask": "at {mail}", "values": {list}}
   409 ONE
     message: For 409
     details: {"id": "{unknown}"}
   @end_error_examples *)`;

test("the error map gives every operation its statuses, with filled examples", async () => {
  const tokens = { mail: 'say "hi"', list: [1, 2] };
  const { root, labels } = await compile(`(* Endpoint: POST /a *) a = k: 1 ;\n${ERRORS}`, { tokens });
  const { errorResponse400, errorResponse409 } = root.components.responses;
  expect(root.paths["/a"].post.responses[409]).toEqual({ $ref: "#/components/responses/errorResponse409" });
  expect(json(errorResponse400).examples).toMatchObject({
    ONE: {
      summary: "First",
      value: { errorType: "Bad", errorDetails: { ask: 'at say "hi"', values: [1, 2] } },
    },
    TWO: { value: { errorCode: "TWO" } },
  });
  expect(exampleValues(json(errorResponse409))).toEqual([
    { errorType: "Clash", errorCode: "ONE", errorMessage: "For 409" },
  ]);
  expect(labels).toEqual(["unknown-token:14"]);
});

test.each([
  ["3.0", "x-webhooks"],
  ["3.1", "webhooks"],
])("in %s a webhook goes into %s, without the API's own responses", async (version, key) => {
  const { root } = await compile(`(* Done.\n Webhook: job.done *) a = k: 1 ;\n${ERRORS}`, { version });
  const { summary, requestBody, responses } = root[key]["job.done"].post;
  expect([root.paths, summary, json(requestBody).schema, responses]).toEqual([
    {},
    "Done.",
    ref("a"),
    { 200: { description: "OK" } },
  ]);
});
