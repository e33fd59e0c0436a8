import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { initialised } from "../support/initialised.js";
import { ROOT, scratch } from "../support/scratch.js";

const PING = "(* Ping.\n   Endpoint: POST /ping\n   Answers at once. *)\nping = text: string ;\n";
const FINAL = "openapi/build/openapi.final.yaml";

test.each(["3.0", "3.1"])("the starter project has no finding in OpenAPI %s", async (version) => {
  const { init, run } = await initialised();
  expect(init).toMatchObject({ exitCode: 0, stderr: expect.stringContaining("make openapi-build-all") });
  expect(await run(`build --openapi ${version} -f json`)).toMatchObject({ exitCode: 0, stdout: "[]\n" });
});

test("no file is overwritten, and a dangling link is not written through", async () => {
  const files = { "api.ebnf": "a", "ebnf-openapi.yaml": "b", Makefile: "c", ".gitignore": "d" };
  const { run, read, path, exists } = scratch({ ...files, "overlays/webhooks.yaml": "e" });
  fs.mkdirSync(path(".githooks"));
  fs.symlinkSync("../elsewhere", path(".githooks/pre-commit"));
  const { exitCode, stderr } = await run("init --copy-overlay webhooks");
  expect([...Object.keys(files), "overlays/webhooks.yaml"].map(read)).toEqual(["a", "b", "c", "d", "e"]);
  expect([exitCode, exists("elsewhere")]).toEqual([0, false]);
  expect(stderr).toContain("Kept ebnf-openapi.yaml");
});

test("a second run writes nothing", async () => {
  const { run } = await initialised();
  expect(await run("init")).toMatchObject({ exitCode: 0, stderr: expect.not.stringContaining("Wrote") });
});

test.each([
  { name: "the one in the folder", files: { "mine.ebnf": PING }, args: [], want: "mine.ebnf" },
  {
    name: "all those in the folder",
    files: { "b.ebnf": PING, "a #1.ebnf": "" },
    args: [],
    want: ["a #1.ebnf", "b.ebnf"],
  },
  {
    name: "the one named",
    files: { "old.ebnf": "", "data/true": PING },
    args: ["--dictionary", "data/true"],
    want: "data/true",
  },
])("it starts from a dictionary that is there: $name", async ({ files, args, want }) => {
  const { read, exists, make } = await initialised(files, args);
  expect([parse(read("ebnf-openapi.yaml")).dictionary, exists("api.ebnf")]).toEqual([want, false]);
  await make(["openapi-build-all"]);
  expect(parse(read(FINAL)).paths).toHaveProperty(["/ping"]);
});

test("a dictionary is named from the working folder, and recorded from the project's", async () => {
  const { read, init } = await initialised({ "mine.ebnf": PING }, ["my api", "--dictionary", "mine.ebnf"]);
  expect(parse(read("my api/ebnf-openapi.yaml")).dictionary).toBe("../mine.ebnf");
  expect(init.stderr).toContain("cd 'my api'");
});

test.each([
  { given: "auth.tokens", want: ["overlays/auth.tokens.yaml"] },
  { given: "auth.oauth2", want: ["overlays/auth.oauth2.yaml"] },
  { given: "webhooks", want: ["builtin:auth.tokens", "overlays/webhooks.yaml"] },
])("a copy of $given is listed in the config, and builds with no finding", async ({ given, want }) => {
  const { read, run } = await initialised({}, ["--copy-overlay", given]);
  expect(read(`overlays/${given}.yaml`)).toBe(fs.readFileSync(join(ROOT, `overlays/${given}.yaml`), "utf8"));
  expect(parse(read("ebnf-openapi.yaml")).overlays).toEqual(want);
  expect(await run("build -f json")).toMatchObject({ exitCode: 0, stdout: "[]\n" });
});

test.each([
  {
    given: "overlays: [builtin:webhooks,   a.yaml] # Ours\n",
    want: "overlays: [overlays/webhooks.yaml,   a.yaml] # Ours\n",
  },
  {
    given: "\ufeff# Top\r\noverlays:\r\n  - a.yaml # Ours\r\nclosed:  true\r\n",
    want: "\ufeff# Top\r\noverlays:\r\n  - a.yaml # Ours\r\n  - overlays/webhooks.yaml\r\nclosed:  true\r\n",
  },
  { given: "overlays: [ 'a.yaml' ]", want: "overlays: [ 'a.yaml', overlays/webhooks.yaml ]" },
  { given: "overlays: []\n", want: "overlays: [overlays/webhooks.yaml]\n" },
  {
    given: "overlays: # None yet\nclosed: true\n",
    want: "overlays: [overlays/webhooks.yaml] # None yet\nclosed: true\n",
  },
  { given: "closed: true # Strict", want: "closed: true # Strict\noverlays: [overlays/webhooks.yaml]\n" },
  { given: "overlays: [./overlays/webhooks.yaml]", want: "overlays: [./overlays/webhooks.yaml]" },
])("a copy is listed in the config $given, and all else stays", async ({ given, want }) => {
  const { run, read } = scratch({ "ebnf-openapi.yaml": given });
  const { stderr } = await run("init --copy-overlay builtin:webhooks");
  expect([read("ebnf-openapi.yaml"), stderr]).toEqual([want, expect.not.stringContaining("in place of")]);
});

test.each([{ given: "overlays: [" }, { given: "{ closed: true }" }, { given: "overlays: a.yaml" }])(
  "the config $given is left to the user",
  async ({ given }) => {
    const { run, read } = scratch({ "ebnf-openapi.yaml": given });
    const { stderr } = await run("init --copy-overlay webhooks");
    expect(stderr).toContain(
      'list overlays/webhooks.yaml under "overlays", in place of any builtin:webhooks',
    );
    expect(read("ebnf-openapi.yaml")).toBe(given);
  },
);

test("beside a Makefile of the user's, the targets go in a file to include", async () => {
  const { init, write, make, exists } = await initialised({ Makefile: "all:\n" });
  expect(init.stderr).toContain("include ebnf-openapi.mk");
  write({ Makefile: "all: openapi-build-all\ninclude ebnf-openapi.mk\n" });
  expect([(await make([])).exitCode, exists(FINAL)]).toEqual([0, true]);
});

test.each([
  { given: "init --copy-overlay webhook", want: "Did you mean builtin:webhooks?" },
  { given: "init --dictionary note.txt", want: "does not exist. Did you mean notes.txt?" },
  { given: "init notes.txt", want: "is a file, not a folder" },
])("`$given` is refused before anything is written", async ({ given, want }) => {
  const { run, folder } = scratch({ "notes.txt": "" });
  expect(await run(given)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(want) });
  expect(fs.readdirSync(folder)).toEqual(["notes.txt"]);
});

test.each([".", "team's api"])(
  "the hook of a project in `%s` stops a commit with a fault",
  async (folder) => {
    const { git, exec, run, write } = await initialised({}, ["unused"]);
    await git("init");
    const { stderr } = await run(["init", folder]);
    await exec("sh", ["-c", /git config .*?(?= \()/.exec(stderr)![0]]);
    const commit = async () => (await git("add", folder), exec("git", ["commit", "-m", "Change"]));
    expect((await commit()).exitCode).toBe(0);
    write({ [`${folder}/api.ebnf`]: "\na = missing ;" });
    expect(await commit()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("api.ebnf:2:5") });
  },
);

test("the hook keeps its line ends in a checkout with autocrlf", async () => {
  const { run, git, read } = scratch();
  await git("init", "-q");
  await run("init");
  await git("add", "-A");
  await git("-c", "core.autocrlf=true", "checkout-index", "--all", "--prefix=copy/");
  expect(read("copy/api.ebnf")).toContain("\r");
  expect(read("copy/.githooks/pre-commit")).not.toContain("\r");
});
