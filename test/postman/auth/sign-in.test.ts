import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT } from "../../support/scratch.js";
import { runNewman } from "../support/newman.js";
import { exported, OK, specWith } from "../support/specs.js";
import { checkingServer, CLIENT } from "../support/tokens.js";

const overlay = parse(readFileSync(join(ROOT, "overlays/auth.tokens.yaml"), "utf8"));
const bearer = { type: "http", scheme: "bearer" };

/** `/0` inherits the first of `uses` from the root, and each other path names one itself. */
function api(schemes: object, uses: string[], options = {}) {
  const security = (name?: string) => (name ? [{ [name]: [] }] : []);
  const paths = uses.map((name, at) => [
    `/${at}`,
    { get: { ...OK, ...(at > 0 && { security: security(name) }) } },
  ]);
  const securitySchemes = { ...overlay.components.securitySchemes, ...schemes };
  const components = { ...overlay.components, securitySchemes };
  return exported(
    specWith({ ...Object.fromEntries(paths), ...overlay.paths }, { components, security: security(uses[0]) }),
    options,
  );
}

const oauth = { type: "oauth2", flows: {} };

test.each([
  { name: "the root's one bearer scheme", schemes: { own: bearer, unused: bearer }, uses: ["own"] },
  { name: "an operation's own", schemes: { "my api": bearer }, uses: ["ShortTokenAuth", "my api"] },
  {
    name: "those that the config names",
    schemes: { a: bearer, b: oauth },
    uses: ["a", "b"],
    tokenSchemes: ["a", "b"],
  },
  {
    name: "a spec that declares the flow as OAuth 2",
    schemes: { LongTokenAuth: oauth, ShortTokenAuth: oauth, own: bearer },
    uses: ["own"],
  },
])("a client id and a secret sign a run in to $name", async ({ schemes, uses, tokenSchemes }) => {
  const { collection, findings } = api(schemes, uses, { tokenSchemes, requests: "examples" });
  const server = await checkingServer();
  // An environment of an earlier release has an empty place for the scheme.
  const { failures } = await runNewman(collection, server.url, { environment: { ...CLIENT, own: "" } });
  expect([failures, findings, server.accepted.length]).toEqual([[], [], uses.length]);
});

test("a token that someone set for the scheme is sent, and none is fetched", async () => {
  const { collection } = api({ own: bearer }, ["own"]);
  const server = await checkingServer();
  await runNewman({ ...collection, item: [collection.item[2]] }, server.url, {
    environment: { own: "mine" },
  });
  expect(server.calls.map(({ path, headers }) => [path, headers.authorization])).toEqual([
    ["/0", "Bearer mine"],
  ]);
});

test.each([
  { name: "two bearer schemes", uses: ["a", "b"], want: "post:" },
  { name: "an empty list in the config", uses: ["a"], tokenSchemes: [], want: "post:" },
  { name: "no security", uses: [""], want: "post:" },
  { name: "two beside the flow's own", uses: ["ShortTokenAuth", "a", "b"], want: "a:" },
])("the export says that the token is not sent with $name", ({ uses, tokenSchemes, want }) => {
  const { findings, environment } = api({ a: bearer, b: bearer }, uses, { tokenSchemes });
  expect(findings).toEqual([`postman-unused-token at ${want}`]);
  expect(environment.values.slice(-2).map(({ key }) => key)).toEqual(["a", "b"]);
});

test("a setting that can have no effect is told", () => {
  expect(() => api({ own: bearer }, ["own"], { tokenSchemes: ["onw"] })).toThrow(
    /"onw".*Choose among: .*own/,
  );
  const spec = specWith({ "/a": { get: OK } }, { components: { securitySchemes: { own: bearer } } });
  expect(exported(spec, { tokenSchemes: ["own"] }).findings).toEqual(["postman-unused-token at paths:"]);
});
