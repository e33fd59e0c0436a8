// Swagger 2.0 as OpenAPI 3.0. The library does most of it. What it would lose is converted before or after it.
import { upgradeFromTwoToThree } from "@scalar/openapi-upgrader/2.0-to-3.0";
import { canonical, entriesAt, isContainer, isObject, listAt, textAt, textsAt } from "../json/json.js";
import type { Json, JsonObject } from "../json/json.js";
import { valueAt } from "../json/pointer.js";
import { JSON_TYPE } from "../spec/media-types.js";
import { operationsOf } from "../spec/operations.js";
import { partsAt, placeBelow, type Place } from "../spec/places.js";
import { dereference } from "../spec/resolve.js";
import { withoutKeys } from "./schemas/merge.js";

const [MULTIPART, URL_ENCODED] = ["multipart/form-data", "application/x-www-form-urlencoded"];
const PARAMETER_KEYS = ["name", "in", "required", "collectionFormat", "allowEmptyValue"];
const LIST_STYLES = new Map([
  ["csv", "form"],
  ["ssv", "spaceDelimited"],
  ["pipes", "pipeDelimited"],
]);

function mediaTypes(key: "consumes" | "produces", root: JsonObject, operation: JsonObject): string[] {
  const types = textsAt(key in operation ? operation : root, key);
  return types.length > 0 ? types : [JSON_TYPE];
}

function hasOwnTypes(key: "consumes" | "produces", root: JsonObject, operation: JsonObject): boolean {
  return canonical(mediaTypes(key, root, operation)) !== canonical(mediaTypes(key, root, {}));
}

function followed(root: JsonObject, node: Json): JsonObject {
  return structuredClone(dereference(root, node, [])?.node ?? {});
}

/** The library keeps only the type of each field. */
function formBody(fields: readonly JsonObject[], consumes: readonly string[]): JsonObject {
  const required = fields.filter((field) => field.required === true).map(({ name }) => String(name));
  const properties = fields.map((field): [string, Json] => [
    String(field.name),
    withoutKeys(field, (key) => PARAMETER_KEYS.includes(key)),
  ]);
  const lists = fields.flatMap((field): [string, Json][] => {
    const style = LIST_STYLES.get(textAt(field, "collectionFormat") ?? "csv");
    return field.type === "array" && style ? [[String(field.name), { style, explode: false }]] : [];
  });
  const media = (type: string): JsonObject => ({
    schema: {
      type: "object",
      properties: Object.fromEntries(properties),
      ...(required.length > 0 && { required }),
    },
    ...(type.startsWith(URL_ENCODED) && lists.length > 0 && { encoding: Object.fromEntries(lists) }),
  });
  const stated = consumes.filter((type) => type.startsWith(MULTIPART) || type.startsWith(URL_ENCODED));
  const types =
    stated.length > 0 ? stated : [fields.some(({ type }) => type === "file") ? MULTIPART : URL_ENCODED];
  return {
    ...(required.length > 0 && { required: true }),
    content: Object.fromEntries(types.map((type) => [type, structuredClone(media(type))])),
  };
}

/** The library takes a body for a parameter if it is shared, and gives a path's body to only some operations. */
function convertBodies(root: JsonObject): void {
  const placeOf = (parameter: Json): Json | undefined => dereference(root, parameter, [])?.node.in;
  const others = (holder: JsonObject): Json[] =>
    listAt(holder, "parameters").filter((one) => placeOf(one) !== "body" && placeOf(one) !== "formData");
  const operations = operationsOf(root);
  for (const { node, pathItem } of operations) {
    const all = [...listAt(pathItem.node, "parameters"), ...listAt(node, "parameters")];
    const fields = all.filter((one) => placeOf(one) === "formData").map((one) => followed(root, one));
    const body = all.findLast((one) => placeOf(one) === "body");
    const shared = /^#\/parameters\/([^/]+)$/.exec(textAt(body, "$ref") ?? "")?.[1];
    const parameters = others(node);
    if (shared !== undefined && !hasOwnTypes("consumes", root, node))
      node.requestBody = { $ref: `#/components/requestBodies/${shared}` };
    else if (body !== undefined) parameters.push(followed(root, body));
    else if (fields.length > 0) {
      const lastOfEachName = new Map(fields.map((field) => [field.name, field]));
      node.requestBody = formBody([...lastOfEachName.values()], mediaTypes("consumes", root, node));
    }
    node.parameters = parameters;
  }
  for (const { pathItem } of operations) pathItem.node.parameters = others(pathItem.node);
  const { parameters } = root;
  if (isObject(parameters))
    root.parameters = withoutKeys(parameters, (name) => textAt(parameters[name], "in") === "formData");
}

/** The library lets the root's `produces` win over an operation's. */
function convertOwnResponses(root: JsonObject): void {
  for (const { node } of operationsOf(root)) {
    const { responses } = node;
    if (!isObject(responses) || !hasOwnTypes("produces", root, node)) continue;
    for (const [status, written] of Object.entries(responses)) {
      const { schema, ...response } = followed(root, written);
      if (schema === undefined || status.startsWith("x-")) continue;
      const content = mediaTypes("produces", root, node).map((type): [string, Json] => [
        type,
        { schema: structuredClone(schema) },
      ]);
      responses[status] = { ...response, content: Object.fromEntries(content) };
    }
  }
}

function convertLeftovers(root: JsonObject, swagger: JsonObject): void {
  for (const { node } of partsAt(root, "schema")) {
    if (typeof node.discriminator === "string") node.discriminator = { propertyName: node.discriminator };
    if (node["x-nullable"] !== true || !("type" in node)) continue;
    node.nullable = true;
    delete node["x-nullable"];
  }
  for (const [name, old] of entriesAt(swagger, "securityDefinitions")) {
    const scheme = valueAt(root, ["components", "securitySchemes", name]);
    if (isObject(scheme) && isObject(old))
      Object.assign(
        scheme,
        withoutKeys(old, (key) => key !== "description" && !key.startsWith("x-")),
      );
  }
  const [host, basePath = ""] = [textAt(swagger, "host"), textAt(swagger, "basePath")];
  for (const { node } of operationsOf(root)) {
    const servers = textsAt(node, "schemes").map((scheme) => ({ url: `${scheme}://${host}${basePath}` }));
    if (host !== undefined && servers.length > 0) node.servers = servers;
    delete node.schemes;
  }
}

/** The library rewrites `$ref`, `type: file` and more wherever it finds them, so it gets a token for each example. */
function withDataHidden(node: Json, place: Place, hidden: Map<string, Json>): Json {
  if (!isContainer(node)) return node;
  if (place === "data") {
    const token = `\0${hidden.size}`;
    hidden.set(token, node);
    return token;
  }
  const inner = (child: Json, key: string | number): Json =>
    withDataHidden(child, placeBelow(place, key), hidden);
  return Array.isArray(node)
    ? node.map(inner)
    : Object.fromEntries(Object.entries(node).map(([key, child]) => [key, inner(child, key)]));
}

function withDataRestored(node: Json, hidden: ReadonlyMap<string, Json>): Json {
  if (typeof node === "string") return structuredClone(hidden.get(node)) ?? node;
  if (!isContainer(node)) return node;
  if (Array.isArray(node)) return node.map((item) => withDataRestored(item, hidden));
  return Object.fromEntries(
    Object.entries(node).map(([key, child]) => [key, withDataRestored(child, hidden)]),
  );
}

export function fromSwagger(swagger: JsonObject): JsonObject {
  const hidden = new Map<string, Json>();
  const copy = { ...(withDataHidden(swagger, "root", hidden) as JsonObject), swagger: "2.0" };
  convertBodies(copy);
  convertOwnResponses(copy);
  const root = withDataRestored(upgradeFromTwoToThree(copy) as JsonObject, hidden) as JsonObject;
  convertLeftovers(root, swagger);
  return root;
}
