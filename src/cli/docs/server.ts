import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { CannotRun } from "../../findings/cannot-run.js";
import { causeOf, errorCode } from "../../io/system-error.js";
import type { LiveSite } from "../../site/live.js";
import { REFERENCE_FILE } from "../../site/page.js";

const LOOPBACK = "127.0.0.1";
/**
 * The `Host` headers that are answered, with any port. This keeps out a site that points its own name at
 * loopback.
 */
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

function begin(response: ServerResponse, status: number, type = "text/plain"): ServerResponse {
  return response.writeHead(status, {
    "Content-Type": `${type}; charset=utf-8`,
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
  });
}

/** Serves the pages from memory, and `/events`, which tells open pages of each build. It reads no file. */
export class PageServer {
  readonly #listeners = new Set<ServerResponse>();
  readonly #server = createServer((request, response) => this.#answer(request, response));

  constructor(private readonly site: LiveSite) {}

  /** Starts to listen on loopback, and resolves with the server's URL. */
  async listen(port: number): Promise<string> {
    try {
      await once(this.#server.listen(port, LOOPBACK), "listening");
    } catch (error) {
      const cause = errorCode(error) === "EADDRINUSE" ? "another program is using it" : causeOf(error);
      throw new CannotRun(
        `Cannot serve on port ${port}: ${cause}. Choose another with --port; 0 takes any free one.`,
      );
    }
    return `http://${LOOPBACK}:${(this.#server.address() as AddressInfo).port}/`;
  }

  announce(listeners: Iterable<ServerResponse> = this.#listeners): void {
    for (const listener of listeners) listener.write(`data: ${JSON.stringify(this.site.status)}\n\n`);
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  #answer({ method, url = "", headers }: IncomingMessage, response: ServerResponse): void {
    const [path = ""] = url.split("?");
    const page = this.site.textOf(path === "/" ? REFERENCE_FILE : path.slice(1));
    if (!OWN_HOST.test(headers.host ?? "")) {
      begin(response, 403).end("These pages are served only as localhost or 127.0.0.1.\n");
    } else if (method !== "GET" && method !== "HEAD") {
      begin(response.setHeader("Allow", "GET, HEAD"), 405).end("These pages can only be read.\n");
    } else if (page !== undefined) {
      begin(response, 200, "text/html").end(page);
    } else if (path === "/events" && method === "GET") {
      this.#listeners.add(begin(response, 200, "text/event-stream"));
      response.on("close", () => this.#listeners.delete(response));
      this.announce([response]);
    } else {
      begin(response, 404).end("There is no such page.\n");
    }
  }
}
