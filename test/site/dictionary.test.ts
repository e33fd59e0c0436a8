import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { validator } from "../support/compile.js";
import { pagesOf, plain } from "./support.js";

const FORMS = readFileSync(join(import.meta.dirname, "forms.ebnf"), "utf8");
const forms = await pagesOf(FORMS);

describe("every form of the language", () => {
  test.each([
    { rule: "newUser", want: ["without id and createdAt", "fields of user", "password: string"] },
    { rule: "userPatch", want: ["any fields of", "newUser"] },
    { rule: "page", want: ["item", "next: uri"] },
    { rule: "userPage", want: ["page of", "user"] },
    { rule: "labels", want: ["any names, each with", "string"] },
    { rule: "size", want: ['"auto"', "integer", "null"] },
    { rule: "userAdded", want: ["header", "Location: uri", "body", "user"] },
    {
      rule: "report",
      want: [
        "roles:",
        "page of",
        "role",
        "userId",
        "1 to 20",
        "everyone: true",
        "any names, each with",
        "integer",
      ],
    },
  ])("the diagram of $rule", ({ rule, want }) => expect(forms.diagram(rule)).toEqual(want));

  test.each([
    {
      rule: "user",
      want: "id required | userId whole number | more than 0 format int64 only the API sends it",
    },
    { rule: "user", want: "name required | text | As it is printed. 1 to 80 characters" },
    { rule: "user", want: "nickname optional deprecated | text or null |" },
    { rule: "user", want: 'theme required | one of a set | "light" "dark"' },
    { rule: "userPatch", want: "password optional | text |" },
    { rule: "userPage", want: "items required | list of user |" },
    { rule: "pageOfRole", want: 'items required | list of role | "admin" "editor" "guest"' },
    { rule: "report", want: "everyone see rules | fixed value | true" },
    { rule: "report", want: "any other name optional | whole number |" },
    { rule: "lines", want: "sku required | text |" },
    { rule: "size", want: "Option 3 | null |" },
    { rule: "contact", want: 'kind is "phone" | contactPhone record |' },
    { rule: "delivery", want: "gift_wrap optional | true or false |" },
    { rule: "addUser", want: "query dryRun optional | true or false |" },
    { rule: "putLogo", want: "body image/png one of these | file |" },
  ])("$rule has the row $want", ({ rule, want }) => expect(forms.rows(rule)).toContain(want));

  test("omitted fields are gone", () => {
    expect(
      forms
        .rows("newUser")
        .map((row) => row.split(" ")[0])
        .join(),
    ).toBe("name,role,street,city,nickname,settings,theme,fontSize,password");
  });

  test.each([
    { rule: "newUser", want: "Send street and city together, or neither. No other fields are allowed." },
    { rule: "report", want: "Send exactly one of userIds and everyone." },
    { rule: "contact", want: "The field kind says which option is sent." },
  ])("the rules of $rule", ({ rule, want }) => expect(forms.part(rule, "Rules")).toBe(want));

  test("each example is a value of its rule", () => {
    const accepts = validator(forms.root);
    const rules = Object.keys(forms.schemas).filter((rule) => forms.section(rule));
    expect(rules.length).toBeGreaterThan(12);
    for (const rule of rules)
      expect(accepts(["components", "schemas", rule], JSON.parse(forms.part(rule, "Example"))), rule).toBe(
        true,
      );
  });

  test("every link within the page leads to a rule, and every rule is in the index", () => {
    const ids = Array.from(forms.dictionary.matchAll(/<section id="(.*?)"/g), ([, id]) => id);
    const targets = Array.from(forms.dictionary.matchAll(/href="#(.*?)"/g), ([, id]) =>
      decodeURIComponent(id!),
    );
    expect(new Set(targets)).toEqual(new Set(ids));
    expect(ids).toContain("größe");
  });

  test("banners and reminders are not published", () => {
    expect(forms.dictionary).toContain("Someone who can sign in.");
    expect(forms.dictionary + forms.reference).not.toMatch(/BANNER|ask legal/);
  });
});

test.each([
  { given: "number ; (* @constraint minimum=0, maximum=0 *)", want: "exactly 0" },
  {
    given: "number ; (* @constraint exclusiveMaximum=5, multipleOf=0.5 *)",
    want: "less than 5 a multiple of 0.5",
  },
  { given: "int64 ; (* @constraint maximum=9223372036854775807 *)", want: "at most 9223372036854775807" },
  { given: "string ; (* @constraint minLength=1 *)", want: "at least 1 character " },
  { given: "boolean ; (* @constraint default=false *)", want: "default false" },
  { given: "{ date }3 ; (* @constraint uniqueItems=true *)", want: "at most 3 items no item twice" },
  {
    given: 'b ; (* @constraint pattern="^a" *)\nb = string ; (* @constraint pattern="z$" *)',
    want: "matches z$ matches ^a",
  },
  { given: "b ;\nb = x: date + [ y: time + z: time ] ;", want: "x required date" },
])("a = $given", async ({ given, want }) => {
  expect(plain((await pagesOf(`a = ${given}`)).section("a"))).toContain(want);
});

test("with `describeFrom: annotations` no prose is published", async () => {
  const text = '(* Secret. *)\ng<x> = x + k: "v" (* Secret. *) ;\n(* @doc Public. *)\na = g<date> ;';
  const { dictionary } = await pagesOf(text, { describeFrom: "annotations" });
  expect([dictionary.includes("Public."), dictionary.includes("Secret")]).toEqual([true, false]);
});

test("uses follow fields and copies, but not a field that is left out", async () => {
  const { part } = await pagesOf(`
    (* Endpoint: PUT /users/{team}
       @response 409 *)
    putUser = ...user - id ;
    user = id + ...named ; named = name ; (* @structural single_field_wrapper *)
    id = integer ; name = string ; team = string ;
    standardResponse = ok: boolean ; errorResponse = errorCode: string ;
    (* Webhook: user.gone *)
    gone = id ;
    (* @http_error_map
       409: errorCodes=TAKEN
       @end_http_error_map *)`);
  const rules = ["putUser", "named", "name", "team", "id", "standardResponse", "errorResponse"];
  expect(rules.map((rule) => part(rule, "Endpoints"))).toEqual([
    "PUT /users/{team} request",
    "PUT /users/{team}",
    "PUT /users/{team}",
    "PUT /users/{team} path",
    "Webhook user.gone",
    "PUT /users/{team} response 200",
    "PUT /users/{team} response 409",
  ]);
  expect(part("id", "Used by")).toBe("user gone");
});

test.each([
  { route: "PUT /a/{id}", given: "id + n: string", want: "PUT /a/{id} takes id in the path." },
  {
    route: "GET /a/{id}",
    given: "id + [ n: string ] + [ m: string ] + header H: string",
    want: "GET /a/{id} takes id in the path, and n and m in the query.",
  },
  { route: "DELETE /a", given: "b | c", want: "DELETE /a takes x and y in the query." },
  { route: "PUT /a/{id}", given: "path id + id", want: "" },
  { route: "POST /a", given: "id + b", want: "" },
])("the fields that $route sends in its URL, of $given", async ({ route, given, want }) => {
  const { part } = await pagesOf(`(* Endpoint: ${route} *)
    a = ${given} ; id = integer ; b = x: string ; c = y: string ;`);
  expect(part("a", "Rules")).toBe(want);
});

test("an endpoint's responses are in the order of their statuses", async () => {
  const { dictionary } = await pagesOf(`(* Endpoint: POST /a
    @response 404
    @response 401
    @response 201 a *)
    a = n: string ;`);
  expect(plain(dictionary)).toContain("a 201 401, 404");
});

test("a long example is folded, and a long choice is counted in the diagram and listed below it", async () => {
  const values = Array.from({ length: 50 }, (_, at) => `"v${at}"`);
  const fields = values.map((value) => `${value}: integer`).join(" + ");
  const { part, diagram, section } = await pagesOf(
    `a = x: b + y: b ; b = ${fields} ; c = ${values.join(" | ")} ;`,
  );
  expect(part("a", "Example")).toBe('{ "x": { … }, "y": { … } }');
  expect(diagram("c").slice(-2)).toEqual(['"v14"', "35 more"]);
  expect(plain(section("c"))).toContain('"v49"');
});

test("a rule that is too wide for a phone has a second diagram of the same words", () => {
  const [wide, narrow] = forms.section("delivery").match(/<svg.*?<\/svg>/g)!;
  const width = (svg: string) => Number(/width="(\d+)"/.exec(svg)![1]);
  expect(width(narrow!)).toBeLessThan(width(wide) * 0.7);
  expect(plain(narrow!)).toBe(plain(wide));
});

test.each([
  { given: "<script>alert(1)</script>", want: "&lt;script&gt;alert(1)&lt;/script&gt;" },
  { given: "<img src=x onerror=alert(1)>", want: "&lt;img src=x onerror=alert(1)&gt;" },
  { given: "[a](javascript:alert(1))", want: "[a](javascript:alert(1))" },
  { given: "![a plan](https://example.com/a.png)", want: '<a href="https://example.com/a.png">a plan</a>' },
  { given: "[![a](https://example.com/a.png)](b.html)", want: '<a href="b.html">a</a>' },
  { given: "![a](data:image/png;base64,AA==)", want: '<img src="data:image/png;base64,AA==" alt="a">' },
  { given: "# Top", want: "<h4>Top</h4>" },
])("the description $given", async ({ given, want }) => {
  expect((await pagesOf(`(* @doc ${given} *)\na = string ;`)).section("a")).toContain(want);
});

test("labels, literals, patterns and titles are text", async () => {
  const { dictionary } = await pagesOf(`
    (* <u>Sum.
       Endpoint: POST /<u> *)
    a = [ "<u>": "<u>" + b ] ;
    (* @title <u>
       @constraint pattern="<u>", default="<u>" *)
    b = string ;`);
  expect(dictionary).toContain("&lt;u&gt;");
  expect(dictionary).not.toContain("<u>");
});

test("the errors stand with their rule, each with its example", async () => {
  const { rows, dictionary } = await pagesOf(`(* Endpoint: POST /a *)
a = n: integer ;
errorResponse = errorCode: string + [ errorMessage: string ] ;
(* @http_error_map
   400: errorCodes=BAD
   422: errorCodes=BAD
   @end_http_error_map
   @error_examples
   BAD
       summary: A <b>bad</b> field
       message: Too long.
   422 BAD
       message: Taken.
   @end_error_examples *)`);
  expect(rows("errorResponse").slice(-2)).toEqual([
    '400 BAD A <b>bad</b> field | { "errorCode": "BAD", "errorMessage": "Too long." }',
    '422 BAD | { "errorCode": "BAD", "errorMessage": "Taken." }',
  ]);
  expect(dictionary).toMatch(/are listed under <a [^>]*href="#errorResponse"/);
});

describe("examples and names agree with the spec", async () => {
  const { part, rows, section, dictionary } = await pagesOf(
    `(* Endpoint: POST /pets\n @response 200 page<pet>\n @response 404 failure\n @callback done "{$request.body#/name}" *)
addPet = pet ;
(* Endpoint: PUT /pets\n @sample tom {"name": "Tom"} *)
putPet = pet ;
(* Endpoint: POST /scans *)
addScan = body "multipart/form-data": form ;
form = image: binary (* @contentType image/png *)\n + [ note: string ] ;
(* Webhook: done *)
done = n: integer ;
pet = id: integer (* @constraint readOnly=true *)\n + name: string ; (* @name v1.Pet *)
page<item> = { item } ; (* @name {item}Page *)
failure = body "application/problem+json": problem ;
problem = status: integer + title: string ;`,
    { language: 2 },
  );

  test.each([
    ["failure", '"status": 404, "title": "Not Found"'],
    ["problem", '"status": 404, "title": "Not Found"'],
    ["addPet", '{ "name": '],
    ["pet", '{ "id": '],
    ["putPet", '{ "name": "Tom" }'],
    ["addScan", '"image": "(a file)"'],
  ])("the example of %s", (rule, want) => {
    expect(part(rule, "Example")).toContain(want);
  });

  test("names, media types and callbacks", () => {
    expect(plain(section("petPage"))).toContain("The spec calls it v1.PetPage.");
    expect(rows("form")[0]).toContain("Sent as image/png.");
    expect(dictionary).toMatch(
      /Callback done<\/span> <small>of<\/small> <a [^>]*#operation\/addPet">POST \/pets/,
    );
  });
});
