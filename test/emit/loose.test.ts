// The forms that let a dictionary say what a hand-written spec does.
import { expect, test } from "vitest";
import { compile, reshaped } from "../support/compile.js";

const B = { $ref: "#/components/schemas/b" };
const written = async (text: string, options = {}) =>
  reshaped(await compile(text, { language: 2, ...options }));

test.each([
  ["a = c: 1 ; (* @loose type *)", { required: ["c"], properties: { c: { type: "integer", enum: [1] } } }],
  ["a = b | null ; (* @loose null *)", { allOf: [B], nullable: true }],
  ["a = b | null ; (* @loose null ref *)", { ...B, nullable: true }],
  ['a = "x" | null ; (* @loose null *)', { type: "string", enum: ["x"], nullable: true }],
  ["a = any | null ; (* @loose null *)", { nullable: true }],
  [
    "a = b | string | null ; (* @loose null *) (* @structural any_of *)",
    { anyOf: [B, { type: "string" }], nullable: true },
  ],
  ["a = b ; (* @loose ref *) (* @constraint readOnly=true *)", { ...B, readOnly: true }],
  ["a = object ; (* @closed *)", { type: "object", properties: {}, additionalProperties: false }],
  ["a = 1.0 | 2.0 ;", { type: "number", enum: [1, 2] }],
  ['a = string ; (* @xml {"attribute": true} *)', { type: "string", xml: { attribute: true } }],
  ['(* @doc "A"\n "---"\n "@b *\\u0029" *)\na = string ;', { type: "string", description: "A\n---\n@b *)" }],
])("%j is %j", async (text, schema) => {
  expect((await written(`${text}\nb = d: 1 ;`)).components.schemas.a).toEqual(schema);
});

test("a branch with no type makes its choice an `anyOf`", async () => {
  const { schemas } = (await written("a = b | string ;\nb = d: 1 ; (* @loose type *)")).components;
  expect(Object.keys(schemas.a)).toEqual(["anyOf"]);
});

test("`keepReferences` leaves a described alias as it is", async () => {
  const { schemas } = (await written("a = b ; (* Mine. *)\nb = string ;", { keepReferences: true }))
    .components;
  expect(schemas.a).toEqual({ description: "Mine.", allOf: [B] });
});

test("an endpoint may have a quoted path and id, a server, a JSON parameter and an empty response", async () => {
  const { paths, components } = await written(`
    (* Endpoint: GET "/a b#Action=Go"\n@operationId "Go now"\n@server https://b.example "B"\n@response 304 same *)
    go = query q: string (* @contentType application/json *)\n ;
    (* Nothing is new.\n@name Same *)\nsame = body none ;`);
  expect(paths["/a b#Action=Go"].get).toMatchObject({
    operationId: "Go now",
    servers: [{ url: "https://b.example", description: "B" }],
    parameters: [{ content: { "application/json": { schema: { type: "string" } } } }],
  });
  expect(components.responses).toEqual({ Same: { description: "Nothing is new." } });
});
