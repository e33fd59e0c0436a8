import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { idsOf, KEY, postmanApi, problem } from "../postman/support/postman-api.js";
import { expectToPassPrism } from "../postman/support/prism.js";
import { CLI } from "../support/bundle.js";
import { labels, ROOT, scratch } from "../support/scratch.js";

const PROJECT = {
  "ebnf-openapi.yaml":
    "dictionary: api.ebnf\noverlays: [builtin:auth.tokens]\npostman: { name: Notes, folderStrategy: tags }\n",
  "api.ebnf": "(* Endpoint: POST /notes *)\nnote = text: string + pinned: boolean ;\n",
};
const IMPOSSIBLE = `openapi: 3.1.0
info: { title: Odd, version: "1" }
paths:
  /odd:
    post:
      requestBody:
        content:
          application/json: { schema: { type: integer, minimum: 2, maximum: 1 } }
`;
const names = (json: string) => JSON.parse(json).item.map(({ name }) => name);

describe("export", () => {
  test.each(readdirSync(join(ROOT, "examples")))(
    "newman passes every request of %s against Prism",
    async (example) => {
      const { run, read, path } = scratch();
      const config = ["--config", join(ROOT, "examples", example, "ebnf-openapi.yaml")];
      await run(["build", ...config, "--no-lint", "-o", "spec.json"]);
      const { exitCode, stdout } = await run([
        "postman",
        "export",
        ...config,
        "-o",
        "c.json",
        "--environment",
        "e.json",
        "--tests=contract",
        "--requests=examples",
      ]);
      expect([exitCode, stdout]).toEqual([0, ""]);
      await expectToPassPrism(path("spec.json"), JSON.parse(read("c.json")), JSON.parse(read("e.json")));
    },
  );

  test("the config gives the name and the folders, and the flag overrides it", async () => {
    const { run } = scratch(PROJECT);
    const [grouped, flat] = [await run("postman export"), await run("postman export --folder-strategy none")];
    expect([JSON.parse(grouped.stdout).info.name, names(grouped.stdout)]).toEqual([
      "Notes",
      ["auth", "notes"],
    ]);
    expect(names(flat.stdout)).toHaveLength(4);
  });

  test("the config and the flags choose tests, examples, tags and the server", async () => {
    const postman = "{ tests: contract, examples: false, tags: [auth], server: 'http://127.0.0.1:1' }";
    const { run } = scratch({
      ...PROJECT,
      "ebnf-openapi.yaml": PROJECT["ebnf-openapi.yaml"].replace(/\{.*/, postman),
    });
    const summary = async (flags: string) => {
      const { item, variable } = JSON.parse((await run(`postman export${flags}`)).stdout);
      const { event, response, request } = item.at(-1);
      return [
        JSON.stringify(event).includes("contract"),
        response.length > 0,
        request.url.path[0],
        variable[0].value,
      ];
    };
    expect(await summary("")).toEqual([true, false, "auth", "http://127.0.0.1:1"]);
    expect(await summary(" --tests status --examples --tag notes --server http://127.0.0.1:2")).toEqual([
      false,
      true,
      "notes",
      "http://127.0.0.1:2",
    ]);
  });

  test("the project and its built spec give the same bytes, in any folder and time zone", async () => {
    const [one, other] = [scratch(PROJECT), scratch(PROJECT)];
    await other.run("build --no-lint -o spec.yaml");
    const fromSpec = await other.runAsProcess("postman export spec.yaml", {
      env: { TZ: "Pacific/Chatham", LANG: "tr_TR.UTF-8" },
    });
    expect([fromSpec.exitCode, fromSpec.stdout]).toEqual([0, (await one.run("postman export")).stdout]);
  });

  test("a body that cannot be made is a warning at its line, which -F can make fail", async () => {
    const { run, read } = scratch({ "odd.yaml": IMPOSSIBLE, "old.json": "old" });
    const warned = await run("postman export odd.yaml -o new.json -f json");
    expect([warned.exitCode, labels(warned.stdout), names(read("new.json"))]).toEqual([
      0,
      ["postman-no-value odd.yaml:8"],
      ["POST /odd"],
    ]);
    const failed = await run("postman export odd.yaml -o old.json -F warn");
    expect([failed.exitCode, read("old.json")]).toEqual([1, "old"]);
    expect(failed.stderr).toContain("old.json is left as it was");
  });

  test.each([
    { given: "odd.yaml -o odd.yaml", want: "is an input" },
    { given: "odd.yaml -o a.json --environment ./a.json", want: "a file of its own" },
    { given: "gone.yaml", want: "does not exist" },
    { given: "odd.yaml --folder-strategy flat", want: "none, tags, paths" },
  ])("export $given cannot run", async ({ given, want }) => {
    const { run, read } = scratch({ "odd.yaml": IMPOSSIBLE });
    const { exitCode, stderr } = await run(`postman export ${given}`);
    expect([exitCode, stderr, read("odd.yaml")]).toEqual([2, expect.stringContaining(want), IMPOSSIBLE]);
  });
});

describe("push", () => {
  test("the result names the collection after a creation, a dry run and an update", async () => {
    const [{ run, read }, api] = [scratch(PROJECT), await postmanApi({ syncOnly: true })];
    const push = (flags: string) => run(`postman push ${flags}`, { env: api.env });
    const created = await push("--result out/created.json");
    api.collections[0].item.push({ id: "theirs", name: "My try", request: { method: "GET", url: "/mine" } });
    api.collections[0].info.description = "Mine.";
    const rehearsed = await push("--dry-run --result -");
    expect(rehearsed.stderr).toMatch(
      /^Would update "Notes".*\n {2}removed: My try\n {2}would overwrite: the collection \(description\)/,
    );
    expect(api.writes()).toHaveLength(1);
    const updated = await push("--result updated.json");
    const { _postman_id: id, uid } = api.collections[0].info;
    const results = [read("out/created.json"), rehearsed.stdout, read("updated.json")].map((text) =>
      JSON.parse(text),
    );
    expect(results).toEqual(Array(3).fill({ collection: { id, name: "Notes", uid } }));
    expect([created.stderr, updated.exitCode]).toEqual([`Created "Notes" (${uid}): 4 requests.\n`, 0]);
  });

  test("what postman.publish lists is shown by a dry run, and named in the result", async () => {
    const config = PROJECT["ebnf-openapi.yaml"].replace(
      "tags }",
      "tags, publish: [mock, spec, environment] }",
    );
    const [{ run }, api] = [
      scratch({ ...PROJECT, "ebnf-openapi.yaml": config }),
      await postmanApi({ syncOnly: true }),
    ];
    const push = (flags = "") => run(`postman push --result -${flags}`, { env: api.env });
    const rehearsed = await push(" --dry-run");
    expect(rehearsed.stderr.split("\n").slice(1, 4)).toEqual(
      ["environment", "spec", "private mock"].map((kind) => `Would create the ${kind} "Notes".`),
    );
    expect(JSON.parse(rehearsed.stdout).mock).toEqual({ id: null, name: "Notes", uid: null, url: null });

    api.faults.push({ on: "POST /mocks", answer: problem(403, "Forbidden", "Not in your plan.") });
    const failed = await push();
    expect([failed.exitCode, failed.stdout]).toEqual([2, ""]);
    expect(failed.stderr).toMatch(/Created the spec "Notes"[^]*Could not create the mock/);

    const { stdout, stderr } = await push();
    const [environment, spec, mock] = [api.environments[0], api.specs[0], api.mocks[0]];
    expect(JSON.parse(stdout)).toMatchObject({
      environment: { id: environment.id, name: "Notes", uid: environment.uid },
      spec: { id: spec.id, name: "Notes" },
      mock: { id: mock.id, uid: mock.uid, url: `https://${mock.id}.mock.example.com` },
    });
    expect(stderr).toContain(`The spec "Notes" (${spec.id}) is up to date.`);

    mock.isPublic = true;
    const chosen = await push(" --publish mock");
    expect([Object.keys(JSON.parse(chosen.stdout)), chosen.stderr]).toEqual([
      ["collection", "mock"],
      expect.stringContaining("lists it as public"),
    ]);
    expect((await push(" --no-examples")).stderr).toContain("A mock answers with the saved examples");
  });

  test.each([
    { name: "no key", env: { POSTMAN_API_KEY: "" }, want: "POSTMAN_API_KEY is not set" },
    { name: "a wrong key", env: { POSTMAN_API_KEY: `${KEY}0` }, want: "Check POSTMAN_API_KEY" },
    { name: "a wrong workspace", env: { POSTMAN_WS: "nowhere" }, want: "open the workspace nowhere" },
    { name: "a refusal", env: {}, want: "the right to edit" },
  ])("$name exits 2, loses nothing and shows no key", async ({ env, want }) => {
    const [{ run, read }, api] = [scratch({ ...PROJECT, "result.json": "old" }), await postmanApi()];
    api.faults.push({ on: "POST", answer: problem(403, "Forbidden", `Not with ${KEY}.`) });
    const { exitCode, stdout, stderr } = await run("postman push --result result.json", {
      env: { ...api.env, ...env },
    });
    expect([exitCode, stderr, api.collections, read("result.json")]).toEqual([
      2,
      expect.stringContaining(want),
      [],
      "old",
    ]);
    expect(stdout + stderr).not.toContain(KEY);
  });

  test("a fault in the dictionary stops it before any call", async () => {
    const [{ run }, api] = [scratch({ ...PROJECT, "api.ebnf": "note = missing ;" }), await postmanApi()];
    const { exitCode } = await run("postman push", { env: api.env });
    expect([exitCode, api.calls]).toEqual([1, []]);
  });

  test("make pushes a flat collection for its Postman target, and for no other", async () => {
    const [{ exec, read, path }, api] = [scratch(PROJECT), await postmanApi({ syncOnly: true })];
    cpSync(join(ROOT, "templates/Makefile"), path("Makefile"));
    const make = (target: string) =>
      exec("make", [target, `EBNF_OPENAPI="${process.execPath}" "${CLI}"`], { env: api.env });
    expect([(await make("openapi-build-all")).exitCode, api.calls]).toEqual([0, []]);
    await make("postman-import-openapi-flat");
    const ids = idsOf(api.collections[0]);
    const { exitCode, stdout, stderr } = await make("postman-import-openapi-flat");
    expect([exitCode, api.collections.map(idsOf)]).toEqual([0, [ids]]);
    expect(api.collections[0].item.map(({ request }) => request?.method)).toEqual(Array(4).fill("POST"));
    const result = read(".tmp/postman_last_import.json");
    expect(JSON.parse(result).collection.uid).toBe(api.collections[0].info.uid);
    expect(stdout + stderr + result).not.toContain(KEY);
  });
});
