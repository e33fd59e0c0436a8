import { expect, test } from "vitest";
import { valueAt } from "../../src/json/pointer.js";
import { bodyPath, compile, exampleValues } from "../support/compile.js";

const bodyOf = async (text: string, options = {}): Promise<any> =>
  valueAt((await compile(text, { language: 2, ...options })).root, bodyPath("/a"));
const exampleOf = async (rules: string) =>
  exampleValues(await bodyOf(`(* Endpoint: POST /a *) a = ${rules}`))[0];

const CHOICE =
  '(* Endpoint: POST /a\n@sample mine "My own" {"b": 5} *) a = ( b: integer | c: integer ) + [ d: 1 ] ;';

test("samples come first, and a branch that they show gets no generated example", async () => {
  const { examples } = await bodyOf(CHOICE);
  expect(Object.keys(examples)).toEqual(["mine", "c"]);
  expect(examples.mine).toEqual({ summary: "My own", value: { b: 5 } });
});

test("`examples: none` leaves the samples", async () => {
  expect(Object.keys((await bodyOf(CHOICE, { examples: "none" })).examples)).toEqual(["mine"]);
});

test("the sample of a GET goes to its parameters", async () => {
  const { root } = await compile(
    '(* Endpoint: GET /a/{id}\n@sample first {"id": 7, "q": "x"} *) a = id: integer + q: string ;',
  );
  expect(root.paths["/a/{id}"].get.parameters.map(({ examples }) => examples)).toEqual([
    { first: { value: 7 } },
    { first: { value: "x" } },
  ]);
});

test("a parameter that a sample leaves out gets no example from it", async () => {
  const { root } = await compile(
    '(* Endpoint: GET /a\n@sample first {"q": "x"} *) a = q: string + [ page: integer ] ;',
  );
  expect(root.paths["/a"].get.parameters.map(({ examples }) => examples?.first)).toEqual([
    { value: "x" },
    undefined,
  ]);
});

test("a sample's JSON may span lines", async () => {
  const { examples } = await bodyOf(
    '(* Endpoint: POST /a\n@sample mine {"b": 5,\n"c": 6,\n"d": 7} *) a = b: integer + c: integer + d: integer ;',
  );
  expect(examples.mine.value).toEqual({ b: 5, c: 6, d: 7 });
});

test("a part of a form gets its media types", async () => {
  const { root } = await compile(`(* Endpoint: POST /a *) a = body "multipart/form-data": form ;
    form = file: binary (* @contentType image/png,image/gif *)\n + name: string ;`);
  expect(root.paths["/a"].post.requestBody.content["multipart/form-data"].encoding).toEqual({
    file: { contentType: "image/png, image/gif" },
  });
});

test("an error's example agrees with each status that it stands under", async () => {
  const { root } =
    await compile(`(* Endpoint: GET /a\n@request none\n@response 404 problem\n@response 429 problem *)
    problem = status: integer + title: string + code: ( "invalid" | "not_found" | "rate_limited" ) ;`);
  const under = (status) => exampleValues(root.paths["/a"].get.responses[status].content["application/json"]);
  expect([...under(404), ...under(429)]).toEqual([
    { status: 404, title: "Not Found", code: "not_found" },
    { status: 429, title: "Too Many Requests", code: "rate_limited" },
  ]);
});

test("the fields of an example agree with each other", async () => {
  expect(
    await exampleOf("city: string + state + zip: string ;\nstate = string ; (* @hint static NY *)"),
  ).toMatchObject({ state: "NY", zip: expect.stringMatching(/^1\d{4}$/) });
  const { minAge, maxAge } = await exampleOf(
    "minAge + maxAge ;\nminAge = integer ; (* @hint random_int 50 60 *)\nmaxAge = integer ;",
  );
  expect(minAge).toBeLessThanOrEqual(maxAge);
  expect((await exampleOf("b: c ;\nc = string ; (* @constraint format=int64 *)")).b).toMatch(/^\d+$/);
});

test("a large example loses its deepest optional fields first", async () => {
  const optional = (type: string) => Array.from({ length: 12 }, (_, at) => `[ f${at}: ${type} ]`).join(" + ");
  const value = await exampleOf(`${optional("b")} ; b = id: 1 + ${optional("integer")} ;`);
  expect(Object.values(value)).toEqual(Array(12).fill({ id: 1 }));
});

test("the example of a child has the tag that selects it", async () => {
  const family =
    "pet = kind: string ; (* @discriminator kind tabby=cat *)\ncat = ...pet + lives: 9 ; (* @structural all_of *)";
  expect(await exampleOf(`body cat ;\n${family}`)).toEqual({ kind: "tabby", lives: 9 });
});
