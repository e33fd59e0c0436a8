import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { build } from "../src/index.js";
import { bodyPath, validator, VERSIONS } from "./support/compile.js";
import { ROOT, scratch } from "./support/scratch.js";

const NAMES = readdirSync(join(ROOT, "overlays")).map((file) => basename(file, ".yaml"));

const CONFIG = `
dictionary: api.ebnf
info: { title: Shop, version: 1.0.0, description: A shop., contact: { name: Team } }
servers: [{ url: "https://api.example.com" }]`;

const ENDPOINT = `
(* Order something.
   Endpoint: POST /orders
   Takes the order.
   @response 400 "Not an order" *)
order = item: string ;`;

const WEBHOOK = `
(* An order left.
   Webhook: order.shipped
   Sent once for each order. *)
orderShipped = item: string ;`;

async function built(names: string[], openapi, { webhook = names.includes("webhooks"), own = "" } = {}) {
  const dictionary = ENDPOINT + (webhook ? WEBHOOK : "");
  const { folder } = scratch({ "ebnf-openapi.yaml": CONFIG, "api.ebnf": dictionary, "own.yaml": own });
  const overlays = [...(own ? ["own.yaml"] : []), ...names.map((name) => `builtin:${name}`)];
  const result: any = await build({ cwd: folder, overlays, openapi });
  return {
    root: result.document,
    findings: result.findings.map(({ code, message }) => `${code}: ${message}`),
  };
}

/** Every choice of one or more names, in every order. */
function orders(names: string[]): string[][] {
  return names.flatMap((first) => {
    const rests = orders(names.filter((name) => name !== first));
    return [[first], ...rests.map((rest) => [first, ...rest])];
  });
}

// All four forwards and backwards put each pair in both of its orders.
const COMBINATIONS = process.env.RUNS
  ? orders(NAMES)
  : [...NAMES.map((name) => [name]), NAMES, NAMES.toReversed()];

describe.each(VERSIONS)("in OpenAPI %s", (version) => {
  // Lint also checks each example against its schema.
  test.each(COMBINATIONS.map((names) => ({ names })))("$names add no finding", async ({ names }) => {
    expect((await built(names, version)).findings).toEqual([]);
  });

  test("webhooks adds no finding to a spec without a webhook", async () => {
    expect((await built(["webhooks"], version, { webhook: false })).findings).toEqual([]);
  });

  test("a webhook gains the headers and the retry policy, and takes no token", async () => {
    const { root } = await built(["webhooks", "auth.tokens"], version);
    const { post } = (root.webhooks ?? root["x-webhooks"])["order.shipped"];
    expect(post.parameters.map(({ name }) => name)).toEqual([
      "X-Webhook-Event",
      "X-Webhook-Delivery-Id",
      "X-Webhook-Timestamp",
      "X-Webhook-Signature",
    ]);
    expect(post).toMatchObject({
      security: [],
      description: "Sent once for each order.",
      "x-retry-policy": {},
    });
    expect(Object.keys(post.responses)).toEqual(["200", "default"]);
  });
});

test("a webhook keeps security that it has already", async () => {
  const own = "webhooks: { order.shipped: { post: { security: [ClientKey: []] } } }";
  const { root } = await built(["auth.tokens", "webhooks"], "3.1", { own });
  expect(root.webhooks["order.shipped"].post.security).toEqual([{ ClientKey: [] }]);
});

test("each auth overlay adds an alternative, and a 401 only to what it secures", async () => {
  const { root } = await built(["auth.tokens", "auth.oauth2", "connections"], "3.0");
  expect(root.security).toEqual([{ ShortTokenAuth: [] }, { OAuth2: [] }]);
  const unauthorized = (route, method) => root.paths[route][method].responses[401]?.$ref;
  expect(unauthorized("/orders", "post")).toBe("#/components/responses/Error401");
  expect(unauthorized("/connections", "get")).toBe("#/components/responses/Error401");
  expect(unauthorized("/connections/oauth/callback", "get")).toBeUndefined();
});

const subject = {
  grant_type: "urn:ietf:params:oauth:grant-type:token-exchange",
  subject_token: "t",
  subject_token_type: "urn:ietf:params:oauth:token-type:jwt",
};
const code = { grant_type: "authorization_code", code: "c", redirect_uri: "https://example.com" };
const client = { grant_type: "client_credentials", client_id: "c" };
const connection = (credentials) => ({ name: "n", service: "s", credentials });

test.each([
  {
    overlay: "auth.tokens",
    body: bodyPath("/auth/tokens/long"),
    accepts: [client, { ...client, ttl_seconds: 3600 }, { ...client, ttl_seconds: 7776000 }],
    refuses: [{ ...client, ttl_seconds: 3599 }, { ...client, other: 1 }, { client_id: "c" }],
  },
  {
    overlay: "auth.oauth2",
    body: bodyPath("/oauth2/token").with(-1, "application/x-www-form-urlencoded"),
    accepts: [
      { ...code, code_verifier: "v".repeat(43) },
      subject,
      { ...subject, actor_token: "a", actor_token_type: subject.subject_token_type },
    ],
    refuses: [
      code,
      { ...code, code_verifier: "short" },
      { ...subject, actor_token: "a" },
      { grant_type: "password" },
    ],
  },
  {
    overlay: "connections",
    body: bodyPath("/connections"),
    accepts: [connection({ type: "oauth2" }), connection({ type: "bearer", token: "t" })],
    refuses: [connection({ type: "basic", token: "t" }), connection({ type: "custom", fields: {} })],
  },
  {
    overlay: "webhooks",
    body: bodyPath("/webhooks/subscriptions/{subscriptionId}", "patch"),
    accepts: [{ enabled: false }],
    refuses: [{}, { url: "http://example.com" }, { secret: "short" }, { events: [] }],
  },
])("$overlay accepts right requests and refuses wrong ones", async ({ overlay, body, accepts, refuses }) => {
  const valid = validator((await built([overlay], "3.1")).root);
  expect([...accepts, ...refuses].filter((value) => valid([...body, "schema"], value))).toEqual(accepts);
});

test("an overlay on auth.oauth2's shared form reaches both operations, in which it is written out", async () => {
  const content = {
    "application/x-www-form-urlencoded": { schema: { properties: { token: { maxLength: 99 } } } },
  };
  const { run, read } = scratch({
    "api.ebnf": "a = string ;",
    "own.json": JSON.stringify({ components: { requestBodies: { OAuth2PresentedToken: { content } } } }),
  });
  await run("build api.ebnf --overlay builtin:auth.oauth2 --overlay own.json -o out.json");
  expect(read("out.json").match(/"maxLength": 99\b/g)).toHaveLength(2);
  expect(read("out.json")).not.toContain("OAuth2PresentedToken");
});
