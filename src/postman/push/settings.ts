import { CannotRun } from "../../findings/cannot-run.js";

const DEFAULT_BASE_URL = "https://api.postman.com";

export interface Connection {
  /** The URL of Postman's API, without a final slash. */
  readonly baseUrl: string;
  readonly key: string;
}

/**
 * Reads Postman's URL and API key from the environment. No message repeats either, since each may hold a
 * secret.
 */
export function connectionFrom(env: Readonly<Record<string, string | undefined>>): Connection {
  return { key: keyFrom(env.POSTMAN_API_KEY?.trim()), baseUrl: baseUrlFrom(env.POSTMAN_BASE_URL?.trim()) };
}

function keyFrom(key: string | undefined): string {
  if (!key) {
    throw new CannotRun(
      "POSTMAN_API_KEY is not set. Make a key in Postman's account settings and export it.",
    );
  }
  if (/[^!-~]/.test(key)) {
    throw new CannotRun(
      "POSTMAN_API_KEY holds a space, a line break or a non-ASCII character. Copy it again.",
    );
  }
  return key;
}

function baseUrlFrom(text: string | undefined): string {
  if (!text) return DEFAULT_BASE_URL;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    throw new CannotRun(
      "POSTMAN_BASE_URL must be a URL such as https://api.eu.postman.com, without a user name or a query.",
    );
  }
  if (url.protocol === "http:" && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname)) {
    throw new CannotRun(
      "POSTMAN_BASE_URL must start with https://. Plain HTTP would expose the key, so it is only for loopback.",
    );
  }
  return url.origin + url.pathname.replace(/\/+$/, "");
}
