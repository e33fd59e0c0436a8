import { setTimeout as sleep } from "node:timers/promises";
import { CannotRun, messageOf } from "../../findings/cannot-run.js";
import { getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import { MEGABYTE } from "../limits.js";
import { isNamed, isNotFound, isSuccess, isUncertain, readReply, type Reply } from "./reply.js";
import type { Connection } from "./settings.js";

export interface Timing {
  readonly wait: (milliseconds: number) => Promise<unknown>;
  /** The time limit of one call. A large body gets a multiple of it. */
  readonly limitMs: number;
}

const REAL_TIME: Timing = { wait: sleep, limitMs: 20_000 };
const READ_TRIES = 3;
const RATE_LIMIT_TRIES = 6;
const LONGEST_RATE_LIMIT_SECONDS = 120;
const NEVER_SENT =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$|CERT|SSL|TLS/;

/** Calls Postman's API within its limits. It repeats only what is safe to repeat. */
export class Client {
  readonly #connection: Connection;

  constructor(
    connection: Connection,
    private readonly timing: Timing = REAL_TIME,
  ) {
    this.#connection = connection;
  }

  /** Waits 1, 2, 4, then 8 seconds as `tries` grows. */
  async backOff(tries: number): Promise<void> {
    await this.timing.wait(1000 * 2 ** Math.min(tries - 1, 3));
  }

  async read(path: string): Promise<Reply> {
    for (let tries = 1; ; tries++) {
      const reply = await this.#withinRateLimit(path, { method: "GET" });
      // A call with no answer costs a whole time limit, so it is tried only once more.
      const mostTries = reply.status === "unanswered" ? 2 : READ_TRIES;
      if (!isUncertain(reply) || tries >= mostTries) return reply;
      await this.backOff(tries);
    }
  }

  async write(
    method: "POST" | "PUT" | "PATCH",
    path: string,
    payload: object,
    more: Record<string, string> = {},
  ): Promise<Reply> {
    const headers = { "Content-Type": "application/json", ...more };
    return this.#withinRateLimit(path, { method, headers, body: JSON.stringify(payload) });
  }

  /**
   * Reads the list under `key`. A broken reply throws, since taking it for an empty list would create a
   * duplicate.
   */
  async list(
    path: string,
    key: string,
    owner = "the workspace's",
  ): Promise<{ entries: Json[]; meta: Json | undefined }> {
    const reply = await this.read(path);
    const entries = getOwn(reply.body, key);
    if (!isSuccess(reply) || !Array.isArray(entries)) throw refusal(`list ${owner} ${key}`, reply);
    return { entries, meta: getOwn(reply.body, "meta") };
  }

  /** Reads one resource by its id, and returns the object under `key` in the reply. */
  async readObject(path: string, key: string, id: string, ifNotFound?: string): Promise<JsonObject> {
    const reply = await this.read(`${path}/${encodeURIComponent(id)}`);
    const found = getOwn(reply.body, key);
    if (isSuccess(reply) && isObject(found)) return found;
    throw refusal(`read the ${key} ${id}`, reply, isNotFound(reply) ? ifNotFound : undefined);
  }

  /** An error reply may quote the API key, so the key is cut out before the reply is shown. */
  readonly hide = (text: string): string => text.replaceAll(this.#connection.key, "[key]");

  async #withinRateLimit(path: string, call: Call): Promise<Reply> {
    for (let tries = 1; ; tries++) {
      const reply = await this.#send(path, call);
      if (reply.status !== 429 || isNamed(reply, "serviceLimitExhausted")) return reply;
      const seconds = reply.retryAfterSeconds ?? 2 ** tries;
      if (tries === RATE_LIMIT_TRIES || seconds > LONGEST_RATE_LIMIT_SECONDS) return reply;
      await this.timing.wait(seconds * 1000);
    }
  }

  async #send(path: string, call: Call): Promise<Reply> {
    const { baseUrl, key } = this.#connection;
    const limitMs = this.timing.limitMs * (1 + Math.floor((call.body?.length ?? 0) / MEGABYTE));
    const signal = AbortSignal.timeout(limitMs);
    const headers = { ...call.headers, Accept: "application/json", "X-API-Key": key };
    try {
      // Redirects are not followed, since that would hand the API key to whichever server they name.
      return await readReply(
        await fetch(baseUrl + path, { ...call, headers, signal, redirect: "manual" }),
        this.hide,
      );
    } catch (error) {
      if (signal.aborted)
        return { status: "unanswered", account: `${baseUrl} did not answer in ${limitMs / 1000} s` };
      const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
      const code = (cause as NodeJS.ErrnoException).code ?? messageOf(cause);
      return NEVER_SENT.test(code)
        ? { status: "unreachable", account: `${baseUrl} cannot be reached (${code})` }
        : { status: "unanswered", account: `the connection to ${baseUrl} failed (${code})` };
    }
  }
}

interface Call {
  readonly method: string;
  readonly headers?: Record<string, string>;
  readonly body?: string;
}

/** The error for a reply that ends the push. `aim` completes "Could not …". */
export function refusal(aim: string, reply: Reply, remedy = usualRemedy(reply)): CannotRun {
  return new CannotRun(`Could not ${aim}: ${reply.account}. ${remedy}`);
}

function usualRemedy(reply: Reply): string {
  const { status, retryAfterSeconds } = reply;
  if (status === 401) return "Check POSTMAN_API_KEY; a key for the EU region also needs POSTMAN_BASE_URL.";
  if (status === 403)
    return "The key's owner needs the right to edit in that workspace, and POSTMAN_BASE_URL must be of the team's region.";
  if (status === 413) return "It is too large.";
  if (isNamed(reply, "serviceLimitExhausted")) return "The plan's quota of API calls is used up.";
  if (status === 429 && retryAfterSeconds) return `Push again in ${retryAfterSeconds} s.`;
  if (status === 429 || status === 409 || isUncertain(reply)) return "Push again later.";
  if (status === 400) return "Postman refused the request as it stands.";
  return "Check POSTMAN_BASE_URL and the network.";
}
