import fs from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { startEditor } from "../lsp/editor.js";
import { KEY, postmanApi, WORKSPACE } from "../postman/support/postman-api.js";
import { MAKE_ENV } from "../support/initialised.js";
import { labels, ROOT, scratch } from "../support/scratch.js";

/** Nothing of this checkout may be found, though `npm test` puts it on the PATH and in npm's variables. */
const ENV = {
  ...MAKE_ENV,
  ...Object.fromEntries(["local_prefix", "global_prefix"].map((key) => [`npm_config_${key}`, undefined])),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  NODE_PATH: undefined,
  npm_config_audit: "false",
  npm_config_prefer_offline: "true",
};

const FILES = {
  "package.json": '{ "private": true, "type": "module" }',
  "payload.json": '{ "name": "Ada", "email": "ada@example.com" }',
  "actions.yaml":
    "{ overlay: 1.1.0, info: { title: A, version: v1 }, actions: [{ target: $.info, update: { x-a: 1 } }] }",
  "fragment.yaml": "components: { schemas: { part: { $ref: part.yaml } } }",
  "part.yaml": "type: string",
  "other.yaml":
    "{ openapi: 3.0.3, info: { title: B, version: v1 }, paths: { /b: { get: { responses: { 200: { description: OK } } } } } }",
  "team.yaml": `
extends: [ebnf-openapi:recommended, spectral:asyncapi]
functions: [longTitle]
rules: { long-title: { given: $.info.title, then: { function: longTitle } } }`,
  "functions/longTitle.js": `
import { createRulesetFunction } from "@stoplight/spectral-core";
import Ajv from "ajv";
import lodash from "lodash";
export default createRulesetFunction({ input: { type: "string" }, options: null }, (title) =>
  new Ajv().validate({ type: "array", minItems: 3 }, lodash.words(title)) ? [] : [{ message: "Too short." }]);`,
  "by-file.yaml": "extends: ./node_modules/ebnf-openapi/rulesets/recommended.yaml",
  "use.ts": `
import { build, compile, lint, merge, type SpecResult } from "ebnf-openapi";
const results: SpecResult[] = [await build(), await compile("a = string ;"), await merge("other.yaml", ["builtin:webhooks"])];
export const passed: boolean[] = [...results, await lint()].map(({ ok }) => ok);`,
};

const SPEC = "openapi/build/openapi.final.yaml";
const COMMANDS = [
  "--version",
  "generate",
  "build --check",
  "build --openapi 3.1 -o all.json -F warn --overlay builtin:auth.oauth2 --overlay builtin:connections --overlay builtin:webhooks",
  `merge ${SPEC} actions.yaml fragment.yaml -o merged.yaml`,
  "lint --staged",
  "format --check",
  `lint ${SPEC} -f sarif`,
  `join ${SPEC} other.yaml -o joined.yaml`,
  "explain /components/schemas/order",
  "explain undefined-rule",
  "validate customer payload.json",
  `diff ${SPEC} merged.yaml`,
  "diff --base HEAD",
  "docs -o site",
  "postman export -o collection.json",
  "postman push",
  "init copy --copy-overlay webhooks",
  `import ${SPEC} imported`,
];

function folder(files = {}) {
  const made = scratch(files);
  const must = (program: string, args: string[], env = {}) =>
    made.exec(program, args, { env: { ...ENV, ...env }, reject: true });
  return { ...made, must };
}

/** A new repository with the checkout's files as they are now, and nothing that git ignores. */
async function freshClone() {
  const clone = folder();
  const { stdout } = await clone.git(
    "-C",
    ROOT,
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  );
  for (const file of stdout.split("\0").filter((each) => each && fs.existsSync(join(ROOT, each)))) {
    fs.cpSync(join(ROOT, file), clone.path(file));
  }
  await commitAll(clone);
  return clone;
}

async function commitAll({ git }) {
  await git("init");
  await git("add", ".");
  await git("commit", "-m", "Start");
}

/** `make release` names the tarball that it has packed, so that this very file is tried. */
async function packed() {
  if (process.env.TARBALL) return resolve(ROOT, process.env.TARBALL);
  const { must, path, folder: destination } = folder();
  await must("npm", ["pack", ROOT, "--pack-destination", destination]);
  return path(fs.readdirSync(destination)[0]);
}

const gitUrl = async () => `git+${pathToFileURL((await freshClone()).folder)}`;

test.each([
  { name: "a tarball", source: packed, flags: ["--save-dev"] },
  { name: "a git URL", source: gitUrl, flags: ["--save-dev"] },
  // pre-commit installs a hook in one of these two ways, depending on its version.
  { name: "a tarball, globally", source: packed, flags: ["--global"] },
  { name: "a git URL, globally", source: gitUrl, flags: ["--global", "--install-links"] },
])("installed from $name, every command runs", async ({ source, flags }) => {
  const project = folder(FILES);
  const prefix = folder().folder;
  const api = await postmanApi();
  const env = {
    PATH: join(prefix, "bin") + delimiter + ENV.PATH,
    npm_config_prefix: prefix,
    POSTMAN_API_KEY: KEY,
    POSTMAN_WS: WORKSPACE,
    POSTMAN_BASE_URL: api.url,
  };
  const cli = (args: string) => project.must("npx", ["--no", "--", "ebnf-openapi", ...args.split(" ")], env);
  await project.must("npm", ["install", ...flags, await source()], env);

  await cli("init");
  const { stdout, stderr } = await project.must("make", ["openapi-build-all"], env);
  expect(stdout + stderr).not.toContain("warning");
  await commitAll(project);
  for (const command of COMMANDS) await cli(command);
  expect(api.collections).toHaveLength(1);
  expect(labels((await cli("lint -r team.yaml -f json")).stdout)).toEqual([
    expect.stringMatching(/^long-title ebnf-openapi\.yaml:/),
  ]);

  // Lint's finding shows that the server's second process starts too.
  const launch = {
    command: ["npx", "--no", "--", "ebnf-openapi"],
    cwd: project.folder,
    env: { ...process.env, ...ENV, ...env },
  };
  const editor = await startEditor({}, {}, launch);
  editor.type("api.ebnf", "spare = string ;");
  await editor.shown("api.ebnf").toContain("oas3-unused-component:1 spare");
});

test("the API has types, the files load by name, and only what users need is installed", async () => {
  const { must, path, read, exists } = folder(FILES);
  await must("npm", ["install", await packed()]);
  await must("npx", ["--no", "--", "ebnf-openapi", "init"]);
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  await must("node", [tsc, "--strict", "--module", "nodenext", "--target", "es2022", "use.ts"]);
  const used = await must("node", ["-e", 'import("./use.js").then(({ passed }) => console.log(...passed))']);
  expect(used.stdout).toBe("true true true true\n");
  await must("node", ["-e", 'require("ebnf-openapi/config.schema.json")']);
  await must("npx", ["--no", "--", "ebnf-openapi", "lint", "-F", "warn", "-r", "by-file.yaml"]);

  expect(read("node_modules/ebnf-openapi/dist/THIRD-PARTY-LICENSES.txt")).toContain(
    "@stoplight/spectral-core",
  );
  expect(exists("node_modules/@stoplight")).toBe(false);
  const { stdout } = await must("tar", ["-tzf", await packed()]);
  expect(stdout).not.toMatch(/^package\/(dist\/cache|src|test|bench)\//m);

  fs.rmSync(path("node_modules"), { recursive: true });
  await must("make", ["openapi-build-all"]);
  expect(exists(SPEC)).toBe(true);
});

test("in a fresh clone, make installs and builds the first time, and then only what changed", async () => {
  const { must, exists, git, read, write } = await freshClone();
  const steps = async () => (await must("make", ["openapi-build-all"])).stdout.match(/^npm \w+|^node \S+/gm);
  expect(await steps()).toEqual(["node scripts/install.js", "node scripts/build.js", "node dist/cli.cjs"]);
  expect(Object.keys(JSON.parse(read("node_modules/.package-lock.json")).packages).length).toBeLessThan(400);
  expect(exists("test/node_modules")).toBe(false);
  expect([exists(SPEC), (await git("status", "--porcelain")).stdout]).toEqual([true, ""]);
  expect(await steps()).toEqual(["node dist/cli.cjs"]);
  write({ "src/index.ts": read("src/index.ts") });
  expect(await steps()).toEqual(["node scripts/build.js", "node dist/cli.cjs"]);
});
