import { diffSpecs } from "../../../src/diff/diff.js";
import { compileDictionary, reshape } from "../../../src/emit/compile.js";
import { positionAt } from "../../../src/findings/source.js";
import { Origins } from "../../../src/json/origins.js";

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const json = (schema) => ({ content: { "application/json": { schema } } });

/** A spec from a plain object, with no lines. */
export function specOf(root) {
  const origins = new Origins({ source: { path: "/spec.yaml", text: "" }, start: 0, end: 0 });
  return { root: origins.copy({ openapi: "3.1.0", ...root }), origins };
}

/** A spec whose one operation has the schema `body` as its request or its response. */
export function specWith(schemas, role: "request" | "response" = "request", openapi = "3.1.0") {
  const body = json(ref("body"));
  const post = role === "request" ? { requestBody: body } : { responses: { 200: body } };
  return specOf({ openapi, paths: { "/it": { post } }, components: { schemas } });
}

/** The spec in the forms that `build` writes, or in the plain ones. Nothing if the dictionary has an error. */
export async function compiled(
  text: string,
  version: "3.0" | "3.1" = "3.1",
  forms: "written" | "plain" = "written",
) {
  const { value } = await compileDictionary([{ path: "/api.ebnf", text }], { version });
  if (value && forms === "written") reshape(value.spec, value);
  return value?.spec;
}

/** Each change as `verdict line: message`, in the order of the lines. */
export function changesBetween(old, now): string[] {
  return diffSpecs(old, now)
    .toSorted((a, b) => a.span.start - b.span.start)
    .map(({ code, span, message }) => {
      const line = positionAt(span.source, span.start).line + 1;
      return `${code.replace("-change", "")} ${line}: ${message}`;
    });
}
