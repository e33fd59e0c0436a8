import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT } from "../../support/scratch.js";
import { runNewman } from "../support/newman.js";
import { serve, type Answer } from "../support/server.js";
import { exported, OK, specWith } from "../support/specs.js";

const overlay = parse(readFileSync(join(ROOT, "overlays/auth.tokens.yaml"), "utf8"));
const paths = {
  "/jobs": { get: { ...OK, summary: "jobs" } },
  "/open": { get: { ...OK, summary: "open", security: [] } },
};
const { collection, environment } = exported(
  specWith(
    { ...paths, ...overlay.paths },
    { components: overlay.components, security: [{ ShortTokenAuth: [] }] },
  ),
);
const [long, short, jobs, open] = collection.item;
const only = (...item) => ({ ...collection, item: item.map((each) => ({ ...each, id: undefined })) });
const WITH_TOKEN = { environment: { long_token: "long-1" } };

/** `faults` answer the first exchanges. The server's clock is years off, as `expires_at` shows. */
async function tokenServer({ faults = [] as Answer[], expiresIn = 900 as unknown, revoked = "" } = {}) {
  let issued = 0;
  const grant = (token: string) => ({
    status: 201,
    body: { access_token: token, expires_in: expiresIn, expires_at: "2001-01-01T00:00:00Z" },
  });
  const server = await serve(({ path, headers }) => {
    if (path === "/auth/tokens/long") return grant("long-new");
    if (path === "/auth/tokens/short") return faults.shift() ?? grant(`short-${++issued}`);
    return { status: revoked && headers.authorization?.endsWith(revoked) ? 401 : 200 };
  });
  const log = () =>
    server.calls.map(
      ({ path, headers }) => `${path.split("/").at(-1)} ${headers.authorization?.slice(7) ?? "-"}`,
    );
  return { ...server, log };
}

test("the first request makes the exchange, and later ones reuse its token", async () => {
  const server = await tokenServer();
  const started = Date.now();
  const run = await runNewman(only(jobs, jobs), server.url, WITH_TOKEN);
  expect([server.log(), run.failures]).toEqual([["short long-1", "jobs short-1", "jobs short-1"], []]);
  expect(Number(run.environment.token_expires_at)).toBeGreaterThanOrEqual(started + 840_000);
  expect(Number(run.environment.token_expires_at)).toBeLessThanOrEqual(Date.now() + 840_000);
});

test("a token is replaced once it has expired", async () => {
  const server = await tokenServer({ expiresIn: 0.2 });
  const pause = { ...open, event: [{ listen: "test", script: { exec: ["setTimeout(() => {}, 150);"] } }] };
  await runNewman(only(jobs, pause, jobs), server.url, WITH_TOKEN);
  expect(server.log()).toEqual(["short long-1", "jobs short-1", "open -", "short long-1", "jobs short-2"]);
});

test("a token without a usable lifetime serves one request", async () => {
  const server = await tokenServer({ expiresIn: "soon" });
  await runNewman(only(jobs, jobs), server.url, WITH_TOKEN);
  expect(server.log()).toEqual(["short long-1", "jobs short-1", "short long-1", "jobs short-2"]);
});

test("a failed exchange fails the run and holds its request back, and the next one recovers", async () => {
  const refused = (status: number) => ({ status, body: { code: "no", message: "No." } });
  const faults: Answer[] = [
    refused(401),
    refused(429),
    { status: 502, body: "<html>" },
    { status: 200, body: "<html>" },
    "reset",
  ];
  const server = await tokenServer({ faults });
  const { failures } = await runNewman(only(...Array(7).fill(jobs)), server.url, WITH_TOKEN);
  expect(server.log()).toEqual([...Array(6).fill("short long-1"), "jobs short-1", "jobs short-1"]);
  const outcomes = failures.flatMap((text) => /short (answered \d+|failed)/.exec(text)?.[1] ?? []);
  expect(outcomes).toEqual(["answered 401", "answered 429", "answered 502", "answered 200", "failed"]);
});

test("a token that the API refuses is replaced for the next request", async () => {
  const server = await tokenServer({ revoked: "short-1" });
  await runNewman(only(jobs, jobs), server.url, WITH_TOKEN);
  expect(server.log()).toEqual(["short long-1", "jobs short-1", "short long-1", "jobs short-2"]);
});

test("without a long token the run fails, and says what to set", async () => {
  const server = await tokenServer();
  const { failures } = await runNewman(only(jobs), server.url);
  expect([server.log(), failures]).toEqual([[], [expect.stringContaining("long_token is not set")]]);
});

test("the requests that fetch tokens, and open ones, cause no exchange", async () => {
  const server = await tokenServer();
  await runNewman(only(open, short, long), server.url, WITH_TOKEN);
  expect(server.log()).toEqual(["open -", "short long-1", "long -"]);
});

test("a new user starts from the exported environment, with a client id and any secret", async () => {
  const server = await tokenServer();
  const blank = Object.fromEntries(environment.values.map(({ key }) => [key, ""]));
  const client = { client_id: "me", client_secret: 'a"b\\c$&' };
  const run = await runNewman(only(long, jobs), server.url, { environment: { ...blank, ...client } });
  expect([server.log(), run.failures]).toEqual([["long -", "short long-new", "jobs short-1"], []]);
  expect(server.calls[0]!.headers["x-client-id"]).toBe("me");
  expect(JSON.parse(server.calls[0]!.body)).toMatchObject(client);
  expect(run.environment).toMatchObject({ long_token: "long-new", short_token: "short-1" });
});

describe("variables", () => {
  const hiding = { baseUrl: "", long_token: "", short_token: "", token_expires_at: "" };
  test.each([
    { name: "in the collection", given: { collection: { long_token: "long-1" } } },
    { name: "in the globals", given: { globals: { long_token: "long-1" } } },
    { name: "behind empty ones", given: { collection: { long_token: "long-1" }, environment: hiding } },
    { name: "that name others", given: { environment: { long_token: "{{mine}}", mine: "long-1" } } },
    {
      name: "left broken",
      given: { environment: { long_token: "long-1", short_token: "old", token_expires_at: "NaN" } },
    },
  ])("$name", async ({ given }) => {
    const server = await tokenServer();
    await runNewman(only(jobs, jobs), server.url, given);
    expect(server.log()).toEqual(["short long-1", "jobs short-1", "jobs short-1"]);
  });

  test.each([
    { given: "", want: {} },
    { given: "a:read b:write, c", want: { scopes: ["a:read", "b:write", "c"] } },
    { given: '["a", "b"]', want: { scopes: ["a", "b"] } },
    { given: ["a", "b"], want: { scopes: ["a", "b"] } },
  ])("scopes of $given", async ({ given, want }) => {
    const server = await tokenServer();
    await runNewman(only(jobs), server.url, { environment: { long_token: "long-1", scopes: given } });
    expect(JSON.parse(server.calls[0]!.body)).toEqual(want);
  });
});
