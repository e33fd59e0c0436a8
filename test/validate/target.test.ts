import { expect, test } from "vitest";
import { findPayloadSchema } from "../../src/validate/target.js";

const body = (title: string, type = "application/json") => ({ content: { [type]: { schema: { title } } } });
const SPEC: any = {
  openapi: "3.2.0",
  servers: [{ url: "https://example.com/v1/" }],
  paths: {
    "/a/{id}": {
      put: {
        operationId: "store",
        requestBody: {
          content: { ...body("patch", "application/merge-patch+json").content, ...body("in").content },
        },
        responses: {
          200: body("ok"),
          "4XX": { $ref: "#/components/responses/Bad" },
          default: body("else", "*/*"),
          204: {},
        },
      },
      get: {
        responses: {
          200: { content: { "application/jsonl": { $ref: "#/components/mediaTypes/Rows" } } },
          201: { content: { "text/plain": {} } },
        },
      },
    },
  },
  webhooks: { stored: { post: { requestBody: body("event"), responses: { 200: body("ack") } } } },
  components: {
    schemas: { A: {} },
    responses: { Bad: body("bad") },
    mediaTypes: { Rows: { itemSchema: { title: "row" } } },
  },
};
const find = (name: string, choice: object) => findPayloadSchema(SPEC, name, {}, choice);

test.each([
  ["store", {}, "in request"],
  ["PUT /v1/a/7", {}, "in request"],
  ["store", { mediaType: "application/merge-patch+json; charset=utf-8" }, "patch request"],
  ["store", { response: "200" }, "ok response"],
  ["store", { response: "404" }, "bad response"],
  ["store", { response: "503", mediaType: "application/json" }, "else response"],
  ["GET /a/{id}", { response: "200" }, "row response"],
  ["stored", {}, "event response"],
  ["POST stored", { response: "200" }, "ack request"],
])("%s with %o is %s", (name, choice, want) => {
  const { schema, direction } = find(name, choice);
  expect(`${schema.node.title} ${direction}`).toBe(want);
});

test.each([
  ["store", { response: "204" }, "has no body"],
  ["store", { response: "ok" }, "takes a status"],
  ["store", { mediaType: "text/csv" }, "no body of type text/csv"],
  ["GET /a/7", { response: "404" }, "It has 200 and 201"],
  ["GET /a/7", { response: "201" }, "no schema for text/plain"],
  ["A", { response: "200" }, "name an operation"],
  ["stor", {}, "Did you mean store?"],
  ["openapi.yaml", {}, "--spec openapi.yaml"],
])("%s with %o cannot be checked: %s", (name, choice, want) => {
  expect(() => find(name, choice)).toThrow(want);
});
