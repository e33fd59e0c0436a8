import { truthy } from "@stoplight/spectral-functions";
import { oas } from "@stoplight/spectral-rulesets";
import { describe, expect, test } from "vitest";
import { mutate } from "./mutate.js";
import { comparable, jsonBody, lint, lintWithStock, ref, summary } from "./support.js";

const RUNS = Number(process.env.RUNS ?? 12);

function sampleSpec(openapi: string) {
  const letter = { to: { city: "Oslo" }, copies: 2, pay: { card: "4111" }, tags: ["a"] };
  const responses = {
    200: {
      description: "OK",
      ...jsonBody(ref("receipt"), { example: { id: 1, at: "2030-01-02T03:04:05Z" } }),
    },
    400: ref("bad", "responses"),
  };
  const operation = (operationId: string, rest: object) => ({
    operationId,
    description: "Does it.",
    tags: ["mail"],
    responses,
    ...rest,
  });
  return JSON.parse(
    JSON.stringify({
      openapi,
      info: { title: "Mail", version: "1", description: "Sends mail.", contact: {} },
      servers: [{ url: "https://mail.test" }],
      tags: [{ name: "mail" }],
      paths: {
        "/letters": {
          post: operation("send", {
            requestBody: jsonBody(ref("letter"), {
              examples: { a: { value: letter }, b: ref("b", "examples") },
            }),
          }),
        },
        "/folders/{id}": {
          parameters: [ref("id", "parameters")],
          put: operation("file", {
            requestBody: jsonBody(ref("folder"), { example: { title: "a", folders: [] } }),
          }),
        },
      },
      components: {
        examples: { b: { value: { ...letter, pay: { iban: "NO93" } } } },
        parameters: { id: { name: "id", in: "path", required: true, schema: ref("count"), example: 3 } },
        responses: {
          bad: { description: "Bad", ...jsonBody(ref("problem"), { example: { kind: "late" } }) },
        },
        schemas: {
          letter: {
            type: "object",
            required: ["id", "to", "pay"],
            properties: {
              id: { type: "integer", readOnly: true },
              to: ref("recipient"),
              copies: { allOf: [ref("count")], description: "How many." },
              pay: { oneOf: [ref("card"), { allOf: [ref("bank"), { not: { required: ["card"] } }] }] },
              tags: { type: "array", items: { type: "string", pattern: "^[a-z]+$" }, uniqueItems: true },
            },
          },
          recipient: ref("place"),
          place: {
            type: "object",
            properties: { city: { type: "string", minLength: 2, example: "Oslo" } },
            additionalProperties: false,
          },
          count: { type: "integer", minimum: 1, maximum: 9, default: 1 },
          card: { type: "object", required: ["card"], properties: { card: { type: "string" } } },
          bank: { type: "object", required: ["iban"], properties: { iban: { type: "string" } } },
          receipt: {
            type: "object",
            properties: { id: ref("count"), at: { type: "string", format: "date-time" } },
          },
          problem: {
            type: "object",
            required: ["kind"],
            properties: { kind: { type: "string", enum: ["late", "lost"] } },
          },
          folder: {
            type: "object",
            properties: { title: { type: "string" }, folders: { type: "array", items: ref("folder") } },
          },
        },
      },
    }),
  );
}

const described = { given: "$.paths..properties[*]", then: { field: "description", function: truthy } };
const RULESETS = [
  { name: "spectral:oas", stock: oas, text: "extends: spectral:oas" },
  {
    name: "all of it, and a rule that looks through $refs",
    stock: { extends: [[oas, "all"]], rules: { described } },
    text: `extends: [[spectral:oas, all]]
rules: { described: { given: "${described.given}", then: { field: description, function: truthy } } }`,
  },
];

describe.each(["3.0.3", "3.1.0"])("the findings of stock Spectral, in OpenAPI %s", (openapi) => {
  test("are none for the sample", async () => {
    expect(await lint(sampleSpec(openapi))).toEqual([]);
    expect(await lintWithStock(sampleSpec(openapi), oas)).toEqual([]);
  });

  test.each(RULESETS)("on seeded mutations, with $name", { timeout: 0 }, async ({ stock, text }) => {
    let compared = 0;
    for (let seed = 0; seed < RUNS; seed++) {
      const given = mutate(sampleSpec(openapi), seed, 5);
      const findings = await lint(given, { "r.yaml": text });
      const want = await lintWithStock(given, stock).catch(() => undefined);
      if (!want) continue;
      expect.soft(comparable(findings), `seed ${seed}`).toEqual(comparable(want));
      compared += want.length;
    }
    expect(compared).toBeGreaterThan(RUNS);
  });
});

test("the findings of stock Spectral in Swagger 2", async () => {
  const schema = { $ref: "#/definitions/pet" };
  const given = {
    swagger: "2.0",
    info: { title: "Pets" },
    paths: {
      "/pets": {
        get: {
          responses: { 200: { description: "OK", schema, examples: { "application/json": { age: "x" } } } },
        },
      },
    },
    definitions: {
      pet: { type: "object", properties: { age: { $ref: "#/definitions/age" } } },
      age: { type: "integer", "x-nullable": true, example: "old", default: null },
      spare: { oneOf: [{ $ref: "#/definitions/spare" }] },
    },
  };
  const got = summary(await lint(given));
  expect(got).toEqual(summary(await lintWithStock(given, oas)));
  expect(got).toContain(
    "oas2-valid-media-example error /paths/~1pets/get/responses/200/examples/application~1json/age",
  );
});
