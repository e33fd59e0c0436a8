import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runNewman } from "../postman/support/newman.js";
import { expectToPassPrism, expectValidCollection } from "../postman/support/prism.js";
import { branchesOfRequests } from "../postman/support/branches.js";
import { postmanApi } from "../postman/support/postman-api.js";
import { faultsInCall, HAS_DESCRIPTION } from "../postman/support/postman-description.js";
import { checkingServer, CLIENT } from "../postman/support/tokens.js";
import { serve } from "../postman/support/server.js";
import { exported } from "../postman/support/specs.js";
import { ROOT, scratch } from "../support/scratch.js";

const corpus = (name: string) => join(ROOT, "../shared/corpus", name);
const POSTMAN_API = corpus("postman/postman-api.openapi.yaml");
const project = (openapi = "3.0") => ({
  "ebnf-openapi.yaml": JSON.stringify({
    dictionary: corpus("c2m/2026-10.ebnf"),
    overlays: ["builtin:auth.tokens"],
    openapi,
  }),
});

test.each(["3.0", "3.1"])(
  "the 2026-10 dictionary in %s gives 10 requests that pass against Prism, the same twice",
  async (version) => {
    const { run, read, path } = scratch(project(version));
    await run("build --no-lint -o spec.json");
    await run("postman export -o first.json --environment environment.json");
    await run("postman export -o second.json");
    const collection = JSON.parse(read("first.json"));
    expect(read("second.json")).toBe(read("first.json"));
    expect(collection.item.map((item) => "request" in item)).toEqual(Array(10).fill(true));
    await expectToPassPrism(path("spec.json"), collection, JSON.parse(read("environment.json")));
  },
);

test.each(["3.0", "3.1"])(
  "its contract tests in %s pass against Prism, and fail for each fault in a response",
  async (version) => {
    const { run, read, path, write } = scratch(project(version));
    await run("build --no-lint -o spec.json");
    // The dictionary declares no response header, so each success gets one.
    const spec = JSON.parse(read("spec.json"));
    const successes = Object.values<any>(spec.paths).flatMap(({ post }) =>
      Object.entries<any>(post.responses).filter(([code]) => code.startsWith("2")),
    );
    for (const [, response] of successes)
      response.headers = { "X-Trace": { required: true, schema: { type: "string" } } };
    write({ "spec.json": JSON.stringify(spec) });
    await run("postman export spec.json --tests contract -o c.json --environment e.json");
    const collection = JSON.parse(read("c.json"));
    const executions = await expectToPassPrism(path("spec.json"), collection, JSON.parse(read("e.json")));

    const { item, response } = executions.find(({ request }) =>
      request.url.getPath().endsWith("/auth/tokens/short"),
    );
    const good = { status: response.code, body: response.json(), headers: { "X-Trace": "1" } };
    const answers = [
      good,
      { ...good, body: { ...good.body, access_token: undefined } },
      { ...good, body: { ...good.body, expires_in: "soon" } },
      { ...good, headers: { ...good.headers, "Content-Type": "text/plain" } },
      { ...good, headers: {} },
    ];
    const server = await serve(() => answers[server.calls.length - 1]!);
    const request = collection.item.find(({ id }) => id === item.id);
    const { failures } = await runNewman(
      { ...collection, item: answers.map((_, at) => ({ ...request, id: undefined, name: String(at) })) },
      server.url,
    );
    expect(failures).toEqual([
      "1: body should have required property 'access_token'",
      "2: body.expires_in should be integer",
      "3: Got text/plain, and not application/json",
      "4: The response lacks X-Trace",
    ]);
  },
);

test.each([
  { given: "postman/postman-api.openapi.yaml", want: [] },
  // One body needs a `oneOf` of two identical schemas, which no value can meet.
  { given: "c2m/published-2026-03.openapi.yaml", want: ["postman-no-value at application/json:"] },
])("$given exports with every value that can be made", async ({ given, want }) => {
  const { collection, findings } = exported(readFileSync(corpus(given), "utf8"));
  expect(findings).toEqual(want);
  await expectValidCollection(collection);
});

test.each(["none", "tags"])(
  "the stand-in, which checks each call against Postman's own schemas, takes pushes with the folder strategy %s",
  async (strategy) => {
    const [{ run }, api] = [scratch(project()), await postmanApi({ syncOnly: true })];
    const flags = ["--folder-strategy", strategy, "--tests=contract", "--requests=examples"];
    const kinds = ["environment", "spec", "mock"].map((kind) => `--publish=${kind}`);
    for (const spec of [[], [join(ROOT, "test/postman/library.openapi.yaml")], [POSTMAN_API]]) {
      for (const server of ["https://one.example.com", "https://two.example.com"]) {
        const { exitCode, stderr } = await run(
          ["postman", "push", ...spec, ...flags, ...kinds, "--server", server],
          { env: api.env },
        );
        expect(exitCode, stderr).toBe(0);
      }
    }
    expect([HAS_DESCRIPTION, api.mocks.length]).toEqual([true, 3]);
    const wrong = { ...api.writes()[0]!, body: '{"collection":{}}', query: new URLSearchParams("a=1") };
    expect(faultsInCall(wrong)).toHaveLength(3);
  },
);

test.each(["2025-10", "2026-10"])(
  "%s with the team's bearer scheme passes against a server that checks tokens, and sends every branch",
  async (date) => {
    const { run, read } = scratch({
      "scheme.yaml": "components: { securitySchemes: { bearerAuth: { type: http, scheme: bearer } } }",
      "ebnf-openapi.yaml": JSON.stringify({
        dictionary: corpus(`c2m/${date}.ebnf`),
        overlays: ["scheme.yaml", corpus("c2m/auth.tokens.yaml")],
        security: [{ bearerAuth: [] }],
        postman: { tests: "contract", requests: "examples" },
      }),
    });
    await run("build --no-lint -o spec.json");
    await run("postman export -o c.json");
    const [spec, collection] = ["spec.json", "c.json"].map((file) => JSON.parse(read(file)));
    const { all, takenBy } = branchesOfRequests(spec);
    let broken: string | undefined;
    const server = await checkingServer(({ path, body }) => {
      const { examples = {} } = spec.paths[path].post.responses[200].content?.["application/json"] ?? {};
      const status = broken && takenBy(path, JSON.parse(body)).includes(broken) ? 500 : 200;
      return { status, body: Object.values<any>(examples)[0]?.value };
    });
    const failures = async () => (await runNewman(collection, server.url, { environment: CLIENT })).failures;

    expect(await failures()).toEqual([]);
    const sent = new Set(server.accepted.flatMap(({ path, body }) => takenBy(path, JSON.parse(body))));
    expect(all.filter((branch) => !sent.has(branch))).toEqual([]);
    // A run for each branch takes minutes, so RUNS asks for more than the last.
    for (broken of all.slice(-Number(process.env.RUNS ?? 1)))
      expect(await failures(), broken).toContainEqual(expect.stringContaining("'500' to match"));
  },
  1_800_000,
);
