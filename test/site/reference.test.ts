import { expect, test } from "vitest";
import { pagesOf } from "./support.js";

const ORDERS = `(* Order.
   Endpoint: POST /orders
   Ends </script><!-- here.
   @response 201 _receipt_ *)
order = sku: string ;
_receipt_ = total: number ;`;

test("the pages link to each other, down to the operation and the rule, and the spec is left as it was", async () => {
  const { embedded, section, root } = await pagesOf(ORDERS);
  expect(embedded.paths["/orders"].post.description).toBe(
    "Ends </script><!-- here.\n\nIn the data dictionary: [order](dictionary.html#order), [\\_receipt\\_](dictionary.html#_receipt_).",
  );
  expect(section("_receipt_")).toContain('href="index.html#operation/order"');
  expect(root.paths["/orders"].post.description).toBe("Ends </script><!-- here.");
});

test("an operation that an overlay has removed gets no link", async () => {
  const { dictionary } = await pagesOf(ORDERS, {}, (root) => delete root.paths["/orders"]);
  expect(dictionary).toContain("POST /orders");
  expect(dictionary).not.toContain("index.html#");
});

test("nothing in the page can end a script early, and Redoc's notice goes with its code", async () => {
  const { reference } = await pagesOf(ORDERS);
  expect(reference).not.toContain("<!--");
  expect(reference.match(/<\/script/gi)).toHaveLength(3);
  expect(reference).toMatch(/Redoc, changed by ebnf-openapi[^]*Permission is hereby granted/);
});

test("addresses that would run or load are dropped, but not from data", async () => {
  const script = " JavaScript:alert(1)";
  const { embedded, omissions } = await pagesOf(ORDERS, {}, (root) => {
    Object.assign(root.info, { termsOfService: script, "x-logo": { url: "https://example.com/logo.png" } });
    root.externalDocs = { url: script };
    root.components.examples = {
      far: { externalValue: "https://example.com/a.json" },
      near: { value: { url: script } },
    };
  });
  expect(embedded.info).toEqual({ title: "API", version: "1.0.0", termsOfService: "" });
  expect(omissions).toEqual([expect.stringContaining("x-logo")]);
  expect(embedded.externalDocs.url).toBe("");
  expect(embedded.components.examples).toEqual({
    far: { description: "This example is at https://example.com/a.json" },
    near: { value: { url: script } },
  });
});

test("a logo that the spec holds stays", async () => {
  const logo = { url: "data:image/png;base64,AA==" };
  const { embedded } = await pagesOf(ORDERS, {}, (root) => (root.info["x-logo"] = logo));
  expect(embedded.info["x-logo"]).toEqual(logo);
});

test("3.2 is given as 3.1, and what cannot be shown is named", async () => {
  const text = '(* Endpoint: POST /feed *)\nfeed = body "application/jsonl": { integer } ;';
  const { embedded, omissions } = await pagesOf(text, { version: "3.2" }, (root) => {
    root.paths["/feed"].additionalOperations = {
      PURGE: { parameters: [{ name: "all", in: "querystring" }] },
    };
  });
  expect(embedded.openapi).toBe("3.1.0");
  expect(embedded.paths["/feed"].post.requestBody.content["application/jsonl"].schema).toEqual({
    type: "array",
    items: { type: "integer" },
  });
  expect(omissions).toEqual([
    expect.stringContaining("PURGE /feed"),
    expect.stringContaining("parameter all"),
  ]);
});

test("an operation gets samples with its example, unless it has its own", async () => {
  const samples = async (own: object) => {
    const { embedded } = await pagesOf(ORDERS, {}, (root) => Object.assign(root.paths["/orders"].post, own));
    return embedded.paths["/orders"].post["x-codeSamples"];
  };
  const source = expect.stringMatching(/http:\/\/localhost\/orders[^]*"sku": "/);
  expect(await samples({})).toMatchObject(
    ["curl", "JavaScript", "Python"].map((label) => ({ label, source })),
  );
  const own = [{ lang: "Go", source: "order()" }];
  expect([await samples({ "x-codeSamples": own }), await samples({ "x-code-samples": own })]).toEqual([
    own,
    undefined,
  ]);
});

test("an event's data is shown with its fields where the spec has it as text", async () => {
  const text =
    '(* Endpoint: POST /feed *)\nfeed = body "text/event-stream": { data: tick } ;\ntick = n: integer ;';
  const { embedded } = await pagesOf(text, { version: "3.2", language: 2 });
  const { schema } = embedded.paths["/feed"].post.requestBody.content["text/event-stream"];
  expect(schema.items.properties.data).toEqual({
    allOf: [{ $ref: "#/components/schemas/tick" }],
    description: "Sent as a string that holds this JSON.",
  });
});

test.each([
  { color: "#036", want: "--brand:#003366;--on-brand:#fff;--accent:#003366" },
  { color: "#ffdd00", want: "--brand:#ffdd00;--on-brand:#000;--accent:#857300" },
])("the colour $color is on both pages, with text that can be read", async ({ color, want }) => {
  const { reference, dictionary } = await pagesOf(ORDERS, {}, undefined, { color });
  expect([reference, dictionary].map((page) => /:root\{(--brand:[^}]*)\}<\/style>/.exec(page)![1])).toEqual([
    want,
    want,
  ]);
});

test.each([
  {
    example: { q: 1 },
    want: [
      ["curl", true],
      ["Python", true],
    ],
  },
  {
    example: {},
    want: [
      ["curl", false],
      ["JavaScript", false],
      ["Python", false],
    ],
  },
])("a GET with the body $example stays a GET", async ({ example, want }) => {
  const get = { requestBody: { content: { "application/json": { example } } } };
  const { embedded } = await pagesOf(ORDERS, {}, (root) => (root.paths["/orders"].get = get));
  const samples = embedded.paths["/orders"].get["x-codeSamples"];
  expect(samples.map(({ label, source }) => [label, source.includes("application/json")])).toEqual(want);
  expect(samples[0].source.includes("--request GET")).toBe(samples[0].source.includes("--data"));
});
