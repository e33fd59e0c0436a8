import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { compileDictionary, reshape } from "../../src/emit/compile.js";
import { positionAt } from "../../src/findings/source.js";
import { toPointer } from "../../src/json/pointer.js";

export const VERSIONS = ["3.0", "3.1"] as const;

/** Marks, in a test's dictionary, where a finding or an origin must point. */
export const CURSOR = "┆";

export async function compile(marked: string, options = {}) {
  const source = { path: "/api.ebnf", text: marked.replace(CURSOR, "") };
  const { value, findings } = await compileDictionary([source], { version: "3.0", ...options });
  const root: any = value?.spec.root;
  return {
    root,
    compiled: value!,
    schemas: root?.components.schemas,
    findings,
    cursor: marked.indexOf(CURSOR),
    /** Each finding as `code:line`. */
    labels: findings.map(({ code, span }) => `${code}:${positionAt(source, span.start).line + 1}`),
  };
}

/** The spec as it is written, from the plain forms that `compile` gave. Those stay as they are. */
export function reshaped({ compiled }: Awaited<ReturnType<typeof compile>>): any {
  const { root, origins } = compiled.spec;
  const copy = origins.copy(root);
  reshape({ root: copy, origins }, compiled);
  return copy;
}

/** Rewrites what 3.0.3 spells its own way, and nothing else, so that Ajv judges by 3.0's rules. */
function fromOpenApi30(node: any): any {
  if (typeof node !== "object" || node === null) return node;
  if (Array.isArray(node)) return node.map(fromOpenApi30);
  if (typeof node.$ref === "string") return { $ref: node.$ref };
  const copy: any = Object.fromEntries(
    Object.entries(node).map(([key, child]) => [key, fromOpenApi30(child)]),
  );
  if (copy.nullable === true) {
    if (copy.type) copy.type = [copy.type, "null"];
    delete copy.nullable;
  }
  if (copy.exclusiveMinimum === true) copy.exclusiveMinimum = copy.minimum;
  if (copy.exclusiveMaximum === true) copy.exclusiveMaximum = copy.maximum;
  return copy;
}

/** The spec as Ajv must read it. */
export function forAjv(root: any) {
  return root.openapi.startsWith("3.0") ? fromOpenApi30(root) : root;
}

/** Stock Ajv, which shares no code with the compiler. */
export function stockAjv() {
  const ajv = new Ajv2020({
    strict: false,
    multipleOfPrecision: 9,
    logger: false,
    validateSchema: false,
    meta: false,
    ownProperties: true,
    inlineRefs: false,
    messages: false,
    code: { optimize: false },
  });
  return addFormats(ajv, { keywords: false });
}

/** Checks values against the schemas of a spec. */
export function validator(root: any) {
  const ajv = stockAjv().addSchema(forAjv(root), "spec");
  return (path: string[], value: unknown) =>
    ajv.getSchema(`spec#${encodeURI(toPointer(path))}`)!(value) as boolean;
}

export function bodyPath(route: string, method = "post") {
  return ["paths", route, method, "requestBody", "content", "application/json"];
}

/** The same for a body of any one media type. */
export function onlyBodyPath(root: any, route: string) {
  return [...bodyPath(route).slice(0, -1), Object.keys(root.paths[route].post.requestBody.content)[0]!];
}

export function exampleValues(media: any): any[] {
  return Object.values(media.examples ?? {}).map(({ value }: any) => value);
}
