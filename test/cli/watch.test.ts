import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { CLI } from "../support/bundle.js";
import { CONFIG, describingSku, DICTIONARY, OUTPUT, shop } from "../support/shop.js";

function watching(files = {}, flags = " --no-lint") {
  const home = shop(files);
  const child = home.exec(process.execPath, [CLI, ...`build --watch${flags}`.split(" ")]);
  onTestFinished(async () => {
    child.kill();
    await child;
  });
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (log += chunk));
  /** Makes a change, then waits for a build that prints `text` and for the watch to resume. */
  const after = async (change, text) => {
    const from = log.length;
    change();
    await vi.waitFor(() => expect(log.slice(from)).toMatch(new RegExp(`${text}[^]*Watching`)), {
      timeout: 60_000,
      interval: 10,
    });
  };
  return { ...home, after, started: (text = "Wrote") => after(() => undefined, text) };
}

test("it rebuilds after saves by rename, and survives errors and a deleted file", async () => {
  const { after, started, write, read, path } = watching();
  const saveByRename = (text) => () => {
    write({ "api.ebnf~": text });
    fs.renameSync(path("api.ebnf~"), path("api.ebnf"));
  };
  await started();
  await after(saveByRename(DICTIONARY.replace("/orders", "/carts")), "Wrote");
  expect(read(OUTPUT)).toContain("/carts");
  await after(saveByRename("a = b ;"), "is stale");
  await after(() => fs.rmSync(path("api.ebnf")), "does not exist");
  await after(() => write({ "api.ebnf": DICTIONARY }), "Wrote");
  expect(read(OUTPUT)).toContain("/orders");
});

test("it follows the config, also a broken one, to new inputs in folders that do not exist yet", async () => {
  const { after, started, write, read } = watching({ "ebnf-openapi.yaml": "dictionery: api.ebnf" });
  await started("not a valid config");
  await after(() => write({ "ebnf-openapi.yaml": `${CONFIG}overlays: [new/docs.yaml]` }), "does not exist");
  await after(() => write({ "new/docs.yaml": describingSku("From the overlay") }), "Wrote");
  expect(read(OUTPUT)).toContain("From the overlay");
});

test("it watches the files behind $refs, a ruleset that appears, and what that extends", async () => {
  const rules = (name) => `rules:\n  ${name}: { given: $.info, then: { field: license, function: truthy } }`;
  const { after, started, write, read } = watching(
    {
      "docs.yaml": "components: { schemas: { extra: { $ref: parts/extra.yaml } } }",
      "parts/extra.yaml": "type: string",
      "house.yaml": rules("first-rule"),
    },
    " --overlay docs.yaml",
  );
  await started();
  await after(() => write({ "parts/extra.yaml": "type: boolean" }), "Wrote");
  expect(read(OUTPUT)).toContain("boolean");
  await after(() => write({ ".spectral.yaml": "extends: [./house.yaml]" }), "first-rule");
  await after(() => write({ "house.yaml": rules("second-rule") }), "second-rule");
});
