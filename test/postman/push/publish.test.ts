import { expect, test } from "vitest";
import { parse } from "yaml";
import { namedError } from "../support/postman-api.js";
import { everything, PATHS, pushing } from "../support/pushing.js";
import { OK } from "../support/specs.js";

const GROWN = { ...PATHS, "/health": { get: OK } };
const TWO = "https://two.example.com";
const actions = (pushed) => pushed.map(({ kind, action }) => `${action} ${kind}`);
const stored = ({ collections, environments, specs, mocks }) =>
  structuredClone([collections, environments, specs, mocks]);
const values = ({ values }) => Object.fromEntries(values.slice(0, -1).map(({ key, value }) => [key, value]));

test("each is made once, then updated, and left alone where nothing changed", async () => {
  const { api, publish } = await pushing();
  const first = await publish(everything());
  const next = everything(GROWN, TWO);
  const [second, third] = [await publish(next), await publish(next)];
  expect([first, second, third].map(actions)).toEqual([
    ["create collection", "create environment", "create spec", "create mock"],
    ["update collection", "update environment", "update spec", "update mock"],
    ["update collection", "keep environment", "keep spec", "update mock"],
  ]);
  expect(third.map(({ ref }) => ref)).toEqual(first.map(({ ref }) => ref));
  expect(api.environments.map(values)).toEqual([{ baseUrl: TWO, key: "" }]);
  expect(api.specs.map(({ type, files }) => [type, parse(files[0].content)])).toEqual([
    ["OPENAPI:3.0", next.spec],
  ]);
  expect(api.mocks).toMatchObject([{ name: "Shop", collection: api.collections[0].info.uid, private: true }]);
});

test("a dry run tells of each, and writes nothing", async () => {
  const { api, publish } = await pushing();
  const planned = await publish(everything(), { dryRun: true });
  expect([planned.map(({ action, ref }) => [action, ref]), api.writes()]).toEqual([
    Array(4).fill(["create", undefined]),
    [],
  ]);
  await publish(everything());
  const changed = await publish(everything(GROWN, TWO), { dryRun: true });
  expect([changed.map(({ changes }) => changes.replaced), api.writes().length]).toEqual([
    [[], ["baseUrl"], ["openapi.yaml"], []],
    4,
  ]);
});

test("the values that people entered in the environment stay, and no variable is deleted", async () => {
  const { api, publish } = await pushing();
  const variables = { region: { default: "eu" }, old: { default: "x" } };
  await publish(
    everything(PATHS, undefined, {}, { servers: [{ url: "https://{region}.example.com/{old}", variables }] }),
  );
  const held = api.environments[0].values;
  held.find(({ key }) => key === "key").value = "s3cret";
  held.find(({ key }) => key === "region").value = "us";
  const theirs = [
    { key: "baseUrl", value: "https://spare.example.com", enabled: false },
    { key: "vaulted", secret: true, source: { provider: "postman" }, type: "default" },
    { key: "note", value: "", description: "Mine" },
  ];
  held.push(...theirs);
  const next = everything(
    PATHS,
    undefined,
    {},
    { servers: [{ url: "https://{region}.example.org", variables }] },
  );
  const [, { changes }] = (await publish(next)) as any;
  expect([changes.replaced, changes.keptVariables]).toEqual([
    ["baseUrl"],
    ["region", "key", "baseUrl", "vaulted"],
  ]);
  expect(api.environments[0].values.slice(0, -1)).toEqual([
    { key: "baseUrl", value: "https://{{region}}.example.org", type: "default", enabled: true },
    { key: "region", value: "us", type: "default", enabled: true },
    { key: "old", value: "x", type: "default", enabled: true },
    { key: "key", value: "s3cret", type: "secret", enabled: true },
    ...theirs,
  ]);
});

test("an edit to the spec's file is named, and a file beside it stays", async () => {
  const { api, publish } = await pushing();
  await publish(everything());
  const notes = { path: "notes.yaml", content: "a: 1", type: "DEFAULT" };
  Object.assign(api.specs[0].files[0], { path: "api/main.yaml" });
  api.specs[0].files.unshift(notes);
  expect((await publish(everything(GROWN)))[2]!.changes.lost).toEqual([]);
  api.specs[0].files[1].content += "x-mine: 1\n";
  expect((await publish(everything(GROWN)))[2]!.changes.lost).toEqual(["the edits to api/main.yaml"]);
  expect(api.specs[0].files.map(({ content }) => parse(content))).toEqual([{ a: 1 }, everything(GROWN).spec]);
});

test("a mock is private unless the config says otherwise, and keeps the environment that people gave it", async () => {
  const { api, publish } = await pushing();
  await publish({ ...everything(), mock: { isPublic: true } });
  expect(api.mocks[0].private).toBe(false);
  api.mocks[0].environment = "77-theirs";
  // No reply shows the privacy, so a write in doubt has to be repeated.
  api.faults.push({ on: "PUT /mocks", answer: namedError(500, "serverError", "It broke.") });
  await publish(everything());
  expect(api.mocks).toMatchObject([{ private: true, environment: "77-theirs" }]);
});

test("a push under another name touches only its own", async () => {
  const { api, publish } = await pushing();
  for (const name of ["Shop (v1)", "shop", "Shop"]) await publish(everything(PATHS, undefined, { name }));
  const others = stored(api);
  await publish(everything(PATHS, undefined, { name: "Shop (public)" }));
  await publish(everything(GROWN, TWO, { name: "Shop (public)" }));
  expect(stored(api).map((all) => all.slice(0, -1))).toEqual(others);
  expect([values(api.environments[3]).baseUrl, api.mocks[3].collection]).toEqual([
    TWO,
    api.collections[3].info.uid,
  ]);
});

test.each<[string, (api: any) => unknown, RegExp]>([
  [
    "an environment made by hand",
    ({ environments }) => environments[0].values.pop(),
    /environment "Shop".*left alone.*generated_by/,
  ],
  [
    "a spec made by hand",
    ({ specs }) => (specs[0].files[0].content = "openapi: 3.0.3"),
    /spec "Shop".*left alone.*# Generated by/,
  ],
  [
    "a mock of another collection",
    ({ mocks }) => (mocks[0].collection = "77-other"),
    /mock "Shop".*serves another collection/,
  ],
  [
    "a spec of another version",
    ({ specs }) => (specs[0].type = "OPENAPI:3.1"),
    /cannot change to OPENAPI:3.0/,
  ],
  [
    "two environments",
    ({ environments }) => environments.push({ id: "2", name: "Shop" }),
    /2 environments named "Shop"/,
  ],
  [
    "two specs, pages apart",
    ({ specs }) => specs.push({ id: "1", name: "A" }, { id: "2", name: "Shop" }),
    /2 specs named/,
  ],
  [
    "a broken listing",
    ({ faults }) => faults.push({ on: "GET /mocks?", answer: { status: 200, body: {} } }),
    /list the workspace's mocks/,
  ],
])("%s stops the push before any write", async (_, change, want) => {
  const { api, publish } = await pushing();
  await publish(everything());
  change(api);
  await expect(publish(everything(GROWN, TWO))).rejects.toThrow(want);
  expect(api.writes()).toHaveLength(4);
});

test("an environment and a spec made by hand are taken over once they have the mark", async () => {
  const { api, publish } = await pushing();
  const mark = { key: "generated_by", value: "ebnf-openapi" };
  api.environments.push({ id: "e", name: "Shop", values: [mark, { key: "baseUrl", value: TWO }] });
  const file = { path: "index.yaml", type: "ROOT", content: "# Generated by ebnf-openapi\nopenapi: 3.0.3\n" };
  api.specs.push({ id: "s", name: "Shop", type: "OPENAPI:3.0", files: [file] });
  await publish(everything());
  expect([api.environments.map(values), parse(file.content)]).toEqual([
    [{ baseUrl: TWO, key: "" }],
    everything().spec,
  ]);
});

test("a mock whose collection was deleted is left, and a new one is made", async () => {
  const { api, publish } = await pushing();
  await publish(everything());
  api.collections.length = 0;
  api.mocks[0].deactivated = true;
  await publish(everything());
  expect(api.mocks.map(({ collection }) => collection === api.collections[0].info.uid)).toEqual([
    false,
    true,
  ]);
});

test.each([
  { name: "OpenAPI 3.2", spec: { openapi: "3.2.0" }, want: /does not take OpenAPI 3.2/ },
  {
    name: "a spec over 10 MB",
    spec: { openapi: "3.0.3", "x-a": Array(1001).fill("a".repeat(10_000)) },
    want: /at most 10 MB/,
  },
  { name: "no workspace", options: { workspace: "", collection: "77-1" }, want: /Set POSTMAN_WS/ },
])("$name stops the push before any call", async ({ spec, options, want }) => {
  const { api, publish } = await pushing();
  await expect(publish({ ...everything(), ...(spec && { spec }) }, options)).rejects.toThrow(want);
  expect(api.calls).toEqual([]);
});
