import { describe, expect, test } from "vitest";
import { idsOf, KEY, namedError, problem, type Fault } from "../support/postman-api.js";
import { PATHS, pushing, shop } from "../support/pushing.js";
import { serve } from "../support/server.js";
import { OK } from "../support/specs.js";

const BROKEN = namedError(500, "serverError", "It broke.");
const GATEWAY = { status: 502, body: "<html>Bad gateway</html>" };
const CONFLICT = problem(409, "Conflict", "Another update is running.");
const QUOTA = namedError(429, "serviceLimitExhausted", "The month's calls are used up.");
const limited = (headers: Record<string, string>) => ({
  ...namedError(429, "rateLimited", "Slow down."),
  headers,
});
const ALWAYS = Infinity;

type Row = { name: string; fault: Omit<Fault, "on"> & { on?: string }; writes: number; error?: RegExp };

describe("creating", () => {
  test.each<Row>([
    { name: "a 500 that was applied", fault: { answer: BROKEN, applied: true }, writes: 1 },
    { name: "a 500 that was not", fault: { answer: BROKEN }, writes: 1, error: /may yet appear/ },
    { name: "a 500 that is applied late", fault: { answer: BROKEN, lateBy: 2 }, writes: 1 },
    { name: "an HTML 502", fault: { answer: GATEWAY }, writes: 1, error: /502.*may yet appear/ },
    { name: "a 413", fault: { answer: { status: 413 } }, writes: 1, error: /too large.*--no-examples/ },
    { name: "no reply, though applied", fault: { answer: "silence", applied: true }, writes: 1 },
    { name: "a dropped connection, though applied", fault: { answer: "reset", applied: true }, writes: 1 },
    {
      name: "a 200 that is not JSON",
      fault: { answer: { status: 200, body: "ok" }, applied: true },
      writes: 1,
    },
    { name: "a rate limit", fault: { answer: limited({}), times: 2 }, writes: 3 },
    { name: "a listing that fails once", fault: { on: "GET /collections?", answer: GATEWAY }, writes: 1 },
    { name: "a listing that hangs once", fault: { on: "GET /collections?", answer: "silence" }, writes: 1 },
    {
      name: "no reply and no collection",
      fault: { answer: "silence" },
      writes: 1,
      error: /did not answer in 1 s.*may yet appear/,
    },
    {
      name: "a lasting 500",
      fault: { answer: BROKEN, times: ALWAYS },
      writes: 1,
      error: /500 \(serverError: It broke/,
    },
    { name: "a quota", fault: { answer: QUOTA }, writes: 1, error: /quota of API calls is used up/ },
    {
      name: "a lasting rate limit",
      fault: { answer: limited({}), times: ALWAYS },
      writes: 6,
      error: /429.*later/,
    },
    {
      name: "an hour's rate limit",
      fault: { answer: limited({ "Retry-After": "3600" }) },
      writes: 1,
      error: /again in 3600 s/,
    },
    {
      name: "a refusal",
      fault: { answer: problem(403, "Forbidden", { role: "viewer" }) },
      writes: 1,
      error: /403 \(Forbidden: {"role":"viewer"}\).*region/,
    },
    {
      name: "a list of faults",
      fault: { answer: namedError(400, "malformedRequestError", "Bad.", ["a", "b"]) },
      writes: 1,
      error: /Bad.: \["a","b"\]/,
    },
    {
      name: "a listing that is a web page",
      fault: { on: "GET /collections?", answer: { status: 200, body: "<html>" } },
      writes: 0,
      error: /Could not list/,
    },
  ])("$name", async ({ fault, writes, error }) => {
    const { api, push } = await pushing();
    api.faults.push({ on: "POST", ...fault });
    if (error) await expect(push()).rejects.toThrow(error);
    else expect((await push()).collection?.uid).toBe(api.collections[0].info.uid);
    expect([api.collections.length, api.writes().length]).toEqual([error ? 0 : 1, writes]);
  });
});

describe("updating", () => {
  const grown = shop({ ...PATHS, "/health": { get: OK } });

  test.each<Row & { taskFails?: boolean }>([
    { name: "another update at work", fault: { answer: CONFLICT, times: 2 }, writes: 3 },
    { name: "a 500 that was applied", fault: { answer: BROKEN, applied: true, times: ALWAYS }, writes: 1 },
    { name: "a 500 that was not", fault: { answer: BROKEN }, writes: 2 },
    { name: "no reply, though applied", fault: { answer: "silence", applied: true }, writes: 1 },
    { name: "a poll that fails once", fault: { on: "GET /collection-updates", answer: BROKEN }, writes: 1 },
    {
      name: "a 200 that stored nothing",
      fault: { answer: { status: 200, body: { collection: {} } } },
      writes: 1,
      error: /differs from what was sent/,
    },
    {
      name: "a lasting conflict",
      fault: { answer: CONFLICT, times: ALWAYS },
      writes: 5,
      error: /409.*Another update/,
    },
    {
      name: "a collection deleted meanwhile",
      fault: { answer: problem(404, "Gone", "") },
      writes: 1,
      error: /404/,
    },
    {
      name: "a collection that cannot be read",
      fault: { on: "GET /collections/", answer: BROKEN, times: ALWAYS },
      writes: 0,
      error: /Could not read/,
    },
    {
      name: "a task that fails",
      fault: { answer: BROKEN, times: 0 },
      taskFails: true,
      writes: 1,
      error: /then it failed/,
    },
    {
      name: "a task that never ends",
      fault: {
        on: "GET /collection-updates",
        answer: { status: 200, body: { status: "in-progress" } },
        times: ALWAYS,
      },
      writes: 1,
      error: /still at work/,
    },
  ])("$name", async ({ fault, writes, error, taskFails }) => {
    const { api, push } = await pushing({ taskFails });
    await push();
    const before = structuredClone(api.collections);
    api.faults.push({ on: "PUT", ...fault });
    if (error) {
      await expect(push(grown)).rejects.toThrow(error);
      expect(api.collections).toEqual(before);
    } else {
      await push(grown);
      expect(api.collections.map(idsOf)).toEqual([
        [...idsOf(before[0]), expect.any(String), expect.any(String)],
      ]);
    }
    expect(api.writes()).toHaveLength(1 + writes);
  });
});

test.each(["Retry-After", "X-RateLimit-RetryAfter", "RetryAfter"])(
  "a rate limit's %s is heeded",
  async (header) => {
    const { api, push, waits } = await pushing();
    api.faults.push({ on: "GET /collections?", answer: limited({ [header]: "7" }) });
    await push();
    expect(waits).toEqual([7000]);
  },
);

test("a redirect is not followed", async () => {
  const [{ api, push }, elsewhere] = [await pushing(), await serve()];
  api.faults.push({ on: "GET", answer: { status: 307, headers: { Location: elsewhere.url } } });
  await expect(push()).rejects.toThrow(/307 \(a redirect, which is not followed\)/);
  expect(elsewhere.calls).toEqual([]);
});

test("a key that the server echoes is not repeated", async () => {
  const { api, push } = await pushing();
  const failure = push(shop(), { connection: { baseUrl: api.url, key: `${KEY}-old` } });
  await expect(failure).rejects.toThrow(/401 \(Unauthorized: \[key\] is no key.\). Check POSTMAN_API_KEY/);
});

test("a server that is down is named", async () => {
  const { api, push } = await pushing();
  await api.stop();
  await expect(push()).rejects.toThrow(`${api.url} cannot be reached (ECONNREFUSED)`);
});
