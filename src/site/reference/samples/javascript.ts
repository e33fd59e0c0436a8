import type { HarRequest } from "@scalar/snippetz";
import { nodeFetch } from "@scalar/snippetz/plugins/node/fetch";
import type { PlainBody, PlainRequest } from "../../../postman/plain-requests.js";
import { ANY_TEXT, Slots, YOUR_FILE } from "./slots.js";

const escape = (text: string): string =>
  JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found));
const quoted = (text: string): string => `'${escape(text)}'`;

const READ_FILE = `fs.readFileSync('${YOUR_FILE}')`;

/** The JavaScript sample for a request, or undefined if `fetch` refuses to send it. */
export function javascriptSample(request: PlainRequest): string | undefined {
  const { method, url, body, basicAuth, redirects } = request;
  if (["TRACE", "CONNECT"].includes(method) || (body && ["GET", "HEAD"].includes(method))) return undefined;
  const slots = new Slots(escape);
  const basic = basicAuth && `'Basic ' + btoa('${basicAuth.username}:${basicAuth.password}')`;
  const call = nodeFetch
    .generate({
      method,
      url: slots.text(url),
      headers: [
        ...(basic ? [{ name: "Authorization", value: slots.expression(basic) }] : []),
        ...slots.headers(request),
      ],
      postData: body && postData(body, slots),
    })
    .replace(/^fetch\(/m, "const response = await $&")
    .replace(/(\n\})?\)$/, (end, options?: string) =>
      redirects ? `${options ? "," : ", {"}\n  redirect: 'manual'\n})` : end,
    );
  const readsFile =
    body?.kind === "file" || (body?.kind === "parts" && body.parts.some(({ text }) => text === undefined));
  return `${readsFile ? "import fs from 'node:fs'\n\n" : ""}${slots.fill(call)}\nconsole.log(response.status, await response.text())`;
}

function postData(body: PlainBody, slots: Slots): HarRequest["postData"] {
  if (body.kind !== "parts") {
    const code =
      body.kind === "file" ? READ_FILE : body.kind === "json" ? jsonCode(body.text) : quoted(body.text);
    return { mimeType: ANY_TEXT, text: slots.expression(code) };
  }
  const params = body.parts.map(({ name, text, type = "" }) => {
    const blob = (content: string): string => `new Blob([${content}], { type: ${quoted(type)} })`;
    const code =
      text === undefined ? `${blob(READ_FILE)}, '${YOUR_FILE}'` : type ? blob(quoted(text)) : quoted(text);
    return { name: slots.text(name), value: slots.expression(code) };
  });
  return { mimeType: "multipart/form-data", params };
}

/**
 * A JSON body as JavaScript. It stays a string if a long number would be rounded, or it has the key
 * `__proto__`.
 */
function jsonCode(json: string): string {
  if (/^ *(".*": )?-?\d{16,},?$|"__proto__"/m.test(json))
    return `\`${json.replace(/[\\`]|\$(?=\{)/g, "\\$&")}\``;
  return `JSON.stringify(${json.replaceAll("\n", "\n  ")})`;
}
