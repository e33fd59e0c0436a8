import { expect, test } from "vitest";
import { runNewman } from "./support/newman.js";
import { expectValidCollection } from "./support/prism.js";
import { serve, type Answer, type Call } from "./support/server.js";
import { bodyWith, exported, OK, specWith } from "./support/specs.js";

const record = (properties: object) => ({ type: "object", required: Object.keys(properties), properties });
const [text, integer] = [{ type: "string" }, { type: "integer" }];
const json = (properties: object) => ({ content: { "application/json": { schema: record(properties) } } });
const sending = (properties: object) => bodyWith("application/json", { schema: record(properties) });
const giving = (properties: object, more = {}, status = 201) => ({
  responses: { [status]: { ...json(properties), ...more } },
});
const inPath = (...names: string[]) =>
  names.map((name) => ({ name, in: "path", required: true, example: 1 }));
const GONE = { responses: { 204: {} } };
const contract = (paths: object, options = {}) =>
  exported(specWith(paths), { tests: "contract", ...options });
const lines = (calls: Call[]) => calls.map(({ method, url }) => `${method} ${url}`);

// Written in the worst order: deletions first, and each user before its maker.
const order = { id: integer, customerId: text };
const SHOP = {
  "/customers/{customerId}": {
    parameters: inPath("customerId"),
    delete: { ...GONE, tags: ["people"] },
    get: { ...giving({ id: text }, {}, 200), tags: ["people"] },
  },
  "/orders/{id}": {
    parameters: inPath("id"),
    delete: GONE,
    get: { ...giving(order, {}, 200), tags: ["sales"] },
    put: { ...sending(order), ...giving(order, {}, 200), tags: ["sales"] },
  },
  "/orders/{id}:ship": { post: { ...OK, parameters: inPath("id") } },
  "/orders": { post: { ...sending({ customerId: text }), ...giving(order), tags: ["sales"] } },
  "/customers": { post: { ...sending({ name: text }), ...giving({ id: text }), tags: ["people"] } },
};

/** It makes up its own ids, and refuses whatever does not agree with what it holds. */
async function shopServer() {
  const things = new Map<string, any>();
  const server = await serve(({ method, path, body }): Answer => {
    const [key, sent] = [decodeURIComponent(path).replace(/:ship$/, ""), JSON.parse(body || "{}")];
    if (sent.customerId && !things.has(`/customers/${sent.customerId}`)) return { status: 422 };
    if (path === "/customers" || path === "/orders") {
      const made = { ...sent, id: path === "/orders" ? 4711 : 'c/"7" {{baseUrl}}?' };
      things.set(`${path}/${made.id}`, made);
      return { status: 201, body: made };
    }
    const thing = things.get(key);
    if (!thing || (method === "PUT" && sent.id !== thing.id)) return { status: 404 };
    if (method !== "DELETE") return { status: 200, body: Object.assign(thing, sent) };
    if ([...things.values()].some(({ customerId }) => customerId === thing.id)) return { status: 409 };
    things.delete(key);
    return { status: 204 };
  });
  return { ...server, things };
}

test.each(["none", "tags", "paths"])(
  "create, read, update and delete pass in one run, with folders by %s",
  async (folderStrategy) => {
    const { collection, findings } = contract(SHOP, { folderStrategy });
    const server = await shopServer();
    const { failures } = await runNewman(collection, server.url, {
      environment: { customerId: "someone else" },
    });
    expect([failures, findings, server.calls.length, server.things.size]).toEqual([[], [], 8, 0]);
    await expectValidCollection(collection);
  },
);

test("when a creation fails, nothing is sent with a stale or made-up id", async () => {
  const server = await serve(() => ({ status: 500 }));
  const { failures } = await runNewman(contract(SHOP).collection, server.url, {
    collection: { orders_id: "5", customerId: "stale" },
  });
  expect(lines(server.calls)).toEqual(["POST /customers"]);
  expect(failures).toContain(
    "DELETE /customers/{customerId}: customerId is not set. Set it, or send POST /customers first.",
  );
});

test("without the setting, the spec's order and values stay", () => {
  const { request } = exported(specWith(SHOP)).collection.item[0];
  expect([request.method, request.url.variable[0].value]).toEqual(["DELETE", "1"]);
});

test("links are followed, and win over names", async () => {
  const parameters = {
    id: "$response.body#/keys/0",
    "query.etag": "$response.header.ETag",
    shelf: "$request.path.shelf",
    title: "$request.body#/title",
    view: "full",
    odd: "a-{$response.body#/id}",
  };
  const optional = ["etag", "shelf", "title", "view", "odd"].map((name) => ({ name, in: "query" }));
  const links = { read: { operationRef: "#/paths/~1books~1{id}/get", parameters } };
  const { collection, findings } = contract({
    "/books/{id}": { get: { ...OK, parameters: [...inPath("id"), ...optional] } },
    "/books": { post: giving({ id: text }) },
    "/shelves/{shelf}/scan": {
      post: {
        parameters: inPath("shelf"),
        ...sending({ title: { const: "a&b" } }),
        ...giving({ id: text }, { links }),
      },
    },
  });
  const headers = { ETag: "e 1", "Content-Type": "application/json" };
  const server = await serve(() => ({ status: 201, headers, body: '{"id":"no","keys":[9007199254740993]}' }));
  await runNewman(collection, server.url);
  expect(server.calls[1]!.url).toBe("/books/9007199254740993?etag=e%201&shelf=1&title=a%26b&view=full");
  expect(findings).toEqual([expect.stringMatching(/^postman-limit at odd:/)]);
});

test.each([
  { name: "a field named for the thing", post: giving({ box_id: text }), want: "/boxes/b" },
  { name: "an envelope", post: giving({ id: text, data: record({ id: text }) }), want: "/boxes/d" },
  { name: "a Location", post: { responses: { 201: { headers: { Location: {} } } } }, want: "/boxes/l%201" },
  { name: "what was sent", post: { ...OK, ...sending({ id: { const: "s" } }) }, want: "/boxes/s" },
  { name: "another route", at: "/boxes/new/small", post: giving({ boxId: text }), want: "/boxes/B" },
  { name: "nothing from a search", at: "/boxes/search", post: giving({ boxId: text }), want: "/boxes/1" },
  { name: "nothing from another thing", at: "/orders", post: giving({ boxId: text }), want: "/boxes/1" },
])("an id is taken from $name", async ({ at = "/boxes", post, want }) => {
  const { collection } = contract({
    "/boxes/{id}": { delete: { ...GONE, parameters: inPath("id") } },
    [at]: { post },
  });
  const body = { id: "i", box_id: "b", boxId: "B", data: { id: "d" } };
  const server = await serve(() => ({ status: 201, body, headers: { Location: "/v1/boxes/l%201?a" } }));
  await runNewman(collection, server.url);
  expect(server.calls[1]!.url).toBe(want);
});

test("a PUT that creates comes first, and two that need each other both stay", () => {
  const { item } = contract({
    "/keys/{key}": { parameters: inPath("key"), get: OK, put: giving({}) },
    "/hens": { post: { ...sending({ eggId: text }), ...giving({ id: text }) } },
    "/eggs": { post: { ...sending({ henId: text }), ...giving({ id: text }) } },
  }).collection;
  expect(item.map(({ name }) => name)).toEqual([
    "PUT /keys/{key}",
    "GET /keys/{key}",
    "POST /eggs",
    "POST /hens",
  ]);
});

test.each([
  { name: "nothing is made", makers: {} },
  { name: "only the outer thing is made", makers: { "/boxes": { post: giving({ id: text }) } } },
  {
    name: "both are made",
    makers: {
      "/boxes": { post: giving({ id: text }) },
      "/boxes/{boxId}/toys": { parameters: inPath("boxId"), post: giving({ id: text }) },
    },
  },
])("what lies within a thing is deleted before the thing, when $name", ({ makers }) => {
  const { item } = contract({
    "/boxes/{boxId}": { parameters: inPath("boxId"), delete: GONE },
    "/boxes/{boxId}/lid": { parameters: inPath("boxId"), delete: GONE },
    "/boxes/{boxId}/toys/{toyId}": { parameters: inPath("boxId", "toyId"), delete: GONE },
    ...makers,
  }).collection;
  expect(item.map(({ name }) => name).slice(-3)).toEqual([
    "DELETE /boxes/{boxId}/toys/{toyId}",
    "DELETE /boxes/{boxId}/lid",
    "DELETE /boxes/{boxId}",
  ]);
});

test("a header of the format uuid is new at each send, unless the spec gives its value", async () => {
  const header = (name: string, more = {}) => ({
    name,
    in: "header",
    required: true,
    schema: { type: "string", format: "uuid" },
    ...more,
  });
  const tenant = "11111111-1111-4111-8111-111111111111";
  const post = { ...OK, parameters: [header("Idempotency-Key"), header("Tenant", { example: tenant })] };
  const { collection } = exported(specWith({ "/a": { post }, "/b": { post } }));
  const { url, calls } = await serve();
  await runNewman(collection, url);
  const keys = calls.map(({ headers }) => headers["idempotency-key"]);
  expect([new Set(keys).size, keys[0], calls[0]!.headers.tenant]).toEqual([
    2,
    expect.stringMatching(/^[\da-f-]{36}$/),
    tenant,
  ]);
});
