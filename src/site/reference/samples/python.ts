import type { HarRequest } from "@scalar/snippetz";
import { pythonRequests } from "@scalar/snippetz/plugins/python/requests";
import type { PlainBody, PlainRequest } from "../../../postman/plain-requests.js";
import { JSON_TYPE } from "../../../spec/media-types.js";
import { ANY_TEXT, Slots, YOUR_FILE } from "./slots.js";

/** Quotes a text for Python, in which a JSON string is a valid string too. */
const quoted = (text: string): string => JSON.stringify(text);

const OPEN_FILE = `open("${YOUR_FILE}", "rb")`;
const CONSTANTS: Record<string, string> = { true: "True", false: "False", null: "None" };

/** The methods for which `requests` has a function. */
const NAMED_METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];

export function pythonSample(request: PlainRequest): string {
  const { method, url, body, basicAuth, redirects } = request;
  const slots = new Slots((text) => quoted(text).slice(1, -1));
  const isNamed = NAMED_METHODS.includes(method);
  const call = pythonRequests
    .generate(
      {
        method: isNamed ? method : "request",
        url: slots.expression([...(isNamed ? [] : [method]), url].map(quoted).join(", ")),
        headers: slots.headers(request),
        postData: body && postData(body, slots),
      },
      { auth: basicAuth },
    )
    .replace(/open\(("slot-\d+-"), "rb"\)/g, "$1")
    .replace(/\n?\)$/, redirects ? ",\n    allow_redirects=False\n)" : "$&");
  return `import requests\n\nresponse = ${slots.fill(call)}\nprint(response.status_code, response.text)`;
}

function postData(body: PlainBody, slots: Slots): HarRequest["postData"] {
  if (body.kind === "parts") {
    // All parts go under `files`, since `requests` would otherwise send a plain form.
    const params = body.parts.map(({ name, text, type }) => {
      const part = text === undefined ? [quoted(YOUR_FILE), OPEN_FILE] : ["None", quoted(text)];
      return {
        name: slots.text(name),
        fileName: slots.expression(`(${[...part, ...(type ? [quoted(type)] : [])].join(", ")})`),
      };
    });
    return { mimeType: "multipart/form-data", params };
  }
  if (body.kind === "file") return { mimeType: ANY_TEXT, text: slots.expression(OPEN_FILE) };
  // A `null` body is not passed as `json=None`, which would send no body.
  if (body.kind === "json" && body.text !== "null") {
    const value = body.text.replace(/"(?:[^"\\]|\\.)*"|[a-z]{4,5}/g, (token) => CONSTANTS[token] ?? token);
    return { mimeType: JSON_TYPE, text: quoted(slots.expression(value.replaceAll("\n", "\n    "))) };
  }
  return {
    mimeType: ANY_TEXT,
    text: slots.expression(quoted(body.text) + (/\P{ASCII}/u.test(body.text) ? ".encode()" : "")),
  };
}
