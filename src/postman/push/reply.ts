import { getOwn, isContainer, textAt, type Json } from "../../json/json.js";

/** The outcome of one call to Postman's API. */
export interface Reply {
  /** The HTTP status, or `unanswered` if the call may have arrived, or `unreachable` if it never left. */
  readonly status: number | "unanswered" | "unreachable";
  /** The parsed body. Missing if it was not JSON. */
  readonly body?: Json;
  /** The reply in words, for the message that the user gets if the call failed. */
  readonly account: string;
  readonly retryAfterSeconds?: number;
}

const LONGEST_ACCOUNT = 600;

export async function readReply(response: Response, hide: (text: string) => string): Promise<Reply> {
  const body = parseJson(await response.text());
  const { status, headers } = response;
  const said = hide(errorText(body)).replace(/[\p{Cc}\s]+/gu, " ");
  const reason = status >= 300 && status < 400 ? "a redirect, which is not followed" : said;
  const wait = ["Retry-After", "X-RateLimit-RetryAfter", "RetryAfter"]
    .map((name) => headers.get(name) ?? "")
    .find((value) => /^\d+(\.\d+)?$/.test(value));
  return {
    status,
    body,
    account: `Postman answered ${status}${reason && ` (${reason.slice(0, LONGEST_ACCOUNT)})`}`,
    retryAfterSeconds: wait === undefined ? undefined : Number(wait),
  };
}

function parseJson(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    // A body that is not JSON, such as a gateway's error page, is ignored.
    return undefined;
  }
}

/**
 * The text of Postman's error, which is `{error: {name, message, details}}` or
 * `{type, title, status, detail}`.
 */
function errorText(body: Json | undefined): string {
  const error = getOwn(body, "error");
  const parts = isContainer(error)
    ? ["name", "message", "details"].map((key) => getOwn(error, key))
    : [error, ...["title", "message", "detail"].map((key) => getOwn(body, key))];
  const texts = parts.map((part) => (isContainer(part) ? JSON.stringify(part) : String(part ?? "")));
  return [...new Set(texts)].filter(Boolean).join(": ");
}

/**
 * Whether the reply is the error of this name, such as `instanceNotFoundError`, in either of Postman's
 * shapes.
 */
export function isNamed({ body }: Reply, name: string): boolean {
  const error = getOwn(body, "error");
  return [textAt(error, "name"), textAt(body, "error"), textAt(body, "type"), textAt(body, "title")].some(
    (text) => text?.replace(/\W/g, "").toLowerCase().endsWith(name.toLowerCase()),
  );
}

export function isSuccess({ status }: Reply): boolean {
  return typeof status === "number" && status >= 200 && status < 300;
}

/** Whether the reply leaves it open if a write was applied: there is no answer, or a 5xx. */
export function isUncertain({ status }: Reply): boolean {
  return status === "unanswered" || (typeof status === "number" && status >= 500);
}

/** Whether the reply says "not found": a 400 for a collection or an environment, and otherwise a 404. */
export function isNotFound(reply: Reply): boolean {
  return reply.status === 404 || isNamed(reply, "instanceNotFoundError");
}
