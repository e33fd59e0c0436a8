import { describe, expect, test } from "vitest";
import { bodyWith, exported, itemFor, OK, ref, specWith } from "./support/specs.js";

const list = ["a", "b c"];
const colour = { r: 1, g: 2 };
const parameter = (place: string, example: unknown, more: object = {}) => ({
  name: "v",
  in: place,
  required: true,
  example,
  ...more,
});

describe("parameter styles", () => {
  test.each([
    { given: parameter("query", "a&b=c+d é"), want: "v=a%26b%3Dc%2Bd%20%C3%A9" },
    { given: parameter("query", list), want: "v=a&v=b%20c" },
    { given: parameter("query", ["a,b", "c"], { explode: false }), want: "v=a%2Cb,c" },
    { given: parameter("query", colour), want: "r=1&g=2" },
    { given: parameter("query", colour, { explode: false }), want: "v=r,1,g,2" },
    { given: parameter("query", ["a", "b"], { style: "spaceDelimited" }), want: "v=a%20b" },
    { given: parameter("query", ["a", "b"], { style: "pipeDelimited" }), want: "v=a%7Cb" },
    { given: parameter("query", colour, { style: "deepObject" }), want: "v[r]=1&v[g]=2" },
    { given: parameter("query", "a?b,c", { allowReserved: true }), want: "v=a?b,c" },
    { given: parameter("query", 2n ** 60n + 1n), want: "v=1152921504606846977" },
    {
      given: parameter("query", undefined, { example: "x", content: { "application/json": {} } }),
      want: "v=%22x%22",
    },
  ])("a query of $want", ({ given, want }) => {
    expect(itemFor({ parameters: [given] }).request.url.raw).toBe(`{{baseUrl}}/things?${want}`);
  });

  test.each([
    { route: "/{v}", given: parameter("path", "a/b?"), want: [":v", "a%2Fb%3F"] },
    { route: "/{v}", given: parameter("path", colour, { explode: true }), want: [":v", "r=1,g=2"] },
    {
      route: "/{v}",
      given: parameter("path", list, { style: "label", explode: true }),
      want: [":v", ".a.b%20c"],
    },
    { route: "/{v}", given: parameter("path", list, { style: "matrix" }), want: [":v", ";v=a,b%20c"] },
    {
      route: "/{v}",
      given: parameter("path", [1, 2], { style: "matrix", explode: true }),
      want: [":v", ";v=1;v=2"],
    },
    { route: "/{v}.json", given: parameter("path", 7), want: [":v.json", "7"] },
    { route: "/{a.b}#copy", given: parameter("path", 7, { name: "a.b" }), want: [":a_b", "7"] },
  ])("$route with $want", ({ route, given, want }) => {
    const { path, variable } = itemFor({ parameters: [given] }, {}, route).request.url;
    expect([...path, variable[0].value]).toEqual(want);
  });

  test.each([
    { route: "/jobs/{v}:cancel", want: ["/jobs/{{post_jobs_cancel_v}}:cancel", "/jobs/7:cancel", "7"] },
    { route: "/r{v}-{other}", want: ["/r{{post_r_v}}-{{post_r_other}}", "/r7-other", "7", "other"] },
  ])("the fixed text of $route stays in the URL", ({ route, want }) => {
    const { item, variable } = exported(
      specWith({ [route]: { post: { ...OK, parameters: [parameter("path", 7)] } } }),
    ).collection;
    const paths = [item[0].request, item[0].response[0].originalRequest].map(({ url }) =>
      url.raw.replace("{{baseUrl}}", ""),
    );
    expect([...paths, ...variable.slice(1, -1).map(({ value }) => value)]).toEqual(want);
  });
});

test("an operation's parameters override its path's, through $refs, and optional ones are switched off", () => {
  const components = {
    parameters: { page: { name: "page", in: "query", schema: { type: "integer", minimum: 3 } } },
  };
  const parameters = [
    parameter("header", "mine", { name: "x-trace" }),
    parameter("cookie", "a;b"),
    parameter("header", "x", { name: "Accept" }),
  ];
  const pathItem = {
    parameters: [ref("page", "parameters"), parameter("header", "path's", { name: "X-Trace" })],
    get: { ...OK, parameters },
  };
  const { request } = exported(specWith({ "/things?fixed=1": pathItem }, { components })).collection.item[0];
  expect(request.url.raw).toBe("{{baseUrl}}/things?fixed=1");
  expect(request.url.query[1]).toEqual({ key: "page", value: "3", disabled: true });
  expect(request.header).toEqual([
    { key: "x-trace", value: "mine" },
    { key: "Cookie", value: "v=a%3Bb" },
  ]);
});

test("a path variable's description is cut to Postman's limit", () => {
  const parameters = [parameter("path", 1, { description: "😀".repeat(600) })];
  expect(itemFor({ parameters }, {}, "/{v}").request.url.variable[0].description).toBe(
    `${"😀".repeat(255)}…`,
  );
});

describe("bodies", () => {
  const file = { type: "string", format: "binary" };
  const pet = {
    xml: { name: "pet" },
    properties: {
      id: { const: 1, xml: { attribute: true } },
      tags: { type: "array", xml: { wrapped: true }, items: { const: "a&b", xml: { name: "tag" } } },
    },
  };
  test.each([
    {
      name: "a big integer",
      given: bodyWith("application/json", { example: [2n ** 60n + 1n] }),
      want: { raw: "[\n  1152921504606846977\n]" },
    },
    {
      name: "the first example that fits",
      given: bodyWith("*/*", {
        schema: { type: "integer" },
        examples: { a: { value: "x" }, b: { value: 0 } },
      }),
      want: { raw: "0" },
    },
    {
      name: "JSON before the rest",
      given: { requestBody: { content: { "text/plain": {}, "application/ld+json": {} } } },
      want: { raw: "{}" },
    },
    { name: "text", given: bodyWith("text/csv", { example: "a,b\n" }), want: { raw: "a,b\n" } },
    {
      name: "XML",
      given: bodyWith("application/xml", { schema: pet }),
      want: { raw: '<pet id="1"><tags><tag>a&#38;b</tag></tags></pet>' },
    },
    {
      name: "an XML scalar",
      given: bodyWith("text/xml", { schema: { const: "a<", xml: { name: "note" } } }),
      want: { raw: "<note>a&#60;</note>" },
    },
    {
      name: "an XML part",
      given: bodyWith("multipart/form-data", {
        example: { meta: { n: 1 } },
        encoding: { meta: { contentType: "application/xml" } },
      }),
      want: { formdata: [{ key: "meta", value: "<meta><n>1</n></meta>" }] },
    },
    {
      name: "YAML",
      given: bodyWith("application/yaml", { example: { size: 1 } }),
      want: { raw: "size: 1\n" },
    },
    {
      name: "lines",
      given: bodyWith("application/x-ndjson", { example: [{ n: 1 }, 2] }),
      want: { raw: '{"n": 1}\n2\n' },
    },
    {
      name: "a stream's item",
      given: bodyWith("application/jsonl", { itemSchema: { const: [1] } }),
      want: { raw: "[1]\n" },
    },
    {
      name: "events",
      given: bodyWith("text/event-stream", { itemSchema: { const: { event: "tick", data: "a\nb" } } }),
      want: { raw: "event: tick\ndata: a\ndata: b\n\n" },
    },
    { name: "a file", given: bodyWith("image/*", { schema: file }), want: { mode: "file" } },
    {
      name: "a form",
      given: bodyWith("application/x-www-form-urlencoded", {
        example: { list, plain: { r: 1 }, deep: { r: 1 } },
        encoding: { deep: { style: "deepObject" } },
      }),
      want: {
        urlencoded: [
          { key: "list", value: "a" },
          { key: "list", value: "b c" },
          { key: "plain", value: '{"r": 1}' },
          { key: "deep[r]", value: "1" },
        ],
      },
    },
    {
      name: "parts",
      given: bodyWith("multipart/form-data", {
        schema: {
          properties: { scans: { type: "array", items: file }, meta: { const: { r: 1 } }, n: { const: 2 } },
        },
        encoding: { scans: { contentType: "image/png, image/jpeg" } },
      }),
      want: {
        formdata: [
          { key: "scans", type: "file", contentType: "image/png" },
          { value: '{"r": 1}', contentType: "application/json" },
          { type: "text", value: "2" },
        ],
      },
    },
  ])("$name", ({ given, want }) => {
    const { request, findings } = itemFor(given);
    expect([request.body, findings]).toMatchObject([want, []]);
  });
});

test.each([
  {
    name: "a body",
    given: bodyWith("application/json", { schema: { not: {} } }),
    want: "postman-no-value at application/json:",
  },
  {
    name: "a parameter",
    given: { parameters: [{ name: "v", in: "query", required: true, schema: { enum: [] } }] },
    want: "postman-no-value at - name: v",
  },
  {
    name: "an example elsewhere",
    given: bodyWith("application/json", { examples: { far: { externalValue: "far.json" } } }),
    want: "postman-limit at far:",
  },
  {
    name: "a parameter in no known place",
    given: { parameters: [parameter("Query", 1)] },
    want: "postman-limit at - name: v",
  },
  {
    name: "a header's braces",
    given: { parameters: [parameter("header", "{{x}}")] },
    want: "postman-limit at - name: v",
  },
])("what cannot be carried is reported at its line: $name", ({ given, want }) => {
  expect(itemFor(given).findings).toEqual([want]);
});

test("every named request example is saved, with the response of its name, and then the other responses", () => {
  const json = (examples: object) => ({ content: { "application/json": { examples } } });
  const { response } = itemFor(
    {
      parameters: [{ name: "dry", in: "query", examples: { rehearsal: { value: true } } }],
      requestBody: json({ card: ref("card", "examples"), empty: { value: null } }),
      responses: {
        201: {
          description: "Made",
          headers: { Location: { example: "/1" } },
          content: { "application/json": { schema: { const: "made" } } },
        },
        "4XX": {
          description: "Refused",
          ...json({ empty: { value: "no body" }, late: { value: "too late" } }),
        },
        default: { description: "Broken\nin some way" },
      },
    },
    { components: { examples: { card: { summary: "By card", value: "visa" } } } },
  );
  expect(
    response.map(({ name, originalRequest: sent, code, body }) => [
      name,
      sent.url.raw.split("?")[1],
      sent.body.raw,
      code,
      body,
    ]),
  ).toEqual([
    ["card: By card", undefined, '"visa"', 201, '"made"'],
    ["empty", undefined, "null", 400, '"no body"'],
    ["rehearsal", "dry=true", '"visa"', 201, '"made"'],
    ["4XX late", undefined, '"visa"', 400, '"too late"'],
    ["default Broken", undefined, '"visa"', 500, ""],
  ]);
  expect(response[0].header).toContainEqual({ key: "Location", value: "/1" });
});

test.each(["multipart/mixed", "text/csv", "application/xml"])(
  "what %s cannot say of an object is reported",
  (type) => {
    const { findings } = itemFor(bodyWith(type, { schema: { properties: { n: { const: 1 } } } }));
    expect(findings).toEqual([expect.stringMatching(/^postman-limit/)]);
  },
);

test.each([
  { openapi: "3.1.0", want: "file file file file text text text" },
  { openapi: "3.0.3", want: "text text text text text text text" },
])("in $openapi the parts without a type are: $want", ({ openapi, want }) => {
  const properties = {
    scan: {},
    described: { description: "A photo." },
    pages: { type: "array", items: {} },
    table: { contentMediaType: "text/csv" },
    json: {},
    word: { enum: ["a"] },
    record: { properties: { n: { const: 1 } } },
  };
  const encoding = { scan: { contentType: "application/pdf" }, json: { contentType: "application/json" } };
  const { request } = itemFor(bodyWith("multipart/form-data", { schema: { properties }, encoding }), {
    openapi,
  });
  expect(request.body.formdata.map(({ type }) => type).join(" ")).toBe(want);
});
