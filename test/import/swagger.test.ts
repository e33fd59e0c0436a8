// An import is compared with the converted spec, so nothing else would notice what the conversion loses.
import { expect, test } from "vitest";
import { fromSwagger } from "../../src/import/swagger/document.js";
import { asSpec, imported } from "./imported.js";

const string = { type: "string" };
const pet = { $ref: "#/definitions/Pet" };
const content = (type: string) => ({ [type]: { schema: { $ref: "#/components/schemas/Pet" } } });
const done = { 204: { description: "Done" } };

async function builtWith(pathItem: object) {
  const { built } = await imported({
    swagger: "2.0",
    info: { title: "Zoo", version: "1" },
    host: "example.com",
    produces: ["application/json"],
    securityDefinitions: { staff: { type: "basic", description: "Ask the keeper." } },
    parameters: {
      NewPet: { name: "pet", in: "body", required: true, schema: pet },
      Note: { name: "note", in: "formData", ...string, maxLength: 5 },
    },
    responses: { OnePet: { description: "A pet", schema: pet } },
    definitions: {
      Pet: {
        type: "object",
        discriminator: "kind",
        required: ["kind"],
        properties: { kind: string, owner: { ...string, "x-nullable": true } },
      },
    },
    paths: { "/pets": pathItem },
  });
  return { ...built.paths["/pets"], components: built.components, servers: built.servers };
}

test("a host with no schemes is reached by https", async () => {
  expect((await builtWith({ get: { responses: done } })).servers).toEqual([{ url: "https://example.com" }]);
});

test("a shared body is the body of each operation, under that operation's media types", async () => {
  const { post, put, components } = await builtWith({
    post: { responses: done },
    put: { consumes: ["application/xml"], responses: done },
    parameters: [{ $ref: "#/parameters/NewPet" }],
  });
  expect(post.requestBody).toEqual({ $ref: "#/components/requestBodies/NewPet" });
  expect(post.parameters).toBeUndefined();
  expect(components.requestBodies.NewPet).toMatchObject({
    required: true,
    content: content("application/json"),
  });
  expect(Object.keys(put.requestBody.content)).toEqual(["application/xml"]);
});

test("the fields of a form keep their limits, and a list its separator", async () => {
  const ids = { type: "array", items: { type: "integer" } };
  const parameters = [{ $ref: "#/parameters/Note" }, { name: "ids", in: "formData", required: true, ...ids }];
  const { post, components } = await builtWith({ post: { operationId: "add", parameters, responses: done } });
  expect(post.requestBody.required).toBe(true);
  const { schema, encoding } = post.requestBody.content["application/x-www-form-urlencoded"];
  expect(encoding).toEqual({ ids: { style: "form", explode: false } });
  expect(components.schemas.addBody ?? schema).toEqual({
    type: "object",
    properties: { note: { ...string, maxLength: 5 }, ids },
    required: ["ids"],
  });
});

test("an operation's produces and schemes win over the root's", async () => {
  const responses = { 200: { $ref: "#/responses/OnePet" }, 201: { description: "New", schema: pet } };
  const { get } = await builtWith({ get: { produces: ["text/xml"], schemes: ["https"], responses } });
  for (const status of [200, 201]) expect(Object.keys(get.responses[status].content)).toEqual(["text/xml"]);
  expect(get.servers).toEqual([{ url: "https://example.com" }]);
});

test("discriminators, x-nullable and the prose of security schemes come across", async () => {
  const { components } = await builtWith({ get: { responses: done } });
  expect(components.schemas.Pet.discriminator).toEqual({ propertyName: "kind" });
  expect(components.schemas.Pet.properties.owner).toEqual({ ...string, nullable: true });
  expect(components.securitySchemes.staff.description).toBe("Ask the keeper.");
});

test("an example's fields are not taken for keywords", () => {
  const example = { type: "file", $ref: "#/definitions/A", "x-nullable": true };
  const root: any = fromSwagger(
    asSpec({ swagger: "2.0", paths: {}, definitions: { A: { type: "object", example } } }),
  ).value.root;
  expect(root.components.schemas.A.example).toEqual(example);
});

const withGet = (get: object, more = {}) => ({
  swagger: "2.0",
  info: { title: "Zoo", version: "1" },
  paths: { "/a/{ids}": { get: { responses: done, ...get } } },
  ...more,
});
const list = (place: string, collectionFormat: string) => ({
  parameters: [{ name: "ids", in: place, required: true, type: "array", items: string, collectionFormat }],
});

test.each([
  [withGet(list("path", "pipes")), "`ids` as `pipes` in path"],
  [withGet(list("query", "tsv")), "`ids` as `tsv` in query"],
  [withGet({}, { definitions: { "Page«Pet»": string } }), "are respelt"],
  [withGet({}, { host: "example.com" }), "taken to use https"],
  [withGet({}, { schemes: ["https"] }), "no place for `schemes`"],
  [withGet({ responses: { 200: { description: "OK", schema: string } } }), "With no `produces`"],
  [withGet({ parameters: [{ name: "a", in: "formData", ...string }] }), "names no form"],
  [withGet({}, { definitions: { A: { type: "array", items: [string, pet] }, Pet: string } }), "no tuples"],
])("a loss or a guess is named: %j", (swagger, message) => {
  expect(fromSwagger(asSpec(swagger)).findings).toMatchObject([
    { code: "swagger-conversion", message: expect.stringContaining(message) },
  ]);
});

test("a reference into a path gets a component, and x-nullable beside a reference takes null", async () => {
  const schema = { type: "object", properties: { owner: { "x-nullable": true, allOf: [pet] } } };
  const responses = {
    200: { description: "OK", schema },
    201: { description: "New", schema: { $ref: "#/paths/~1a~1{ids}/get/responses/200/schema" } },
  };
  const { dictionary, caused } = await imported(
    withGet({ responses, ...list("path", "csv") }, { definitions: { Pet: { type: "object" } } }),
  );
  expect(dictionary).toContain("= [ owner: ( Pet | null ) ] ;");
  expect(caused).toEqual([]);
});
