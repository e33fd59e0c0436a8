import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { runNewman } from "../postman/support/newman.js";
import { expectToPassPrism, expectValidCollection } from "../postman/support/prism.js";
import { pushing } from "../postman/support/pushing.js";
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
  "what a push sends fits Postman's own request schemas, with the folder strategy %s",
  async (strategy) => {
    const { components } = parse(readFileSync(POSTMAN_API, "utf8"));
    // The prose of PUT allows `noauth`, as POST does, but its schema omits it.
    components.schemas["auth-2"].properties.type.enum.push("noauth");
    // Ajv refuses `nullable` without a type.
    const schemas = JSON.parse(JSON.stringify(components.schemas), (_, node) =>
      node?.nullable && !node.type ? { ...node, nullable: undefined } : node,
    );
    const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(
      { components: { schemas } },
      "api",
    );

    const { run } = scratch(project());
    for (const spec of [[], [join(ROOT, "test/postman/library.openapi.yaml")], [POSTMAN_API]]) {
      const collection = JSON.parse(
        (await run(["postman", "export", ...spec, "--folder-strategy", strategy])).stdout,
      );
      const { api, push } = await pushing();
      await push(collection);
      await push(collection);
      const faults = api.writes().map(({ method, body }) => {
        const validate = ajv.getSchema(
          `api#/components/schemas/${method === "POST" ? "create" : "put"}Collection`,
        )!;
        return [method, validate(JSON.parse(body)) ? [] : validate.errors];
      });
      expect(faults).toEqual([
        ["POST", []],
        ["PUT", []],
      ]);
    }
  },
);
