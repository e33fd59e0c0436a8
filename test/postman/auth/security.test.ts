import { expect, test } from "vitest";
import { runNewman } from "../support/newman.js";
import { serve } from "../support/server.js";
import { exported, itemFor, OK, specWith } from "../support/specs.js";

const bearer = { type: "http", scheme: "Bearer" };
const securitySchemes = {
  bearer,
  basic: { type: "http", scheme: "basic" },
  other: { type: "http", scheme: "HOBA" },
  "in header": { type: "apiKey", in: "header", name: "X-Key" },
  query: { type: "apiKey", in: "query", name: "key" },
  cookie: { type: "apiKey", in: "cookie", name: "sid" },
  oauth: { type: "oauth2", flows: { clientCredentials: { tokenUrl: "/token", scopes: { read: "" } } } },
  oidc: { type: "openIdConnect", openIdConnectUrl: "https://id.example.com" },
  certificate: { type: "mutualTLS" },
};
const components = { securitySchemes };
const all = (...names: string[]) => Object.fromEntries(names.map((name) => [name, []]));

test("each request sends its own credentials, from the environment's variables", async () => {
  const rows = [
    { given: undefined, want: { authorization: "Bearer BEARER" } },
    { given: [], want: {} },
    { given: [all("basic")], want: { authorization: `Basic ${btoa("BASIC_USERNAME:BASIC_PASSWORD")}` } },
    { given: [all("other")], want: { authorization: "HOBA OTHER" } },
    { given: [all("query")], want: { key: "QUERY" } },
    { given: [all("cookie")], want: { cookie: "sid=COOKIE" } },
    { given: [{ oauth: ["read"] }], want: { authorization: "Bearer OAUTH" } },
    { given: [{}, all("oidc"), all("basic")], want: { authorization: "Bearer OIDC" } },
    { given: [all("certificate"), all("in header")], want: { header: "IN_HEADER" } },
    {
      given: [all("in header", "query", "bearer", "cookie")],
      want: { authorization: "Bearer BEARER", header: "IN_HEADER", key: "QUERY", cookie: "sid=COOKIE" },
    },
  ];
  const paths = Object.fromEntries(
    rows.map(({ given }, at) => [`/${at}`, { get: { ...OK, ...(given && { security: given }) } }]),
  );
  const { collection, environment, findings } = exported(
    specWith(paths, { components, security: [all("bearer")] }),
  );
  const server = await serve();
  const secrets = environment.values.filter(({ type, value }) => type === "secret" && value === "");
  await runNewman(collection, server.url, {
    environment: Object.fromEntries(secrets.map(({ key }) => [key, key.toUpperCase()])),
  });
  const sent = server.calls.map(({ headers: { authorization, cookie, "x-key": header }, query }) => ({
    authorization,
    cookie,
    header,
    key: query.get("key") ?? undefined,
  }));
  expect([sent, findings]).toEqual([rows.map(({ want }) => want), []]);
});

test("requests inherit the root's auth, and `noauth` stands only where that must be switched off", () => {
  const securities = [undefined, [all("bearer")], [], [all("basic")]];
  const paths = Object.fromEntries(
    securities.map((security, at) => [`/${at}`, { get: { ...OK, ...(security && { security }) } }]),
  );
  const types = (rest: object) => {
    const { auth, item } = exported(specWith(paths, { components, ...rest })).collection;
    return [auth, ...item.map(({ request }) => request.auth)].map((each) => each?.type);
  };
  expect(types({ security: [all("bearer")] })).toEqual(["bearer", undefined, undefined, "noauth", "basic"]);
  expect(types({})).toEqual([undefined, undefined, "bearer", undefined, "basic"]);
});

test("an Authorization parameter is reported unless a scheme fills that header", () => {
  const parameters = [{ name: "Authorization", in: "header", required: true }];
  expect(itemFor({ parameters }).findings).toEqual(["postman-limit at - name: Authorization"]);
  expect(itemFor({ parameters, security: [all("bearer")] }, { components }).findings).toEqual([]);
});

test("OAuth 2 is set up for Postman's token button", () => {
  const { oauth2 } = itemFor({ security: [{ oauth: ["read"] }] }, { components }).request.auth;
  expect(Object.fromEntries(oauth2.map(({ key, value }) => [key, value]))).toMatchObject({
    grant_type: "client_credentials",
    accessTokenUrl: "{{baseUrl}}/token",
    scope: "read",
  });
});

test("a key that is also listed as a parameter is sent once", () => {
  const parameters = [{ name: "x-key", in: "header", required: true, example: "made up" }];
  expect(itemFor({ parameters, security: [all("in header")] }, { components }).request.header).toEqual([]);
});

test.each([all("certificate"), all("undeclared"), all("bearer", "basic")])("%o is reported", (given) => {
  expect(itemFor({ security: [given] }, { components }).findings).toEqual(["postman-limit at security:"]);
});

test.each([
  { name: "other names", schemes: { refresh: bearer, access: bearer }, exchange: "refresh", usual: "access" },
  { name: "one scheme for both", schemes: { jwt: bearer }, exchange: "jwt", usual: "jwt" },
])("the token flow is found with $name", ({ schemes, exchange, usual }) => {
  const paths = {
    "/jobs": { get: OK },
    "/auth/tokens/short": { post: { ...OK, security: [all(exchange)] } },
  };
  const { collection } = exported(
    specWith(paths, { components: { securitySchemes: schemes }, security: [all(usual)] }),
  );
  expect(collection.item.map(({ request }) => (request.auth ?? collection.auth).bearer[0].value)).toEqual([
    "{{long_token}}",
    "{{short_token}}",
  ]);
});
