import { describe, expect, test } from "vitest";
import { idsOf } from "../support/postman-api.js";
import { PATHS, pushing, shop } from "../support/pushing.js";
import { OK } from "../support/specs.js";

const variable = (collection, name: string) => collection.variable.find(({ key }) => key === name);
const idByName = (collection) => Object.fromEntries(collection.item.map(({ name, id }) => [name, id]));

describe("a second push", () => {
  test.each([
    { name: "asynchronous", api: {}, folderStrategy: "none" },
    { name: "synchronous", api: { syncOnly: true }, folderStrategy: "none" },
    { name: "with folders", api: {}, folderStrategy: "paths" },
  ])("leaves one collection with the same ids: $name", async ({ api: options, folderStrategy }) => {
    const { api, push } = await pushing(options);
    const ours = shop(PATHS, undefined, { folderStrategy });
    const first = await push(ours);
    const ids = idsOf(api.collections[0]);
    const second = await push(ours);
    expect([first.action, second.action]).toEqual(["create", "update"]);
    expect(second.collection).toEqual(first.collection);
    expect(second.changes).toEqual({
      added: [],
      replaced: [],
      removed: [],
      keptVariables: [],
      keptScripts: [],
      kept: [],
      lost: [],
    });
    expect(api.collections.map(idsOf)).toEqual([ids]);
  });

  test("keeps a request's id when its name, its address or its folder changes", async () => {
    const { api, push } = await pushing();
    await push(shop(PATHS, undefined, { folderStrategy: "tags" }));
    const before = { ...idByName(api.collections[0]), ...idByName(api.collections[0].item[0]) };
    const { changes } = await push(
      shop({
        "/orders/{number}": { get: { ...OK, summary: "Show an order" } },
        "/v2/orders": { get: { ...OK, summary: "List orders" } },
        "/health": { get: { ...OK, summary: "Ping" } },
      }),
    );
    expect(idByName(api.collections[0])).toMatchObject({
      "Show an order": before["Get an order"],
      "List orders": before["List orders"],
    });
    expect(changes).toMatchObject({
      added: ["Ping"],
      replaced: ["Show an order", "List orders"],
      removed: ["Order"],
    });
  });

  test("keeps the values that people gave to variables, and replaces their other edits", async () => {
    const { api, push } = await pushing();
    await push();
    const vault = { key: "vaulted", secret: true, source: { provider: "postman" } };
    const spare = { key: "baseUrl", value: "https://spare.example.com", disabled: true };
    variable(api.collections[0], "baseUrl").value = "https://mine.example.com";
    api.collections[0].variable.push({ id: "v1", key: "theirs", value: 7 }, vault, spare);
    api.collections[0].item[2].request.url.variable[0].value = "o-42";
    api.collections[0].item[0].request.header.push({ key: "X-Debug", value: "1" });

    await push(shop(PATHS, "https://two.example.com"));
    const { changes } = await push(shop(PATHS, "https://two.example.com"));
    const [after] = api.collections;
    expect(after.variable).toHaveLength(5);
    expect(after.variable).toEqual(
      expect.arrayContaining([
        { key: "baseUrl", value: "https://mine.example.com" },
        { key: "theirs", value: 7 },
        vault,
        spare,
      ]),
    );
    expect(after.item[2].request.url.variable[0].value).toBe("o-42");
    expect(after.item[0].request.header).toEqual([]);
    expect(changes.keptVariables).toEqual([":id", "baseUrl", "theirs", "vaulted"]);
  });

  test("lets a value that no one touched follow the spec", async () => {
    const { api, push } = await pushing();
    await push();
    const paths = structuredClone(PATHS);
    paths["/orders/{id}"].parameters[0]!.example = "o-2";
    await push(shop(paths, "https://two.example.com"));
    expect(variable(api.collections[0], "baseUrl").value).toBe("https://two.example.com");
    expect(api.collections[0].item[2].request.url.variable[0].value).toBe("o-2");
  });
});

describe("choosing the collection", () => {
  test.each([{ capsNameSearch: false }, { capsNameSearch: true }])(
    "forks and near names do not count: %o",
    async (options) => {
      const { api, push } = await pushing(options);
      for (let count = 0; count < 7; count++) api.add("Shop", { fork: { label: `fork ${count}` } });
      api.add("Shop 2");
      api.add("shop");
      const others = structuredClone(api.collections);
      const { collection } = await push();
      expect((await push()).collection).toEqual(collection);
      expect(api.collections.slice(0, -1)).toEqual(others);
    },
  );

  test("a name is found whatever characters it holds", async () => {
    const { api, push } = await pushing();
    for (let count = 0; count < 2; count++)
      await push(shop(PATHS, undefined, { name: 'A&B + "C" #1 100% é' }));
    expect(api.collections).toHaveLength(1);
  });

  test("two of the name is an error that lists both", async () => {
    const { api, push } = await pushing();
    const uids = [api.add("Shop").uid, api.add("Shop").uid];
    await expect(push()).rejects.toThrow(`${uids.join(", ")}. Choose one with --collection.`);
    expect(api.writes()).toEqual([]);
  });

  test("a namesake made by hand is overwritten only when it is named", async () => {
    const { api, push } = await pushing();
    const theirs = api.add("Shop");
    await expect(push()).rejects.toThrow(`Overwrite it with --collection ${theirs.uid}`);
    expect(api.writes()).toEqual([]);
    const { collection, changes } = await push(shop(), { collection: theirs.id, workspace: undefined });
    expect([collection, changes.removed]).toEqual([theirs, ["By hand"]]);
    expect((await push()).action).toBe("update");
  });

  test.each([
    {
      name: "an unknown collection",
      given: { collection: "77-gone" },
      want: /read the collection 77-gone.*Check the uid/,
    },
    {
      name: "a wrong workspace",
      given: { workspace: "Team" },
      want: /open the workspace Team.*id, not its name/,
    },
    { name: "no workspace", given: { workspace: "" }, want: /Set POSTMAN_WS/ },
  ])("$name stops the push before any write", async ({ given, want }) => {
    const { api, push } = await pushing();
    await expect(push(shop(), given)).rejects.toThrow(want);
    expect(api.writes()).toEqual([]);
  });
});

test("a dry run tells what would change, and writes nothing", async () => {
  const { api, push } = await pushing();
  expect(await push(shop(), { dryRun: true })).toMatchObject({ action: "create", collection: undefined });
  await push();
  api.collections[0].item[1].request.body = { mode: "raw", raw: "edited" };
  api.collections[0].item[0].event[0].script.exec.splice(1, 0, "// edited");
  const { changes } = await push(shop(), { dryRun: true });
  expect(changes.replaced).toEqual(["List orders", "Order"]);
  expect(api.writes()).toHaveLength(1);
});
