// Changes a copy of the spec so that Redoc shows all that it can, and loads nothing.
import { getOwn, isContainer, isObject, textAt, type Json, type JsonObject } from "../../json/json.js";
import { jsonContentOf } from "../../schema/parts.js";
import { operationsOf, webhooksOf } from "../../spec/operations.js";
import { partsAt, placeBelow, type Place } from "../../spec/places.js";
import { dereference } from "../../spec/resolve.js";
import { requestLine } from "../../spec/routes.js";
import { isVersion32 } from "../../spec/version.js";

/** The keys whose values Redoc turns into links without checking them. */
const ADDRESS_KEYS = new Set(["url", "href", "termsOfService", "authorizationUrl", "openIdConnectUrl"]);

function isScript(address: string): boolean {
  return URL.canParse(address) && ["javascript:", "vbscript:", "data:"].includes(new URL(address).protocol);
}

function dropScriptAddresses(node: Json | undefined, place: Place): void {
  if (!isContainer(node) || place === "data") return;
  for (const [key, child] of Object.entries(node)) {
    if (typeof child === "string" && ADDRESS_KEYS.has(key) && isScript(child)) Reflect.set(node, key, "");
    else dropScriptAddresses(child, placeBelow(place, Array.isArray(node) ? Number(key) : key));
  }
}

function dropRequests(root: JsonObject): string[] {
  const { info } = root;
  const logo = getOwn(info, "x-logo");
  const image = textAt(logo, "url");
  dropScriptAddresses(root, "root");
  if (isObject(logo) && image?.startsWith("data:image/")) logo.url = image;
  else if (isObject(info)) delete info["x-logo"];

  for (const { node } of partsAt(root, "example")) {
    const address = textAt(node, "externalValue");
    if (address === undefined) continue;
    node.description = `${textAt(node, "description") ?? ""}\n\nThis example is at ${address}`.trimStart();
    delete node.externalValue;
  }
  const isLeftOut = image !== undefined && !image.startsWith("data:image/");
  return isLeftOut
    ? [
        "The reference leaves out `x-logo`, since a page loads nothing. Name an image file there, or in `docs.logo`.",
      ]
    : [];
}

/**
 * Rewrites what 3.2 adds in 3.1's way, since Redoc knows only that. Returns a sentence for each part left
 * out.
 *   { itemSchema: X }  gets  schema: { type: array, items: X }
 */
function asOpenApi31(root: JsonObject): string[] {
  root.openapi = "3.1.0";
  for (const { node, path } of partsAt(root, "media")) {
    Object.assign(node, dereference(root, node, path)?.node);
    delete node.$ref;
    if (node.itemSchema !== undefined) node.schema ??= { type: "array", items: node.itemSchema };
  }
  for (const { node } of partsAt(root, "example")) {
    const value = "dataValue" in node ? node.dataValue : node.serializedValue;
    if (value !== undefined) node.value = value;
  }
  const operations = [...operationsOf(root), ...webhooksOf(root)]
    .filter(({ path }) => path.at(-2) === "additionalOperations")
    .map(
      (operation) => `The reference leaves out ${requestLine(operation)}: Redoc does not know the method.`,
    );
  const parameters = partsAt(root, "parameter")
    .filter(({ node }) => node.in === "querystring")
    .map(
      ({ node }) =>
        `The reference leaves out the parameter ${textAt(node, "name")}: Redoc does not know \`querystring\`.`,
    );
  return [...operations, ...parameters];
}

/**
 * Lets Redoc show the fields of a string that holds JSON, such as an event's `data`.
 *   { type: string, contentMediaType: application/json, contentSchema: X }  becomes  { allOf: [X] }
 */
function showJsonContent(root: JsonObject): void {
  for (const schema of partsAt(root, "schema")) {
    const { node } = schema;
    if (!isObject(node.contentSchema) || !jsonContentOf(schema)) continue;
    node.allOf = [node.contentSchema];
    node.description =
      `${textAt(node, "description") ?? ""}\n\nSent as a string that holds this JSON.`.trimStart();
    for (const keyword of ["type", "contentMediaType", "contentSchema"])
      Reflect.deleteProperty(node, keyword);
  }
}

/** Changes a spec for Redoc, and returns a sentence for each part that Redoc still cannot show. */
export function adaptToRedoc(root: JsonObject): string[] {
  showJsonContent(root);
  return [...dropRequests(root), ...(isVersion32(root) ? asOpenApi31(root) : [])];
}
