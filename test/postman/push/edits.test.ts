import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { firstDifference } from "../../../src/postman/push/content.js";
import { ROOT } from "../../support/scratch.js";
import { runNewman } from "../support/newman.js";
import { PATHS, pushing, shop } from "../support/pushing.js";
import { serve } from "../support/server.js";
import { exported, OK, specWith } from "../support/specs.js";

const script = (listen: string, ...exec: string[]) => ({ listen, script: { exec } });
const bearer = (value: string) => ({ type: "bearer", bearer: [{ key: "token", value }] });
const grouped = shop(PATHS, undefined, { folderStrategy: "tags" });
const withId = (summary: string, example: number) => ({
  ...OK,
  summary,
  parameters: [{ name: "id", in: "path", required: true, example }],
});

test.each<[string, (collection: any, request: any) => unknown]>([
  ["the collection (description)", ({ info }) => (info.description += " Mine.")],
  ["the folder orders (auth)", ({ item }) => (item[0].auth = bearer("mine"))],
  ["the folder Mine (name)", ({ item }) => item.push({ name: "Mine", item: [] })],
  ["Get an order (headers)", (_, { request }) => request.header.push({ key: "X-Debug", value: "1" })],
  ["Get an order (query)", (_, { request }) => (request.url.query = [{ key: "a", value: "1" }])],
  ["Get an order (auth)", (_, { request }) => (request.auth = { type: "noauth" })],
  ["Get an order (test script)", (_, { event }) => event[0].script.exec.splice(1, 0, "// inside")],
  ["Get an order (saved examples)", (_, { response }) => (response[0].body = "mine")],
  ["Get an order (settings)", (_, item) => (item.protocolProfileBehavior = { strictSSL: false })],
])("a dry run names %s", async (want, edit) => {
  const { api, push } = await pushing();
  await push(grouped);
  edit(api.collections[0], api.collections[0].item[1]);
  expect((await push(grouped, { dryRun: true })).changes.lost).toEqual([want]);
});

test("a change in the spec is not taken for an edit", async () => {
  const { push } = await pushing();
  await push(grouped);
  const { changes } = await push(
    shop({ "/orders": { get: { ...OK, summary: "List orders", description: "New." } } }),
  );
  expect([changes.replaced, changes.lost]).toEqual([["List orders"], []]);
});

test("the collection's scripts and auth are kept, also around the token scripts", async () => {
  const { paths, components } = parse(readFileSync(join(ROOT, "overlays/auth.tokens.yaml"), "utf8"));
  const withTokens = exported(
    specWith({ ...PATHS, ...paths }, { components, security: [{ ShortTokenAuth: [] }] }),
  ).collection;
  const { api, push } = await pushing();
  await push();
  const mine = script("prerequest", 'pm.request.headers.add({ key: "X-Mine", value: "1" });');
  Object.assign(api.collections[0], { event: [mine], auth: bearer("mine") });
  await push(withTokens);
  const { changes } = await push(withTokens);
  expect([changes.kept, changes.lost]).toEqual([["pre-request script", "auth"], []]);

  const server = await serve();
  await runNewman(api.collections[0], server.url);
  const { headers } = server.calls.find(({ path }) => path === "/orders")!;
  expect([headers["x-mine"], headers.authorization]).toEqual(["1", "Bearer mine"]);

  api.collections[0].event[0].script.exec.splice(3, 0, "// inside");
  expect((await push()).changes.lost).toEqual([
    "the collection (the generated block of its pre-request script)",
  ]);
  expect(api.collections[0].event.map(({ script }) => script.exec.join(""))).toEqual(mine.script.exec);
});

test("the collection's auth follows the spec if no one changed it", async () => {
  const secured = (scheme: string) =>
    exported(
      specWith(PATHS, {
        security: [{ a: [] }],
        components: { securitySchemes: { a: { type: "http", scheme } } },
      }),
    ).collection;
  const { api, push } = await pushing();
  const types: unknown[] = [];
  for (const collection of [secured("bearer"), secured("basic"), shop()]) {
    await push(collection);
    types.push(api.collections[0].auth?.type);
  }
  expect(types).toEqual(["bearer", "basic", undefined]);
});

test("a typed value stays with its own request", async () => {
  const paths = { "/users/{id}": { get: withId("Get", 1) }, "/orders/{id}": { get: withId("Get", 2) } };
  const jobs = {
    "/jobs/{id}:purge": { post: withId("Purge", 3) },
    "/jobs/{id}:pause": { post: withId("Pause", 3) },
  };
  const { api, push } = await pushing();
  await push(shop({ ...paths, ...jobs }));
  api.collections[0].item[0].request.url.variable[0].value = "2";
  api.collections[0].variable.find(({ key }) => key === "post_jobs_purge_id").value = "9";
  await push(
    shop({
      "/jobs/{id}:pause": { post: withId("Hold", 3) },
      "/jobs/{id}:purge": { post: withId("Wipe", 3) },
      "/orders/{id}": { get: withId("Get", 4) },
      "/users/{user}": { get: { ...OK, summary: "Get" } },
    }),
  );
  const server = await serve();
  await runNewman(api.collections[0], server.url);
  expect(server.calls.map(({ path }) => path)).toEqual([
    "/jobs/3:pause",
    "/jobs/9:purge",
    "/orders/4",
    "/users/2",
  ]);
});

test("a value beside fixed text follows its request to a new path", async () => {
  const { api, push } = await pushing();
  await push(shop({ "/jobs/{id}:purge": { post: withId("Purge", 3) } }));
  api.collections[0].variable[1].value = "9";
  await push(shop({ "/v2/jobs/{id}:purge": { post: withId("Purge", 3) } }));
  expect(api.collections[0].variable).toContainEqual({ key: "post_v2_jobs_purge_id", value: "9" });
});

test("what Postman adds or drops of its own accord is no difference", () => {
  const held = structuredClone(grouped);
  const { request, event, response } = Object.assign(held.item[1], {
    protocolProfileBehavior: { disableBodyPruning: true },
  });
  Object.assign(event[0].script, { id: "1", packages: {} });
  Object.assign(response[0], { cookie: [], responseTime: null, body: null });
  Object.assign(request.url.variable[0], { id: "2", type: "string" });
  delete request.header;
  const padded = { type: "bearer", bearer: [{ key: "realm", value: "" }, ...bearer("a").bearer] };
  expect(firstDifference({ auth: bearer("a") }, { auth: padded })).toBeUndefined();
  expect(firstDifference(grouped, held)).toBeUndefined();
  request.url.variable[0].value = "other";
  expect(firstDifference(grouped, held)).toBe('the path variables of "Get an order"');
});
