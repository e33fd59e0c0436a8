import { CannotRun } from "../findings/cannot-run.js";
import { nearest } from "../findings/nearest.js";
import { joined } from "../findings/wording.js";
import { entriesAt, listAt, textAt, type JsonObject } from "../json/json.js";
import { valueAt } from "../json/pointer.js";
import type { Direction } from "../schema/direction.js";
import { declaredBy, possiblePartsOf, schemaAt } from "../schema/parts.js";
import { JSON_TYPE } from "../spec/media-types.js";
import { operationsOf, webhooksOf, type Operation } from "../spec/operations.js";
import { parametersOf, type NamedParameter } from "../spec/parameters.js";
import { memberOf, membersOf, type Located } from "../spec/resolve.js";
import { requestLine, ROUTE_PARAMETER, routeShape } from "../spec/routes.js";
import { bodySchemaOf, type BodyChoice } from "./body.js";

/** What payloads are checked against. */
export interface PayloadSchema {
  readonly schema: Located;
  readonly direction?: Direction;
  /** For the rule of a request with no body: the operation's parameters that are not fields of `schema`. */
  readonly parameters?: readonly NamedParameter[];
  /** For the rule of a request that has a body: that body, which may ask for less than the rule does. */
  readonly request?: { readonly line: string; readonly schema: Located; readonly direction: Direction };
}

/** What a dictionary knows of the names in its spec. */
interface DictionaryRules {
  readonly componentNames?: ReadonlyMap<string, string>;
  readonly schemaless?: ReadonlySet<string>;
  /** The rule of each endpoint's request, by its method and its path or name. */
  readonly requestRules?: ReadonlyMap<string, string>;
}

/** The schema that a rule's or component's name, an operation id, a webhook or `POST /path` stands for. */
export function findPayloadSchema(
  root: JsonObject,
  name: string,
  { componentNames = new Map(), schemaless, requestRules }: DictionaryRules,
  choice: BodyChoice = {},
): PayloadSchema {
  const path = ["components", "schemas", componentNames.get(name) ?? name];
  const isSchema = valueAt(root, path) !== undefined;
  const webhooks = webhooksOf(root);
  const operations = [...operationsOf(root), ...webhooks];
  // The direction is reversed for a webhook: the API sends its request, and the client its response.
  const directionOf = (operation: Operation): Direction =>
    webhooks.includes(operation) !== (choice.response === undefined) ? "request" : "response";
  if (choice.response === undefined && choice.mediaType === undefined) {
    const users = operations.filter((each) => requestRules?.get(requestLine(each)) === name);
    const user = users.find(({ node }) => node.operationId === name) ?? users[0];
    const schema = schemaAt({ node: root, path: [] }, ...path);
    if (user && !user.node.requestBody) return withParameters(root, isSchema ? schema : undefined, user);
    if (isSchema) return { schema, request: user && requestOf(root, user, directionOf(user)) };
  }
  const [, method, route] = /^\s*(?:([a-z]+)\s+)?(\/\S*)\s*$/i.exec(name) ?? [];
  const operation =
    operations.find(({ node }) => node.operationId === name) ??
    webhooks.find((each) => each.route === name || requestLine(each) === name) ??
    (route === undefined ? undefined : findOperation(root, method, route));
  if (operation) {
    const rule = requestRules?.get(requestLine(operation));
    return { schema: bodySchemaOf(root, operation, choice, rule), direction: directionOf(operation) };
  }
  if (isSchema) {
    throw new CannotRun(
      `"${name}" is a schema. With --response or --media-type, name an operation: "GET /path".`,
    );
  }
  if (schemaless?.has(name)) {
    throw new CannotRun(
      `"${name}" is a message or a generic, and has no schema of its own. Name a rule that uses it, or an operation: "GET /path" --response 200.`,
    );
  }

  const ids = operations.flatMap(({ node }) => textAt(node, "operationId") ?? []);
  const schemas = entriesAt(root.components, "schemas").map(([key]) => key);
  const meant = nearest(name, new Set([...componentNames.keys(), ...schemas, ...ids]));
  const advice = /\.(?:ya?ml|json)$/i.test(name)
    ? `To check against that file, write --spec ${name}.`
    : 'Name a rule, or an operation in quotes: "POST /path".';
  throw new CannotRun(`No rule or schema is named "${name}". ${meant ? `Did you mean ${meant}?` : advice}`);
}

/**
 * The target for a request with no body: the rule's schema, if it has one, and the operation's other
 * parameters.
 */
function withParameters(root: JsonObject, schema: Located | undefined, operation: Operation): PayloadSchema {
  const parameters = parametersOf(root, operation);
  if (!schema) return { schema: { node: { type: "object" }, path: operation.path }, parameters };
  const fields = new Set(possiblePartsOf(root, [schema]).flatMap(({ node }) => declaredBy(node)));
  return { schema, parameters: parameters.filter(({ name }) => !fields.has(name)) };
}

function requestOf(root: JsonObject, operation: Operation, direction: Direction): PayloadSchema["request"] {
  const media = membersOf(root, memberOf(root, operation, "requestBody"), "content").get(JSON_TYPE);
  return media && { line: requestLine(operation), schema: schemaAt(media, "schema"), direction };
}

/** Whether a path is this route, with or without values for its parameters. */
function fits(route: string, path: string): boolean {
  const literals = routeShape(route)
    .split("{}")
    .map((text) => text.replace(/[^\w/]/g, "\\$&"));
  return new RegExp(`^${literals.join("[^/]+")}$`).test(path);
}

function findOperation(root: JsonObject, method: string | undefined, written: string): Operation {
  const operations = operationsOf(root);
  const typed = written.replace(/\?.*/, "");
  const path =
    [typed, ...withoutBasePaths(root, typed)].find((each) =>
      operations.some(({ route }) => fits(route, each)),
    ) ?? typed;
  const fixedLength = ({ route }: Operation): number =>
    route === path ? Infinity : route.replace(ROUTE_PARAMETER, "").length;
  const atPath = operations
    .filter(({ route }) => fits(route, path))
    .sort((a, b) => fixedLength(b) - fixedLength(a) || 0);
  const found = atPath.find((operation) => operation.method === method?.toLowerCase());
  if (found) return found;
  const asked = method ? `${method.toUpperCase()} ${path}` : path;
  const meant =
    atPath.length > 0 ? atPath.map(requestLine) : (nearest(asked, operations.map(requestLine)) ?? []);
  const options = joined(
    [meant].flat().map((line) => `"${line}"`),
    "or",
  );
  const known = joined(operations.map(requestLine), "and") || "none";
  throw new CannotRun(
    `No operation is "${asked}". ${options ? `Did you mean ${options}?` : `The spec has ${known}.`}`,
  );
}

/** The path without each server's own prefix, such as `/v1`, which a path copied from a request has. */
function withoutBasePaths(root: JsonObject, path: string): string[] {
  return listAt(root, "servers").flatMap((server) => {
    const base = (textAt(server, "url") ?? "").replace(/^[^/]*\/\/[^/]*|\/+$/g, "");
    return path.startsWith(`${base}/`) ? path.slice(base.length) : [];
  });
}
