import { isObject, type JsonObject } from "../../../json/json.js";
import type { Spec } from "../../../json/origins.js";
import { valueAt } from "../../../json/pointer.js";
import { plainRequests } from "../../../postman/plain-requests.js";
import { curlSample } from "./curl.js";
import { javascriptSample } from "./javascript.js";
import { pythonSample } from "./python.js";

const LANGUAGES = [
  { lang: "Shell", label: "curl", write: curlSample },
  { lang: "JavaScript", label: "JavaScript", write: javascriptSample },
  { lang: "Python", label: "Python", write: pythonSample },
];

/** What HTTP allows in a method's name, less the characters that a shell would act on. */
const PLAIN_METHOD = /^[\w.-]+$/;

/** Gives each operation in `copy` its samples, unless the spec has its own for it. */
export function addCodeSamples(spec: Spec, copy: JsonObject): void {
  for (const request of plainRequests(spec)) {
    const node = valueAt(copy, request.operation.path);
    if (
      !isObject(node) ||
      "x-codeSamples" in node ||
      "x-code-samples" in node ||
      !PLAIN_METHOD.test(request.method)
    )
      continue;
    node["x-codeSamples"] = LANGUAGES.flatMap(({ lang, label, write }) => {
      const source = write(request);
      return source === undefined ? [] : { lang, label, source };
    });
  }
}
