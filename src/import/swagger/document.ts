// Converts Swagger 2.0 to OpenAPI 3.0. Libraries for this drop or guess parts in silence, and take data for
// keywords.
import type { Staged } from "../../findings/finding.js";
import {
  canonical,
  entriesAt,
  isObject,
  listAt,
  textAt,
  textsAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { findingAt, Origins, type Spec } from "../../json/origins.js";
import { fromLocalRef } from "../../json/pointer.js";
import { refTo } from "../../spec/components.js";
import { referencesOf } from "../../spec/references.js";
import type { Located } from "../../spec/resolve.js";
import { OPERATION_KEYS } from "../../spec/routes.js";
import { withoutKeys } from "../schemas/merge.js";
import { Conversion } from "./conversion.js";
import { convertBody, convertForm, convertParameter, convertResponse, mediaTypes } from "./messages.js";
import { convertSchema } from "./schemas.js";

const FLOWS = new Map([
  ["application", "clientCredentials"],
  ["accessCode", "authorizationCode"],
]);

function securityScheme(conversion: Conversion, old: JsonObject): JsonObject {
  const kept = conversion.keptOf(old, "type", "description", "name", "in");
  if (old.type === "basic") return { ...kept, type: "http", scheme: "basic" };
  if (old.type !== "oauth2") return kept;
  const flow = {
    scopes: {},
    ...withoutKeys(old, (key) => !["authorizationUrl", "tokenUrl", "scopes"].includes(key)),
  };
  return { ...kept, flows: { [FLOWS.get(String(old.flow)) ?? String(old.flow)]: structuredClone(flow) } };
}

/**
 * Builds `servers` for the document or for an operation.
 *   { host: x.com, basePath: /v1, schemes: [https] }  becomes  { servers: [{ url: "https://x.com/v1" }] }
 */
function serversOf(conversion: Conversion, { node, path }: Located): JsonObject {
  const [host, basePath = ""] = [textAt(conversion.swagger, "host"), textAt(conversion.swagger, "basePath")];
  const schemes = textsAt(node, "schemes");
  if (host === undefined && schemes.length > 0)
    conversion.remark(
      [...path, "schemes"],
      "Without a `host`, OpenAPI 3 has no place for `schemes`.",
      "Give the whole address under `servers` in the config.",
    );
  if (host === undefined) return basePath === "" || path.length > 0 ? {} : { servers: [{ url: basePath }] };
  if (schemes.length === 0 && path.length > 0) return {};
  if (schemes.length === 0)
    conversion.remark(
      ["host"],
      "With no `schemes`, the server is taken to use https.",
      "If it does not, change `servers` in the config.",
    );
  return {
    servers: (schemes.length > 0 ? schemes : ["https"]).map((scheme) => ({
      url: `${scheme}://${host}${basePath.replace(/^\/$/, "")}`,
    })),
  };
}

function isInBody({ node }: Located): boolean {
  return node.in === "body" || node.in === "formData";
}

/**
 * The parameters of a path item or operation with `$ref`s followed, each with its component's name if it has
 * one.
 */
function parametersAt(conversion: Conversion, { node, path }: Located): { name?: string; target: Located }[] {
  return listAt(node, "parameters").map((written, at) => ({
    name: conversion.nameIn("parameters", written),
    target: conversion.follow(written, [...path, "parameters", at]),
  }));
}

function parameterList(conversion: Conversion, holder: Located): JsonObject {
  const parameters = parametersAt(conversion, holder)
    .filter(({ target }) => !isInBody(target))
    .map(({ name, target }) =>
      name === undefined
        ? convertParameter(conversion, target)
        : { $ref: refTo({ section: "parameters", name }) },
    );
  return parameters.length > 0 ? { parameters } : {};
}

/**
 * Whether an operation has the document's `consumes` or `produces`. If not, it cannot use a shared body or
 * response.
 */
function hasUsualTypes(conversion: Conversion, key: string, operation: JsonObject): boolean {
  return canonical(mediaTypes(conversion, key, operation)) === canonical(mediaTypes(conversion, key));
}

function requestBody(conversion: Conversion, operation: Located, pathItem: Located): JsonObject | undefined {
  const all = [pathItem, operation].flatMap((holder) => parametersAt(conversion, holder));
  const consumes = mediaTypes(conversion, "consumes", operation.node);
  const fields = new Map(
    all.flatMap(({ target }) => (target.node.in === "formData" ? [[target.node.name, target]] : [])),
  );
  const body = all.findLast(({ target }) => target.node.in === "body");
  const own = parametersAt(conversion, operation).filter(({ target }) => target.node.in === "body");
  if (body && (fields.size > 0 || own.length > 1))
    conversion.remark(
      operation.path,
      `${operation.path.slice(1).toReversed().join(" ")} has more than one body, which Swagger does not allow. Only the last \`body\` parameter is kept.`,
      "Add the rest to its rule.",
    );
  if (!body) return fields.size > 0 ? convertForm(conversion, [...fields.values()], consumes) : undefined;
  if (body.name === undefined || !hasUsualTypes(conversion, "consumes", operation.node))
    return convertBody(conversion, body.target, consumes);
  return { $ref: refTo({ section: "requestBodies", name: body.name }) };
}

function convertOperation(conversion: Conversion, operation: Located, pathItem: Located): JsonObject {
  const { node, path } = operation;
  const responses = entriesAt(node, "responses").flatMap(([status, written]): [string, Json][] => {
    if (status.startsWith("x-")) return Object.entries(conversion.keptOf({ [status]: written }));
    const [name, target] = [
      conversion.nameIn("responses", written),
      conversion.follow(written, [...path, "responses", status]),
    ];
    const isShared =
      name !== undefined && (!("schema" in target.node) || hasUsualTypes(conversion, "produces", node));
    return [
      [
        status,
        isShared
          ? { $ref: refTo({ section: "responses", name }) }
          : convertResponse(conversion, target, mediaTypes(conversion, "produces", node)),
      ],
    ];
  });
  const body = requestBody(conversion, operation, pathItem);
  const hasOwnSchemes = canonical(node.schemes ?? null) !== canonical(conversion.swagger.schemes ?? null);
  return {
    ...conversion.keptOf(
      node,
      "tags",
      "summary",
      "description",
      "externalDocs",
      "operationId",
      "deprecated",
      "security",
    ),
    ...(hasOwnSchemes && serversOf(conversion, operation)),
    ...parameterList(conversion, operation),
    ...(body && { requestBody: body }),
    responses: Object.fromEntries(responses),
  };
}

function convertPathItem(conversion: Conversion, item: Located): JsonObject {
  const operations = Object.entries(item.node).flatMap(([method, node]) =>
    OPERATION_KEYS.includes(method) && isObject(node)
      ? [[method, convertOperation(conversion, { node, path: [...item.path, method] }, item)] as const]
      : [],
  );
  return {
    ...conversion.keptOf(item.node, "summary", "description"),
    ...parameterList(conversion, item),
    ...Object.fromEntries(operations),
  };
}

/** Builds `components`. A shared body or response is left out if all its users now have a copy. */
function convertComponents(conversion: Conversion, paths: JsonObject): JsonObject {
  const { swagger } = conversion;
  const [before, after] = [swagger, { paths }].map(
    (root) => new Set(referencesOf(root).map(({ ref }) => fromLocalRef(ref)?.slice(-2).join())),
  );
  const section = (
    key: string,
    convert: (part: Located) => Json | undefined,
    newKey = key,
  ): [string, Json][] =>
    entriesAt(swagger, key).flatMap(([name, written]) => {
      const isCopied =
        newKey !== "parameters" &&
        key !== "definitions" &&
        before?.has([key, name].join()) &&
        !after?.has([newKey, conversion.newName(key, name)].join());
      const part =
        key === "definitions" && isObject(written)
          ? { node: written, path: [key, name] }
          : conversion.follow(written, [key, name]);
      const converted = isCopied ? undefined : convert(part);
      return converted === undefined ? [] : [[conversion.newName(key, name), converted]];
    });
  const sections = {
    schemas: section("definitions", ({ node, path }) => convertSchema(conversion, node, path)),
    parameters: section("parameters", (part) =>
      isInBody(part) ? undefined : convertParameter(conversion, part),
    ),
    requestBodies: section(
      "parameters",
      (part) =>
        part.node.in === "body"
          ? convertBody(conversion, part, mediaTypes(conversion, "consumes"))
          : undefined,
      "requestBodies",
    ),
    responses: section("responses", (part) =>
      convertResponse(conversion, part, mediaTypes(conversion, "produces")),
    ),
    securitySchemes: section("securityDefinitions", ({ node }) => securityScheme(conversion, node)),
  };
  // The loop also visits the schemas that are added to the map while it runs.
  for (const [name, { node, path }] of conversion.movedSchemas)
    sections.schemas.push([name, convertSchema(conversion, node, path)]);
  return Object.fromEntries(
    Object.entries(sections).flatMap(([key, entries]) =>
      entries.length > 0 ? [[key, Object.fromEntries(entries)]] : [],
    ),
  );
}

/**
 * Converts a Swagger 2.0 spec to OpenAPI 3.0. The findings name each loss and guess, at its line in the
 * source.
 */
export function fromSwagger(spec: Spec): Staged<Spec> {
  const swagger = spec.root;
  const conversion = new Conversion(swagger);
  const paths = Object.fromEntries(
    entriesAt(swagger, "paths").flatMap(([route, item]): [string, Json][] =>
      route.startsWith("x-")
        ? Object.entries(conversion.keptOf({ [route]: item }))
        : [[route, convertPathItem(conversion, conversion.follow(item, ["paths", route]))]],
    ),
  );
  const root = {
    openapi: "3.0.3",
    ...conversion.keptOf(swagger, "info", "tags", "security", "externalDocs"),
    ...serversOf(conversion, { node: swagger, path: [] }),
    paths,
    components: convertComponents(conversion, paths),
  };
  return {
    value: { root, origins: new Origins(spec.origins.root) },
    findings: Array.from(conversion.remarks.values(), ({ path, message, remedy }) =>
      findingAt(spec, "swagger-conversion", path, message, remedy),
    ),
  };
}
