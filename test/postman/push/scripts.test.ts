import { expect, test } from "vitest";
import { runNewman } from "../support/newman.js";
import { idsOf } from "../support/postman-api.js";
import { PATHS, pushing, shop } from "../support/pushing.js";
import { serve } from "../support/server.js";
import { bodyWith, OK } from "../support/specs.js";

const script = (listen: string, ...exec: string[]) => ({ listen, script: { exec } });
const mine = (name: string) => `pm.test("${name}", () => {})`;
const lines = (item, listen = "test") => item.event.find((event) => event.listen === listen).script.exec;
const ordering = (status: number, options = {}, names = ["card", "cash"], summary = "Order") => {
  const examples = Object.fromEntries(names.map((name) => [name, { value: { name } }]));
  const post = {
    summary,
    tags: ["orders"],
    ...bodyWith("application/json", { examples }),
    responses: { [status]: OK.responses[200] },
  };
  return shop({ "/orders": { post } }, undefined, options);
};

test("what people wrote in a request and its folder stays in its place, while the generated block follows the spec", async () => {
  const { api, push } = await pushing();
  await push(ordering(200, { folderStrategy: "tags" }));
  const [folder] = api.collections[0].item;
  folder.event = [script("test", mine("folder"))];
  folder.item[0].event.push(script("prerequest", mine("first")));
  lines(folder.item[0]).unshift(mine("before"));
  lines(folder.item[0]).push("", mine("after"));

  const next = ordering(201, { folderStrategy: "tags", tests: "contract" });
  const { changes } = await push(next);
  const once = structuredClone(api.collections);
  expect([changes.keptScripts, changes.lost]).toEqual([["the folder orders", "Order"], []]);
  expect([(await push(next)).changes.replaced, api.collections]).toEqual([[], once]);
  const { executions } = await runNewman(api.collections[0], (await serve(() => ({ status: 201 }))).url);
  expect(executions[0].assertions.map(({ assertion }) => assertion)).toEqual([
    "first",
    "folder",
    "before",
    "Status is 201",
    "after",
  ]);

  await push(ordering(201));
  expect(lines(api.collections[0].item[0], "prerequest")).toEqual([mine("first")]);
});

test.each<[string, (exec: string[]) => string[]]>([
  ["Windows line ends", (exec) => [...exec, "MINE"].map((line) => `${line}\r`)],
  ["code on the last marker's line", (exec) => exec.with(-1, `${exec.at(-1)} MINE`)],
  ["a deleted last marker", (exec) => [...exec.slice(0, -1), "MINE"]],
  ["a deleted first marker", (exec) => ["MINE", ...exec.slice(1)]],
  ["a deleted block", () => ["MINE"]],
  ["a doubled block", (exec) => [...exec, "MINE", ...exec]],
])("nothing of theirs is lost with %s", async (_, edit) => {
  const { api, push } = await pushing();
  await push(ordering(200));
  const { script: held } = api.collections[0].item[0].event[0];
  held.exec = edit(held.exec);
  await push(ordering(201));
  await push(ordering(202));
  const count = (text: string) =>
    lines(api.collections[0].item[0]).filter((line) => line.includes(text)).length;
  expect(["MINE", "Status is 201", "Status is 202"].map(count)).toEqual([1, 0, 1]);
});

test("a script follows its request when examples get requests of their own, and when the operation is renamed", async () => {
  const { api, push } = await pushing();
  const written = () =>
    api.collections[0].item.map(
      (item) =>
        `${item.name}: ${lines(item)
          .at(-1)
          .replace(/.*generated.*/, "-")}`,
    );
  await push(ordering(200));
  const [id] = idsOf(api.collections[0]);
  lines(api.collections[0].item[0]).push("// one");
  await push(ordering(200, { requests: "examples" }));
  lines(api.collections[0].item[1]).push("// two");
  await push(ordering(200, { requests: "examples" }, ["gift", "cash", "card"], "Buy"));
  expect(written()).toEqual(["Buy (gift): -", "Buy (cash): // two", "Buy (card): // one"]);
  expect(api.collections[0].item[2].id).toBe(id);
});

test("a script that goes with its request is named", async () => {
  const { api, push } = await pushing();
  await push();
  lines(api.collections[0].item[2]).push("// mine");
  const { changes } = await push(shop({ "/orders": PATHS["/orders"] }), { dryRun: true });
  expect(changes.lost).toEqual(["Get an order (test script)"]);
});
