import { isContainer, isObject, type JsonContainer, type JsonObject } from "../json/json.js";
import type { Path } from "../json/pointer.js";
import type { Located } from "./resolve.js";
import { OPERATION_KEYS } from "./routes.js";

/** The section of `components` that holds each kind of object. */
export const COMPONENT_SECTIONS = {
  schema: "schemas",
  response: "responses",
  parameter: "parameters",
  example: "examples",
  requestBody: "requestBodies",
  header: "headers",
  securityScheme: "securitySchemes",
  link: "links",
  callback: "callbacks",
  pathItem: "pathItems",
  media: "mediaTypes",
} as const;

/** The root sections in which Swagger 2.0 keeps each kind of component. */
export const SWAGGER_SECTIONS: Partial<Record<Place, string>> = {
  schema: "definitions",
  parameter: "parameters",
  response: "responses",
};

export type Referable = keyof typeof COMPONENT_SECTIONS;

/**
 * What a part of an OpenAPI document is. Only its place tells a keyword from a field of the same name,
 * and a reference from example data that holds `$ref`.
 */
export type Place =
  | Referable
  | `${Referable | "encoding" | "operation"}[]`
  | ("root" | "components" | "paths" | "operation" | "responses" | "encoding")
  | ("parameters" | "tags" | "servers" | "security" | "discriminator" | "mapping" | "operationDefaults")
  | ("data" | "data[]" | "names" | "other");

/** What lies under one kind of part: a kind for each known key (`keys`), or one for all (`each`). */
interface Layout {
  readonly keys?: ReadonlyMap<string, Place>;
  /** The kind of part under every key or item. */
  readonly each?: Place;
}

function keys(places: Record<string, Place>): Layout {
  return { keys: new Map(Object.entries(places)) };
}

function all(names: readonly string[], place: Place): Record<string, Place> {
  return Object.fromEntries(names.map((name) => [name, place]));
}

/** The keywords that hold a list or a map of schemas. */
export const KEYWORDS_WITH_SCHEMAS = [
  ...["properties", "patternProperties", "dependentSchemas", "$defs", "definitions"],
  ...["allOf", "anyOf", "oneOf", "prefixItems"],
];

const REFERABLES = Object.keys(COMPONENT_SECTIONS) as Referable[];
const PAYLOAD = {
  schema: "schema",
  itemSchema: "schema",
  content: "media[]",
  example: "data",
  examples: "example[]",
} as const;
const ENCODINGS = { encoding: "encoding[]", prefixEncoding: "encoding[]", itemEncoding: "encoding" } as const;

/** What lies under each kind of part. `x[]` is a list or a map of names, each of which holds an `x`. */
const LAYOUTS: Partial<Record<Place, Layout>> = {
  ...Object.fromEntries(
    [...REFERABLES, "encoding", "operation", "data"].map((each) => [`${each}[]`, { each }]),
  ),
  root: keys({
    ...all(["webhooks", "x-webhooks"], "pathItem[]"),
    ...Object.fromEntries(Object.entries(SWAGGER_SECTIONS).map(([kind, key]) => [key, `${kind}[]` as Place])),
    paths: "paths",
    components: "components",
    tags: "tags",
    servers: "servers",
    security: "security",
    "x-ebnf-openapi": "operationDefaults",
  }),
  operationDefaults: keys({
    addSecurity: "security",
    securedResponses: "responses",
    everyWebhook: "operation",
  }),
  components: keys(
    Object.fromEntries(REFERABLES.map((kind) => [COMPONENT_SECTIONS[kind], `${kind}[]` as const])),
  ),
  paths: { each: "pathItem" },
  callback: { each: "pathItem" },
  pathItem: keys({
    ...all(OPERATION_KEYS, "operation"),
    additionalOperations: "operation[]",
    parameters: "parameters",
    servers: "servers",
  }),
  operation: keys({
    parameters: "parameters",
    requestBody: "requestBody",
    responses: "responses",
    callbacks: "callback[]",
    security: "security",
    servers: "servers",
  }),
  parameters: { each: "parameter" },
  parameter: keys({ ...PAYLOAD, default: "data", enum: "data[]" }),
  header: keys(PAYLOAD),
  requestBody: keys({ content: "media[]" }),
  responses: { each: "response" },
  response: keys({
    content: "media[]",
    headers: "header[]",
    links: "link[]",
    schema: "schema",
    examples: "data[]",
  }),
  media: keys({ ...PAYLOAD, ...ENCODINGS }),
  encoding: keys({ ...ENCODINGS, headers: "header[]" }),
  example: keys({ value: "data", dataValue: "data" }),
  link: keys({ parameters: "data[]", requestBody: "data" }),
  schema: keys({
    ...all(["items", "additionalProperties", "not", "if", "then", "else", "contains"], "schema"),
    ...all(
      ["propertyNames", "unevaluatedItems", "unevaluatedProperties", "contentSchema", "additionalItems"],
      "schema",
    ),
    ...all(KEYWORDS_WITH_SCHEMAS, "schema[]"),
    dependentRequired: "names",
    ...all(["example", "default", "const"], "data"),
    ...all(["enum", "examples"], "data[]"),
    discriminator: "discriminator",
  }),
  discriminator: keys({ mapping: "mapping" }),
  security: { each: "data" },
  data: { each: "data" },
};

const LAYOUT_OF = new Map(Object.entries(LAYOUTS));

export function placeBelow(place: Place, key: string | number): Place {
  const layout = LAYOUT_OF.get(place);
  if (typeof key === "number") return layout?.each ?? "other";
  if (!layout?.each) return layout?.keys?.get(key) ?? "other";
  const isExtension = key.startsWith("x-") && place !== "data" && !place.endsWith("[]");
  return isExtension ? "other" : layout.each;
}

export function placeAt(path: Path): Place {
  return path.reduce<Place>(placeBelow, "root");
}

/** Whether the keys here are names that users chose, and no keywords. */
export function holdsNames(place: Place): boolean {
  return place.endsWith("[]") || place === "mapping" || place === "names";
}

export function isReferable(place: Place): place is Referable {
  return Object.hasOwn(COMPONENT_SECTIONS, place);
}

/**
 * Visits each map and list of a document with its place, in the order written. It enters a part only if `visit`
 * returns true. The path is valid only during the call.
 */
export function walkPlaces(
  root: JsonObject,
  top: Place,
  visit: (node: JsonContainer, place: Place, path: Path) => boolean,
): void {
  const path: (string | number)[] = [];
  function enter(node: JsonContainer, place: Place): void {
    if (!visit(node, place, path)) return;
    for (const key of Array.isArray(node) ? node.keys() : Object.keys(node)) {
      const child = (node as JsonObject)[key];
      if (!isContainer(child)) continue;
      path.push(key);
      enter(child, placeBelow(place, key));
      path.pop();
    }
  }
  enter(root, top);
}

/** Every object of the kind `wanted` in a document, in the order written. `skipped` is not entered. */
export function partsAt(root: JsonObject, wanted: Place, top: Place = "root", skipped?: Place): Located[] {
  const found: Located[] = [];
  walkPlaces(root, top, (node, place, path) => {
    if (place === "data" || place === "other" || place === skipped) return false;
    if (place === wanted && isObject(node)) found.push({ node, path: [...path] });
    return true;
  });
  return found;
}
