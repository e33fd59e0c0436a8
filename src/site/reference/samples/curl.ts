import type { HarRequest } from "@scalar/snippetz";
import { shellCurl } from "@scalar/snippetz/plugins/shell/curl";
import type { PlainBody, PlainRequest } from "../../../postman/plain-requests.js";
import { ANY_TEXT, Slots, YOUR_FILE } from "./slots.js";

const escape = (text: string): string => text.replaceAll("'", `'\\''`);

export function curlSample(request: PlainRequest): string {
  const { method, url, body, basicAuth } = request;
  const slots = new Slots(escape);
  const call = shellCurl.generate(
    {
      method,
      // curl reads brackets and braces in a URL as ranges, so they are percent-encoded.
      url: slots.expression(`'${escape(url.replace(/[[\]{}]/g, encodeURIComponent))}'`),
      headers: slots.headers(request),
      postData: body && postData(body, slots),
    },
    { auth: basicAuth },
  );
  // Corrects the library's method flags: a GET with a body needs `--request GET`, or curl would POST, and
  // HEAD needs `--head`, or curl would wait for a body.
  const withMethod =
    method === "GET" && body
      ? call.replace(" \\\n", "$&  --request GET$&")
      : call.replace("--request HEAD", "--head");
  const readsNoFile = body?.kind === "text" && body.text.startsWith("@");
  return slots.fill(readsNoFile ? withMethod.replace("--data ", "--data-raw ") : withMethod);
}

function postData(body: PlainBody, slots: Slots): HarRequest["postData"] {
  if (body.kind === "file") return { mimeType: ANY_TEXT, text: `@${YOUR_FILE}` };
  if (body.kind !== "parts") return { mimeType: "text/plain", text: slots.text(body.text) };
  const params = body.parts.map(({ name, text, type }) => {
    // A value is quoted where needed, since curl gives `@`, `<`, `;` and outer spaces a meaning.
    const value =
      text === undefined
        ? `@${YOUR_FILE}`
        : /^[\w.-]*$/.test(text)
          ? text
          : `"${text.replace(/["\\]/g, "\\$&")}"`;
    return { name: slots.text(name), value: slots.text(type ? `${value};type=${type}` : value) };
  });
  return { mimeType: "multipart/form-data", params };
}
