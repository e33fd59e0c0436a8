// Converts Swagger's parameters and responses to OpenAPI's parameters, bodies and responses.
import { entriesAt, getOwn, setOwn, textAt, textsAt, type JsonObject } from "../../json/json.js";
import { formKindOf, JSON_TYPE } from "../../spec/media-types.js";
import type { Located } from "../../spec/resolve.js";
import { withoutKeys } from "../schemas/merge.js";
import { Conversion } from "./conversion.js";
import { convertSchema, schemaOfValues } from "./schemas.js";

const [MULTIPART, URL_ENCODED] = ["multipart/form-data", "application/x-www-form-urlencoded"];
const QUERY_STYLES = new Map([
  ["csv", "form"],
  ["ssv", "spaceDelimited"],
  ["pipes", "pipeDelimited"],
]);

/**
 * Converts an array's `collectionFormat`. `place` is a parameter's `in`, or the media type of its form.
 *   collectionFormat: pipes  becomes  { style: pipeDelimited, explode: false }  (in a query)
 */
function listStyle(conversion: Conversion, { node, path }: Located, place: string): JsonObject {
  const format = textAt(node, "collectionFormat") ?? "csv";
  const isInQuery = place === "query" || place === URL_ENCODED;
  const isUsual =
    format === (isInQuery || place === MULTIPART ? "multi" : "csv") || textAt(node.items, "type") === "file";
  if (node.type !== "array" || isUsual) return {};
  const style = isInQuery ? QUERY_STYLES.get(format) : undefined;
  if (style) return { style, explode: false };
  conversion.remark(
    [...path, "collectionFormat"],
    `OpenAPI 3.0 cannot write the list \`${String(node.name ?? path.at(-1))}\` as \`${format}\` in ${place}, so clients will write it in their usual way.`,
    "It is kept as `x-collectionFormat`. If the server takes nothing else, make the parameter a string, and describe it.",
  );
  return { "x-collectionFormat": format };
}

/**
 * Converts a parameter, or a response header, which is one without `name` and `in`.
 *   { name: n, in: query, type: integer }  becomes  { name: n, in: query, schema: { type: integer } }
 */
export function convertParameter(conversion: Conversion, parameter: Located): JsonObject {
  const own = withoutKeys(parameter.node, (key) => key === "x-nullable");
  return {
    ...conversion.keptOf(
      own,
      "name",
      "in",
      "description",
      "required",
      ...(own.in === "query" ? ["allowEmptyValue"] : []),
    ),
    ...listStyle(conversion, parameter, textAt(own, "in") ?? "header"),
    schema: schemaOfValues(conversion, parameter),
  };
}

/** The media types under `consumes` or `produces` (`key`): the operation's own, or else the document's. */
export function mediaTypes(conversion: Conversion, key: string, operation: JsonObject = {}): string[] {
  return textsAt(key in operation ? operation : conversion.swagger, key);
}

function contentOf(
  conversion: Conversion,
  { node, path }: Located,
  key: string,
  types: readonly string[],
): JsonObject {
  if (types.length === 0)
    conversion.remark(
      path,
      `With no \`${key}\`, bodies are taken to be JSON, or bytes if they are files.`,
      'If one is not, give its media type: `body "text/csv": x`.',
    );
  const guess = textAt(node.schema, "type") === "file" ? "application/octet-stream" : JSON_TYPE;
  return Object.fromEntries(
    (types.length > 0 ? types : [guess]).map((type) => [
      type,
      { schema: convertSchema(conversion, node.schema, [...path, "schema"]) },
    ]),
  );
}

export function convertBody(conversion: Conversion, body: Located, consumes: readonly string[]): JsonObject {
  return {
    ...conversion.keptOf(body.node, "description", "required"),
    content: contentOf(conversion, body, "consumes", consumes),
  };
}

/**
 * Converts `formData` parameters to one request body.
 *   { name: a, in: formData, type: string }  becomes  the property `a: { type: string }` of the form's schema
 */
export function convertForm(
  conversion: Conversion,
  fields: readonly Located[],
  consumes: readonly string[],
): JsonObject {
  const required = fields.filter(({ node }) => node.required === true).map(({ node }) => String(node.name));
  const media = (type: string): JsonObject => {
    const place = formKindOf(type) === "multipart" ? MULTIPART : URL_ENCODED;
    const parts = fields.map((field) => {
      const { style, explode, ...kept } = listStyle(conversion, field, place);
      const notes = withoutKeys(conversion.keptOf(field.node, "description"), (key) => key === "x-nullable");
      return {
        name: String(field.node.name),
        schema: { ...notes, ...(schemaOfValues(conversion, field) as JsonObject), ...kept },
        style,
        explode,
      };
    });
    const styled = parts.flatMap(({ name, style, explode = false }) =>
      style ? [[name, { style, explode }] as const] : [],
    );
    return {
      schema: {
        type: "object",
        properties: Object.fromEntries(parts.map(({ name, schema }) => [name, schema])),
        ...(required.length > 0 && { required }),
      },
      ...(styled.length > 0 && { encoding: Object.fromEntries(styled) }),
    };
  };
  const stated = consumes.filter(formKindOf);
  const guess = fields.some(({ node }) => [node, node.items].some((part) => textAt(part, "type") === "file"))
    ? MULTIPART
    : URL_ENCODED;
  if (stated.length === 0)
    conversion.remark(
      fields[0]?.path ?? [],
      `\`consumes\` names no form, so such a form is taken to be \`${guess}\`.`,
      "If it is not, change the media type of its `body`.",
    );
  return {
    ...(required.length > 0 && { required: true }),
    content: Object.fromEntries((stated.length > 0 ? stated : [guess]).map((type) => [type, media(type)])),
  };
}

export function convertResponse(
  conversion: Conversion,
  response: Located,
  produces: readonly string[],
): JsonObject {
  const { node, path } = response;
  const content = "schema" in node ? contentOf(conversion, response, "produces", produces) : {};
  for (const [type, example] of entriesAt(node, "examples")) {
    const media =
      getOwn(content, type) ??
      ("schema" in node ? contentOf(conversion, response, "produces", [type])[type] : {});
    setOwn(content, type, { ...(media as JsonObject), example: structuredClone(example) });
  }
  const headers = entriesAt(node, "headers").map(
    ([name, header]) =>
      [name, convertParameter(conversion, conversion.follow(header, [...path, "headers", name]))] as const,
  );
  return {
    description: "",
    ...conversion.keptOf(node, "description"),
    ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
    ...(Object.keys(content).length > 0 && { content }),
  };
}
