import { describe, expect, test } from "vitest";
import { compile, reshaped } from "../support/compile.js";
import { built } from "../support/project.js";

const two = (text: string, options = {}) => compile(text, { language: 2, ...options });
const endpoint = (line: string, ...annotations: string[]) =>
  `(* Endpoint: ${[line, "@request none", ...annotations].join("\n")} *)\n`;

describe("defaults", () => {
  const tagsOf = async (defaults: string, line: string, ...own: string[]) => {
    const { root } = await compile(`(* ${defaults} *)\n${endpoint(line, ...own)}`);
    const [method, route] = line.split(" ");
    return root.paths[route!][method!.toLowerCase()].tags;
  };

  test.each([
    ["@defaults /a\n@tag A", "GET /a/b", ["A"]],
    ["@defaults /a\n@tag A", "GET /ab", ["ab"]],
    ["@defaults /a/{x}\n@tag A", "GET /a/{id}/b", ["A"]],
    ["@defaults /a/b\n@tag B\n@defaults GET /a\n@tag A", "GET /a/b", ["B"]],
    ["@defaults GET /a\n@tag B\n@defaults /a\n@tag A", "GET /a", ["B"]],
    ["@defaults POST PUT /\n@tag A", "GET /a", ["a"]],
    ["@defaults webhooks\n@tag A", "GET /a", ["a"]],
  ])("%j gives %s the tags %j", async (defaults, line, tags) => {
    expect(await tagsOf(defaults, line)).toEqual(tags);
  });

  test("an endpoint's own annotation wins", async () => {
    expect(await tagsOf("@defaults /\n@tag A\n@tag B", "GET /a", "@tag C")).toEqual(["C"]);
  });

  test("responses are merged by status, and `@without` takes one away from any source", async () => {
    const { root } = await compile(`
      (* @defaults /\n@response 404\n@response 429 "Slow down" *)
      (* @http_error_map\n400: errorType=Bad\n@end_http_error_map *) errorResponse = errorType: string ;
      ${endpoint("GET /a", '@response 429 "Wait"')}
      ${endpoint("GET /b", "@response 302", "@without 200 400 404")}`);
    expect(Object.keys(root.paths["/a"].get.responses)).toEqual(["200", "400", "404", "429"]);
    expect(root.paths["/a"].get.responses[429].description).toBe("Wait");
    expect(Object.keys(root.paths["/b"].get.responses)).toEqual(["302", "429"]);
  });

  test("`@with` adds up, and an endpoint's own parameter wins", async () => {
    const { root } = await compile(`
      (* @defaults /\n@with trace\n@defaults /a\n@with paging *)
      trace = [ header "X-Id": uuid ] ; paging = [ query limit: integer ] + [ query cursor: string ] ;
      (* Endpoint: GET /a *) a = limit: string + header "x-id": string ;
      ${endpoint("GET /a/b", "@without trace")}`);
    const names = (route) =>
      root.paths[route].get.parameters.map(({ name, required }) => name + (required ? "!" : ""));
    expect([names("/a"), names("/a/b")]).toEqual([
      ["limit!", "x-id!", "cursor"],
      ["limit", "cursor"],
    ]);
  });

  test("what they give is traced to their line", async () => {
    const { compiled, root, cursor } = await compile(`(* @defaults /\n┆@tag A *)\n${endpoint("GET /a")}`);
    expect(compiled.spec.origins.at(root, ["paths", "/a", "get", "tags", 0]).start).toBe(cursor);
  });
});

describe("components", () => {
  const SHARED = `
    (* @defaults /\n@with trace paging\n@response 404 failure\n@response 409 failure\n@response 429 slow\n@response 503 *)
    (* For our logs. *)
    trace = [ header "X-Id": uuid ] ;
    paging = [ query limit: integer ] + [ query "page[size]": integer ] ;
    quota = "X-Left": integer ;
    slow = header ...quota ; fine = header ...quota + body note ;
    failure = status: integer ; note = text: string ; upload = body "text/csv": string ;
    (* Endpoint: POST /a\n@response 200 fine *) a = note ;
    (* Endpoint: POST /b *) b = ...upload + query only: string ;
    (* Endpoint: POST /c *) c = ...upload ;`;

  test("hold what two operations share, under names from the dictionary", async () => {
    const result = await two(SHARED);
    const { components, paths } = reshaped(result);
    expect(
      Object.fromEntries(
        Object.entries(components).map(([section, all]) => [section, Object.keys(all!).sort()]),
      ),
    ).toEqual({
      schemas: ["failure", "note"],
      parameters: ["limit", "page_size", "trace"],
      responses: ["failure404", "failure409", "serviceUnavailable", "slow"],
      headers: ["X-Left"],
      requestBodies: ["upload"],
    });
    expect(components.parameters.trace.description).toBe("For our logs.");
    expect(paths["/b"].post.parameters[0].name).toBe("only");
    expect(paths["/a"].post.requestBody.content["application/json"].schema).toEqual({
      $ref: "#/components/schemas/note",
    });
    expect(result.labels).toEqual([]);
  });

  test("are written out without `language: 2`", async () => {
    expect(Object.keys((await compile(SHARED)).root.components)).toEqual(["schemas"]);
  });

  test("that would clash are named after their rules too", async () => {
    const { root } = await two(`(* @defaults /a\n@with one\n@defaults /b\n@with other *)
      one = query limit: integer + query p: 1 ; other = query limit: string + query q: 1 ;
      ${["GET /a", "PUT /a", "GET /b", "PUT /b"].map((line) => endpoint(line)).join("")}`);
    expect(Object.keys(root.components.parameters)).toEqual(["oneLimit", "p", "otherLimit", "q"]);
  });

  test("`@name` names a schema, a use of a generic and a message with one use", async () => {
    const { root } = await compile(`${endpoint("GET /a", "@response 200 page<pet>", "@response 404 gone")}
      pet = name: string ; (* @name v1.Pet *)
      page<item> = { item } ; (* @name PageOf{item} *)
      gone = header Reason: string ; (* @name Gone *)`);
    expect(Object.keys(root.components.schemas)).toEqual(["v1.Pet", "PageOfV1.Pet"]);
    expect(root.paths["/a"].get.responses[404]).toEqual({ $ref: "#/components/responses/Gone" });
  });

  test("a callback is listed under its operation, and not as a webhook", async () => {
    const { root } = await two(
      `${endpoint("POST /a", '@callback done "{$request.body#/url}"')}
      (* Webhook: done *) done = id: integer ;`,
      { version: "3.1" },
    );
    expect(root.paths["/a"].post.callbacks.done["{$request.body#/url}"].post.operationId).toBe("done");
    expect(root.webhooks).toBeUndefined();
  });
});

test.each([
  ["(* ┆@defaults shops *)", "names no endpoints"],
  ["(* @defaults /\n┆@summary A *) (* Endpoint: GET /a\n@request none *)", "cannot have `@summary`"],
  [
    "(* @defaults /\n@tag A\n@defaults /\n┆@tag B *) (* Endpoint: GET /a\n@request none *)",
    "disagree on `@tag`",
  ],
  ["(* Endpoint: GET /a\n@request none\n┆@with b *) b = c: string ;", "a message of parameters"],
  ["(* Endpoint: GET /a\n@request none\n┆@without 200 *)", "with no response"],
  ['(* Endpoint: GET /a\n@request none\n┆@callback b "{$url}" *)', "No webhook is called"],
  ["(* @name A *) a = 1 ;\n(* ┆@name A *) b = 2 ;", "is also the name at"],
  ["(* ┆@name a b *) a = 1 ;", "cannot name a component"],
  ["(* ┆@name {x}Page *) a = 1 ;", "no parameter"],
  ["(* ┆@externalDocs the guide *) a = 1 ;", "not an address"],
  ['(* Endpoint: POST /a\n┆@sample s {"b": "x"} *) a = b: integer ;', "not a valid value"],
  [
    '(* Endpoint: POST /a\n┆@sample s {"b": 1} *) a = [ b ] ;\nb = integer ; (* @constraint readOnly=true *)',
    "`readOnly` field",
  ],
  ["(* Endpoint: POST /a\n┆@sample {} *) a = [ b: 1 ] ;", "not a name followed by JSON"],
  ["(* Endpoint: POST /a *) a = b: string (* ┆@contentType text/plain *) + c: 1 ;", "form"],
  ["(* ┆@structural all_of *) a = b: 1 ;", "spreads others"],
  ["(* @structural all_of *) a = ┆...b - c ; b = c: 1 + d: 2 ;", "cannot leave out"],
  ["(* @structural all_of *) a = ┆...b + d: 2 ;\n(* @closed *) b = c: 1 ;", "is closed"],
  ["(* ┆@structural one_of *) a = b: 1 ;", "a rule that is a choice"],
  ["(* ┆@discriminator k *) a = b | c ; b = k: string ; c = d: 1 ;", "has no field `k`"],
  [
    "(* ┆@discriminator k x=nobody *) a = k: string ;\n(* @structural all_of *) b = ...a + c: 1 ;",
    "no child",
  ],
  [
    "(* ┆@discriminator k x=b x=c *) a = b | c ; b = k: string ; c = k: string + d: 1 ;",
    "Two rules have the tag",
  ],
])("%j is an error at its line", async (text, message) => {
  const { findings, cursor } = await two(text);
  const errors = findings.filter(({ severity }) => severity === "error");
  expect(errors).toMatchObject([
    { message: expect.stringContaining(message), span: { start: cursor }, remedy: expect.any(String) },
  ]);
});

test("without `language: 2`, a new annotation that cannot be read stays a warning", async () => {
  const { findings } = await compile("(* @name The parcel *) a = 1 ;\n(* @sample see below *) b = 2 ;");
  expect(findings.map(({ code, severity }) => `${severity} ${code}`)).toEqual(
    Array(2).fill("warn unknown-annotation"),
  );
});

test("defaults that reach no endpoint get a warning", async () => {
  expect((await two(`(* @defaults /b\n@tag B *)\n${endpoint("GET /a")}`)).labels).toEqual([
    "unused-defaults:1",
  ]);
});

test.each([
  ["possible-mistake", { components: { responses: { failure: { description: "Oh." } } } }],
  [
    "overlay-no-match",
    {
      overlay: "1.1.0",
      info: { title: "t", version: "1" },
      actions: [{ target: "$.components.responses.failure", remove: true }],
    },
  ],
  [
    "unresolved-ref",
    { paths: { "/a": { get: { responses: { 500: { $ref: "#/components/responses/failure" } } } } } },
  ],
])(
  "an overlay on a response that has a component for each status is told their names: %s",
  async (code, overlay) => {
    const text = `(* @defaults /\n @response 404 failure\n @response default failure *)
(* Endpoint: GET /a\n @request none *)\n(* Endpoint: GET /b\n @request none *)\nfailure = body string ;`;
    const { findings } = await built({ "api.ebnf": text, "o.yaml": overlay }, { language: 2 });
    expect(findings).toMatchObject([{ code }]);
    expect(`${findings[0]!.message} ${findings[0]!.remedy}`).toContain("failure404");
  },
);

test("a webhook that is called back twice has its own operation id only once", async () => {
  const { root } =
    await compile(`(* Endpoint: POST /a\n@callback done "{$request.body#/url}" *) a = url: uri ;
    (* Endpoint: POST /b\n@callback done "{$request.body#/to}" *) b = to: uri ;
    (* Webhook: done\n@operationId finished *) event = n: integer ;`);
  const ids = JSON.stringify(root).match(/"operationId":"finished[^"]*"/g)!;
  expect([ids.length, new Set(ids).size]).toEqual([2, 2]);
});
