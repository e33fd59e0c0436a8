import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export interface Call {
  method: string;
  /** As it was sent, with the query. */
  url: string;
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: string;
}

/** `silence` never answers; `reset` drops the connection. A body that is not a string is sent as JSON. */
export type Answer =
  { status: number; body?: unknown; headers?: Record<string, string> } | "silence" | "reset";

/** A server on loopback that records its calls, and stops when the test ends. */
export async function serve(answer: (call: Call) => Answer = () => ({ status: 200 })) {
  const calls: Call[] = [];
  const server = createServer(async (request, response) => {
    const { method = "", url = "", headers } = request;
    const { pathname, searchParams } = new URL(url, "http://localhost");
    const call = { method, url, path: pathname, query: searchParams, headers, body: await text(request) };
    calls.push(call);
    const reply = answer(call);
    if (reply === "silence") return;
    if (reply === "reset") return void request.socket.destroy();
    const isText = typeof reply.body === "string";
    response.writeHead(reply.status, {
      "Content-Type": isText ? "text/html" : "application/json",
      ...reply.headers,
    });
    response.end(isText ? reply.body : JSON.stringify(reply.body));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const stop = () => {
    server.closeAllConnections();
    return new Promise<void>((resolve) => server.close(() => resolve()));
  };
  onTestFinished(stop);
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, calls, stop };
}
