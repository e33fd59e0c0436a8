import { positionAt } from "../../../src/findings/source.js";
import { readDocument } from "../../../src/json/read.js";
import { writeDocument } from "../../../src/json/write.js";
import { exportCollection, type ExportOptions } from "../../../src/postman/export.js";

export const OK = { responses: { 200: { description: "Done" } } };

export const ref = (name: string, section = "schemas") => ({ $ref: `#/components/${section}/${name}` });

export function specWith(paths: object, rest: object = {}) {
  return { openapi: "3.0.3", info: { title: "Shop", version: "1" }, paths, ...rest };
}

/** Exports a spec, given as YAML or as an object. */
export function exported(spec: string | object, options?: ExportOptions): any {
  const text = typeof spec === "string" ? spec : writeDocument(spec as any, "yaml");
  const { value, findings } = exportCollection(
    readDocument({ path: "/spec.yaml", text }).value as any,
    options,
  );
  const lineOf = ({ span }) => text.split("\n")[positionAt(span.source, span.start).line]!.trim();
  return { ...value, findings: findings.map((each) => `${each.code} at ${lineOf(each)}`) };
}

/** The item of a spec with this one operation. */
export function itemFor(operation: object, rest: object = {}, route = "/things") {
  const { collection, findings } = exported(specWith({ [route]: { post: { ...OK, ...operation } } }, rest));
  return { ...collection.item[0], findings };
}

export function bodyWith(type: string, media: object) {
  return { requestBody: { required: true, content: { [type]: media } } };
}
