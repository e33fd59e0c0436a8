import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runNewman } from "./support/newman.js";
import { expectToPassPrism, expectValidCollection } from "./support/prism.js";
import { serve } from "./support/server.js";
import { bodyWith, exported, OK, ref, specWith } from "./support/specs.js";

const PATHS = {
  "/orders": {
    get: { ...OK, summary: "List", tags: ["sales", "reports"] },
    post: { ...OK, operationId: "order", tags: ["sales"] },
  },
  "/orders/{id}": { delete: OK },
};
const outline = (entries) => entries.map(({ name, item }) => (item ? { [name]: outline(item) } : name));

test.each([
  { given: undefined, want: ["List", "order", "DELETE /orders/{id}"] },
  { given: "tags", want: [{ sales: ["List", "order"] }, "DELETE /orders/{id}"] },
  { given: "paths", want: [{ orders: ["List", "order", { "{id}": ["DELETE /orders/{id}"] }] }] },
] as const)("each operation stands once with the folder strategy $given", async ({ given, want }) => {
  const { collection } = exported(specWith(PATHS), { folderStrategy: given });
  expect(outline(collection.item)).toEqual(want);
  await expectValidCollection(collection);
});

test("a change to one operation changes one item", () => {
  const before = exported(specWith(PATHS)).collection;
  const after = exported(
    specWith({ "/new": { get: OK }, ...PATHS, "/orders/{id}": { delete: { ...OK, summary: "Drop" } } }),
  ).collection;
  expect({ ...after, item: after.item.slice(1) }).toEqual({
    ...before,
    item: before.item.with(2, { ...before.item[2], name: "Drop" }),
  });
});

test("operations are chosen by any of their tags, and an unknown tag is refused", () => {
  expect(outline(exported(specWith(PATHS), { tags: ["reports"] }).collection.item)).toEqual(["List"]);
  expect(() => exported(specWith(PATHS), { tags: ["sale"] })).toThrow(/"sale". Choose among: sales, reports/);
});

test("3.2's methods are sent with their bodies", () => {
  const operation = { ...OK, ...bodyWith("application/json", { examples: { one: { dataValue: 1 } } }) };
  const paths = { "/a": { query: operation, additionalOperations: { COPY: operation } } };
  const { item } = exported(specWith(paths, { openapi: "3.2.0" })).collection;
  expect(item.map(({ request }) => `${request.method} ${request.body.raw}`)).toEqual(["QUERY 1", "COPY 1"]);
  expect(item[1].protocolProfileBehavior).toEqual({ disableBodyPruning: true });
});

test("a spec without operations is refused", () => {
  expect(() => exported(specWith({}))).toThrow(/no operation/);
});

describe("servers", () => {
  const variables = { region: { default: "eu" }, baseUrl: { default: 8443 } };
  test.each([
    { given: [], want: { baseUrl: "http://localhost" } },
    { given: [{ url: "/v1/" }], want: { baseUrl: "http://localhost/v1" } },
    {
      given: [
        { url: "https://{region}.example.com:{baseUrl}/{region}", variables },
        { url: "https://example.org" },
      ],
      want: {
        baseUrl: "https://{{region}}.example.com:{{baseUrl_2}}/{{region}}",
        region: "eu",
        baseUrl_2: "8443",
      },
    },
  ])("$want.baseUrl", ({ given, want }) => {
    const { values } = exported(specWith(PATHS, { servers: given })).environment;
    expect(Object.fromEntries(values.map(({ key, value }) => [key, value]))).toEqual(want);
  });

  test("one server takes the place of all", () => {
    const spec = specWith(
      { "/files": { servers: [{ url: "https://example.org" }], get: OK } },
      { servers: [{ url: "https://{region}.example.com", variables }] },
    );
    const { item, variable } = exported(spec, { server: "http://127.0.0.1:4010/" }).collection;
    expect([item[0].request.url.raw, variable.slice(0, -1)]).toEqual([
      "{{baseUrl}}/files",
      [{ key: "baseUrl", value: "http://127.0.0.1:4010" }],
    ]);
    expect(() => exported(spec, { server: "" })).toThrow(/must be a URL/);
  });

  test("a path's own server has its own variable", () => {
    const { item, variable } = exported(
      specWith({ "/files": { servers: [{ url: "https://{region}.example.org", variables }], get: OK } }),
    ).collection;
    expect(variable[1].value).toBe("https://eu.example.org");
    expect(item[0].request.url.raw).toBe(`{{${variable[1].key}}}/files`);
  });
});

test("a request passes only with a status that its operation declares a success", async () => {
  const rows = [
    { declared: ["201", "400"], status: 201, passes: true },
    { declared: ["201", "400"], status: 200, passes: false },
    { declared: ["201", "400"], status: 400, passes: false },
    { declared: ["2XX"], status: 204, passes: true },
    { declared: ["302"], status: 302, passes: true },
    { declared: ["default"], status: 200, passes: true },
    { declared: ["304", "default"], status: 200, passes: true },
    { declared: ["200", "default"], status: 500, passes: false },
  ];
  const responses = (keys: string[]) => Object.fromEntries(keys.map((key) => [key, { description: "" }]));
  const paths = Object.fromEntries(
    rows.map(({ declared }, at) => [`/${at}`, { get: { responses: responses(declared) } }]),
  );
  const server = await serve(({ path }) => ({
    status: rows[path.slice(1)]?.status ?? 404,
    headers: { Location: "/elsewhere" },
  }));
  const { executions } = await runNewman(exported(specWith(paths)).collection, server.url);
  expect(executions.map(({ assertions }) => assertions.map(({ error }) => !error))).toEqual(
    rows.map(({ passes }) => [passes]),
  );
});

test("text from the spec arrives as it was written, and reaches no script", async () => {
  const text = "MARKER \"'`${1}` */ /* // \\\n\u2028 {{x}} {{{baseUrl}}} {{$guid}} </script> $& %41 é😀";
  const words = { ...OK, summary: text, description: text, operationId: text, tags: [text] };
  const parameters = ["path", "query", "cookie"].map((place) => ({
    name: "v",
    in: place,
    required: true,
    example: text,
  }));
  const paths = {
    "/{v}": {
      get: {
        ...words,
        parameters,
        ...bodyWith("application/json", { examples: { [text]: { value: { [text]: text } } } }),
      },
    },
    "/form": {
      post: { ...words, ...bodyWith("application/x-www-form-urlencoded", { example: { v: text } }) },
    },
    "/parts": { post: { ...words, ...bodyWith("multipart/form-data", { example: { v: { text } } }) } },
    "/header": {
      get: {
        responses: { [text]: {}, 200: { description: text } },
        parameters: [{ ...parameters[0], in: "header", example: '"a"\n*/' }],
      },
    },
  };
  const { collection, findings } = exported({ ...specWith(paths), info: { title: text, description: text } });
  const server = await serve();
  const { failures } = await runNewman(collection, server.url, { environment: { x: "replaced" } });
  const [json, form, parts, header] = server.calls as any;
  expect([failures, findings]).toEqual([[], []]);
  expect(JSON.parse(json.body)).toEqual({ [text]: text });
  expect([json.path.slice(1), json.headers.cookie.slice(2)].map(decodeURIComponent)).toEqual([text, text]);
  expect([json.query.get("v"), new URLSearchParams(form.body).get("v")]).toEqual([text, text]);
  expect(JSON.parse(parts.body.split("\r\n").at(-3))).toEqual({ text });
  expect(header.headers.v).toBe('"a"%0A*/');
  expect(JSON.stringify(collection.item.map(({ event }) => event))).not.toContain("MARKER");
});

test("Prism accepts every request made for a spec that has no examples", async () => {
  const file = join(import.meta.dirname, "library.openapi.yaml");
  const { collection, environment, findings } = exported(readFileSync(file, "utf8"));
  expect(findings).toEqual([]);
  await expectToPassPrism(file, collection, environment);
});

test("a collection past Postman's limit gets a warning", () => {
  const components = {
    requestBodies: { large: bodyWith("text/plain", { example: "a".repeat(2_000_000) }).requestBody },
  };
  const paths = Array.from({ length: 26 }, (_, at) => [
    `/${at}`,
    { post: { ...OK, requestBody: ref("large", "requestBodies") } },
  ]);
  const spec = JSON.stringify(specWith(Object.fromEntries(paths), { components }), null, 1);
  expect([true, false].map((examples) => exported(spec, { examples }).findings)).toEqual([
    ['postman-limit at "paths": {'],
    [],
  ]);
});
