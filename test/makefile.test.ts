import { expect, test } from "vitest";
import { parse } from "yaml";
import { KEY, postmanApi, WORKSPACE } from "./postman/support/postman-api.js";
import { initialised, MAKE_ENV } from "./support/initialised.js";
import { ROOT, scratch } from "./support/scratch.js";

const GENERATED = "openapi/build/openapi.generated.yaml";
const FINAL = "openapi/build/openapi.final.yaml";
const PING = "(* Endpoint: POST /ping *)\nping = text: string ;\n";

test.each([
  { given: "ebnf-to-openapi", want: [GENERATED] },
  { given: "openapi-merge-auth", want: [FINAL] },
  { given: "spectral-lint", want: [] },
  { given: "openapi-build-all", want: [GENERATED, FINAL] },
])("$given writes $want, and fails on a fault", async ({ given, want }) => {
  const { make, exists, read, write } = await initialised();
  expect((await make([given])).exitCode).toBe(0);
  expect([GENERATED, FINAL].filter(exists)).toEqual(want);
  for (const file of want) expect(read(file).includes("/auth/tokens/short")).toBe(file === FINAL);

  write({ "it's broken.ebnf": "a = b ;" });
  const { exitCode, stdout } = await make([given, "DICTIONARY=it's broken.ebnf"]);
  expect([exitCode, stdout]).toEqual([2, expect.stringContaining("it's broken.ebnf:1:5")]);
});

test.each([
  { name: "replaces the config's auth overlay", listed: "builtin:auth.tokens, " },
  { name: "goes first where the config has none", listed: "" },
])("OPENAPI_AUTH_OVERLAY $name, and keeps the others", async ({ listed }) => {
  const { make, read } = await initialised({
    "ebnf-openapi.yaml": `dictionary: api.ebnf\noverlays: [${listed}authors.yaml]`,
    "api.ebnf": PING,
    "authors.yaml": "x-order: [authors]",
    "my keys.yaml": "x-order: [keys]",
  });
  await make(["openapi-merge-auth", "OPENAPI_AUTH_OVERLAY=my keys.yaml", "OPENAPI_FINAL=my spec.json"]);
  const spec = JSON.parse(read("my spec.json"));
  expect([spec["x-order"], Object.keys(spec.paths)]).toEqual([["keys", "authors"], ["/ping"]]);
});

test("openapi-docs writes the pages into OPENAPI_DOCS", async () => {
  const { make, read } = await initialised({ "ping.ebnf": PING });
  expect((await make(["openapi-docs", "DICTIONARY=ping.ebnf", "OPENAPI_DOCS=my site"])).exitCode).toBe(0);
  expect(read("my site/dictionary.html")).toContain("POST /ping");
});

test("only the Postman target pushes, and it pushes a flat collection", async () => {
  const api = await postmanApi();
  const env = { POSTMAN_API_KEY: KEY, POSTMAN_WS: WORKSPACE, POSTMAN_BASE_URL: api.url };
  const { make, read } = await initialised();
  await make(["openapi-build-all"], env);
  expect(api.collections).toEqual([]);

  const { exitCode, stdout, stderr } = await make(["postman-import-openapi-flat"], env);
  expect([exitCode, stdout + stderr]).toEqual([0, expect.not.stringContaining(KEY)]);
  expect(api.collections).toHaveLength(1);
  expect(JSON.parse(read(".tmp/postman_last_import.json")).collection.name).toBe("My API");
});

test.each([
  { name: "the example", dictionary: false, want: "/jobs" },
  { name: "DICTIONARY", dictionary: true, want: "/ping" },
])("the repository's Makefile builds $name with the auth overlay", async ({ dictionary, want }) => {
  const { exec, path, read } = scratch({ "a b.ebnf": PING });
  const files = [`OPENAPI_GEN=${path("generated.yaml")}`, `OPENAPI_FINAL=${path("final.yaml")}`];
  if (dictionary) files.push(`DICTIONARY=${path("a b.ebnf")}`);
  // Other tests are running the CLI, so it must not be built again.
  const args = ["-C", ROOT, "--assume-old=dist/cli.cjs", "openapi-build-all", ...files];
  expect((await exec("make", args, { env: MAKE_ENV })).exitCode).toBe(0);
  expect(Object.keys(parse(read("final.yaml")).paths)).toEqual(
    expect.arrayContaining([want, "/auth/tokens/short"]),
  );
});

test("included, it leaves the project its default target, its install and its Postman settings", async () => {
  const { make, write } = await initialised({
    Makefile:
      "include ebnf-openapi.mk\nPOSTMAN_WS ?= ours\nall:\n\t@echo all\n.PHONY: node_modules\nnode_modules:\n\t@echo install\n",
  });
  write({ "show.sh": 'echo "$1 [$POSTMAN_WS]"' });
  expect(await make(["-s"])).toMatchObject({ stdout: "all\n", stderr: "" });
  const { stdout } = await make(["-s", "postman-import-openapi-flat", "EBNF_OPENAPI=sh show.sh"]);
  expect(stdout).toBe("install\nbuild []\npostman [ours]\n");
});

test("openapi-build-all writes every edition, and EDITION picks one for any target", async () => {
  const api = await postmanApi();
  const { make, read, exists } = await initialised({
    "ebnf-openapi.yaml": "dictionary: api.ebnf\neditions: { public: {} }",
    "api.ebnf": PING.replace(" ;", "\n + [ zzDebug: 1 ] (* @audience internal *)\n;"),
  });
  const env = { POSTMAN_API_KEY: KEY, POSTMAN_WS: WORKSPACE, POSTMAN_BASE_URL: api.url };
  await make(["postman-import-openapi-flat", "openapi-docs", "EDITION=public"], env);
  expect([FINAL, "openapi/build/public.yaml", "openapi/build/docs-public/index.html"].map(exists)).toEqual([
    false,
    true,
    true,
  ]);
  expect(JSON.stringify(api.collections)).toMatch(/^(?!.*zzDebug).*API \(public\)/);
  await make(["openapi-build-all", "OPENAPI_FINAL=out/all.yaml"]);
  expect(["out/all.yaml", "out/public.yaml"].map((file) => read(file).includes("zzDebug"))).toEqual([
    true,
    false,
  ]);
});
