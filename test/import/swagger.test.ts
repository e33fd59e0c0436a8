// An import is compared with the converted spec, so nothing else would notice what the conversion loses.
import { expect, test } from "vitest";
import { fromSwagger } from "../../src/import/swagger.js";
import { imported } from "./imported.js";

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
  return { ...built.paths["/pets"], components: built.components };
}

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
  const root: any = fromSwagger({
    swagger: "2.0",
    paths: {},
    definitions: { A: { type: "object", example } },
  });
  expect(root.components.schemas.A.example).toEqual(example);
});
