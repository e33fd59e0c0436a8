// Small parts of specs, for the cases of the shipped rules.
import { jsonBody, ref } from "./support.js";

export const text = { type: "string" };
export const ok = { description: "OK" };
export const key = [{ key: [] }];
const securitySchemes = { key: { type: "apiKey", in: "header", name: "X-Key" } };

export const at = (route: string, method: string, operation: object, components = {}) => ({
  paths: { [route]: { [method]: { responses: { 200: ok }, ...operation } } },
  components,
});
export const secured = (operation: object) => at("/a", "get", operation, { securitySchemes });
export const schemas = (named: object) => ({ components: { schemas: named } });
export const fields = (properties: object, others = {}) => schemas({ a: { properties }, ...others });
export const returning = (method: string, properties: object, others = {}) =>
  at(
    "/a",
    method,
    { responses: { 200: ref("list", "responses") } },
    {
      responses: { list: { ...ok, ...jsonBody({ type: "array", items: ref("a") }) } },
      schemas: { a: { properties: { ...properties, parent: ref("a") } }, ...others },
    },
  );
export const query = (...names: string[]) =>
  at("/a", "get", { parameters: names.map((name) => ({ name, in: "query", schema: text })) });
