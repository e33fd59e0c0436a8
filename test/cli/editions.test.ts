import { expect, test } from "vitest";
import { build, compile } from "../../src/index.js";
import { scratch } from "../support/scratch.js";

const DICTIONARY = `(* Add.
   Endpoint: POST /crates
   Adds one. *)
crate = label: string
  + [ zzCost: integer ] (* @audience internal *)
  + [ size: string ] (* @removed v2 *)
  ;
`;
const CONFIG = `dictionary: api.ebnf
output: out/all.yaml
info: { title: Crates, description: d, contact: { name: n } }
servers: [{ url: "https://crates.test" }]
versions: [v1, v2]
editions:
  public:
  first: { version: v1, output: v1.json, postman: { name: Old } }
`;
const project = (more = {}) => scratch({ "api.ebnf": DICTIONARY, "ebnf-openapi.yaml": CONFIG, ...more });

test("build writes every edition, all or none, and --check covers them", async () => {
  const { run, read, write, exists } = project();
  expect((await run("build -o one.yaml")).exitCode).toBe(0);
  expect(exists("out/public.yaml")).toBe(false);
  expect((await run("build")).stderr).toMatch(/out\/all.yaml.*\n.*out\/public.yaml.*\n.*v1.json/);
  expect(
    ["out/all.yaml", "out/public.yaml", "v1.json"].map((file) => read(file).match(/zzCost|size/)?.[0]),
  ).toEqual(["zzCost", undefined, "size"]);

  write({ "api.ebnf": DICTIONARY.replace("size: string", "size: integer") });
  expect(await run("build --check")).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining("v1.json is stale"),
  });
  const before = read("out/all.yaml");
  write({ "api.ebnf": DICTIONARY.replace("[ zzCost: integer ]", "zzCost: integer") });
  const { exitCode, stdout } = await run("build");
  expect([exitCode, read("out/all.yaml")]).toEqual([1, before]);
  expect(stdout.match(/edition-unusable.*/g)).toEqual([
    expect.stringContaining("(in the editions `public` and `first`)"),
  ]);
});

test.each([
  ["build --edition publik", "Did you mean `public`?"],
  ["build -o out/public.yaml", "is the output of the edition `public`"],
  ["build --edition public -o out/all.yaml", "is the output of the project itself"],
  [
    "docs -o out/docs-public",
    "is the output of the edition `public`. Choose another place, or give --edition",
  ],
  ["docs --edition first -o out/docs-public", "is the output of the edition `public`"],
  ["docs --edition public -o out/docs", "is the output of the project itself"],
  ["postman export out/all.yaml --edition public", "is not the spec of the edition"],
  ["lint --update-baseline --edition public", "cannot be used with"],
])("%s is refused", async (command, says) => {
  expect(await project().run(command)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(says) });
});

test.each([
  ["editions: { all: {} }", "same output as the project"],
  ["editions: { a: { output: x.yaml }, b: { output: ./X.yaml } }", "same output as `a`"],
  ["editions: { a: { postman: { name: API } } }", "same Postman name as the project"],
  ["editions: { ../a: {} }", "cannot name an edition"],
  ["versions: [1.10, 2]\neditions: { a: { version: 1.1 } }", "Use `1.10` or `2`"],
  ["editions: { a: { info: { titel: t } } }", "Did you mean `title`?"],
])("the config %j is refused", async (keys, says) => {
  const { folder } = project({ "ebnf-openapi.yaml": `dictionary: api.ebnf\noutput: all.yaml\n${keys}` });
  const { findings } = await build({ cwd: folder }).catch((error) => error);
  expect(findings.map(({ message, remedy }) => `${message} ${remedy}`)).toEqual([
    expect.stringContaining(says),
  ]);
});

test("each command takes --edition", async () => {
  const { run, read } = project({ "p.json": '{"label": "a", "size": 1}' });
  const [docs, generated, old, now, explained, named, byDefault] = await Promise.all(
    [
      "docs --edition public",
      "generate --edition public",
      "validate crate p.json --edition first",
      "validate crate p.json",
      "explain /components/schemas/crate/properties/size --edition first",
      "postman export --edition first",
      "postman export --edition public",
    ].map((command) => run(command)),
  );
  expect([docs, generated, old, now, explained].map(({ exitCode }) => exitCode)).toEqual([0, 0, 1, 0, 0]);
  expect(read("out/docs-public/dictionary.html") + read("out/public.generated.yaml")).not.toContain("zzCost");
  expect([named, byDefault].map(({ stdout }) => JSON.parse(stdout).info.name)).toEqual([
    "Old",
    "Crates (public)",
  ]);
  await run("build");
  expect(JSON.parse((await run("postman export out/public.yaml")).stdout).info.name).toBe("Crates (public)");
});

test("lint --staged and the baseline cover the editions", async () => {
  const { run, git, write } = project({
    "api.ebnf": `${DICTIONARY}\n(* Endpoint: GET /old\n @request none\n @removed v2 *)\n`,
  });
  await git("init", "-q");
  await git("add", "-A");
  write({ "api.ebnf": DICTIONARY });
  expect((await run("lint --staged")).stdout).toMatch(/operation-description.*\(in the edition `first`\)/);
  await git("checkout", "--", "api.ebnf");
  await run("lint --update-baseline");
  for (const command of ["lint", "lint --edition first", "lint --edition public"])
    expect(await run(`${command} -F hint`)).toMatchObject({ exitCode: 0, stdout: "" });
});

test("diff --base tells a change once, and names a new edition", async () => {
  const { run, git, write } = project();
  await git("init", "-qb", "main");
  await git("add", "-A");
  await git("commit", "-qm", "first");
  write({
    "api.ebnf": DICTIONARY.replace("label: string", "label: integer").replace(
      "[ size: string ]",
      "size: string",
    ),
    "ebnf-openapi.yaml": `${CONFIG}  partner: {}\n`,
  });
  const { stdout, stderr } = await run("diff --base main -f json");
  expect(JSON.parse(stdout).map(({ message }) => /\(in .*?\)/.exec(message)?.[0])).toEqual([
    undefined,
    "(in the edition `first`)",
  ]);
  expect(stderr).toContain("`partner` is new");
});

test.each([
  ["@audience internal", [/POST \/crates and POST \/more\.$/]],
  [
    "@removed v2",
    [/POST \/crates\. \(in the project, and in the edition `public`\)$/, /more\. \(in .*`first`\)$/],
  ],
])("diff --base repeats a change only to name further operations: %s", async (mark, messages) => {
  const text = `${DICTIONARY}\n(* Endpoint: POST /more\n ${mark} *)\nmore = crate ;\n`;
  const { run, git, write } = project({ "api.ebnf": text });
  await git("init", "-qb", "main");
  await git("add", "-A");
  await git("commit", "-qm", "first");
  write({ "api.ebnf": text.replace("label: string", "label: integer") });
  const { stdout } = await run("diff --base main");
  expect(stdout.match(/breaking-change.*/g)).toEqual(messages.map((each) => expect.stringMatching(each)));
});

test("the API builds an edition", async () => {
  const results = [
    await build({ cwd: project().folder, edition: "public" }),
    await compile(DICTIONARY, { versions: ["v1", "v2"], editions: { public: {} }, edition: "public" }),
  ];
  expect(
    results.map(
      (result) => result.ok && Object.keys((result.document as any).components.schemas.crate.properties),
    ),
  ).toEqual([["label"], ["label"]]);
});
