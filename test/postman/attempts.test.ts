import { expect, test } from "vitest";
import { runNewman } from "./support/newman.js";
import { expectValidCollection } from "./support/prism.js";
import { serve } from "./support/server.js";
import { bodyWith, exported, OK, specWith } from "./support/specs.js";

const named = (values: object) => ({
  examples: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }])),
});
const answering = (media: object) => ({ content: { "application/json": media } });
const byExample = (paths: object, options = {}) =>
  exported(specWith(paths), { requests: "examples", ...options });
const schema = { required: ["n"], properties: { n: { type: "integer" }, id: { readOnly: true } } };

test("each named example gets a request, flat, with its own saved example", async () => {
  const content = {
    "application/json": { schema, ...named({ one: { n: 1, id: 9 }, two: { n: 2 } }) },
    "text/plain": named({ two: "2" }),
  };
  const { collection, findings, requestCount } = byExample({
    "/a": {
      post: {
        summary: "Send",
        parameters: [{ name: "dry", in: "query", ...named({ rehearsal: true }) }],
        requestBody: { content },
        responses: { ...OK.responses, 400: { description: "No" } },
      },
      put: { ...OK, summary: "Only", ...bodyWith("application/json", named({ only: 1 })) },
      get: { ...OK, summary: "None" },
    },
  });
  expect(
    collection.item.map(({ name, request, response }) => [
      name,
      request.url.raw.slice(11),
      request.body?.raw.replace(/\s/g, ""),
      response.map((each) => each.name).join(),
    ]),
  ).toEqual([
    ["Send (one)", "/a", '{"n":1}', "one,400 No"],
    ["Send (two, application/json)", "/a", '{"n":2}', "two"],
    ["Send (two, text/plain)", "/a", "2", "two"],
    ["Send (rehearsal)", "/a?dry=true", '{"n":1}', "rehearsal"],
    ["Only", "/a", "1", "only"],
    ["None", "/a", undefined, "200 Done"],
  ]);
  expect([findings, requestCount, new Set(collection.item.map(({ id }) => id)).size]).toEqual([[], 6, 6]);
  await expectValidCollection(collection);
});

test("an example with the name of a 4xx example must get that status, and another that the schema refuses is reported", () => {
  const { collection, findings } = byExample({
    "/a": {
      post: {
        summary: "Send",
        ...bodyWith("application/json", {
          schema,
          ...named({ empty: {}, odd: { n: "x" }, default: { n: 1 } }),
        }),
        responses: { 204: {}, 422: answering(named({ empty: "No n.", default: "No." })) },
      },
    },
  });
  expect(
    collection.item.map(({ name, event }) => `${name} ${/Status is (\d+)/.exec(event[0].script.exec)![1]}`),
  ).toEqual(["Send (default) 204", "Send (empty) 422", "Send (odd) 204"]);
  expect(findings).toEqual(["postman-no-value at odd:"]);
});

test("an id is handed to each example that has a place for it, from the first example of its maker", async () => {
  const made = { responses: { 201: answering({ schema: { properties: { id: { type: "integer" } } } }) } };
  const id = { name: "id", in: "path", required: true, ...named({ unknown: 0 }) };
  const { collection } = byExample(
    {
      "/prints": {
        post: { ...OK, ...bodyWith("application/json", named({ link: { url: "u" }, file: { fileId: 1 } })) },
      },
      "/files": {
        post: { ...made, ...bodyWith("application/json", named({ small: { size: 1 }, large: { size: 9 } })) },
      },
      "/files/{id}": {
        delete: { parameters: [id], responses: { ...OK.responses, 404: answering(named({ unknown: {} })) } },
      },
    },
    { tests: "contract" },
  );
  const server = await serve(({ path }) => ({
    status: { "/files": 201, "/files/0": 404 }[path] ?? 200,
    body: { id: 40 + server.calls.length },
  }));
  const { failures } = await runNewman(collection, server.url);
  expect([failures, server.calls.map(({ path, body }) => path + body.replace(/\s/g, ""))]).toEqual([
    [],
    [
      '/files{"size":1}',
      '/files{"size":9}',
      '/prints{"url":"u"}',
      '/prints{"fileId":41}',
      "/files/0",
      "/files/41",
    ],
  ]);
});
