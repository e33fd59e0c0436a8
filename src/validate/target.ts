import { CannotRun } from "../findings/cannot-run.js";
import { nearest } from "../findings/nearest.js";
import { joined } from "../findings/wording.js";
import { entriesAt, listAt, textAt, type JsonObject } from "../json/json.js";
import { valueAt } from "../json/pointer.js";
import type { Direction } from "../schema/direction.js";
import { schemaAt } from "../schema/parts.js";
import { operationsOf, webhooksOf, type Operation } from "../spec/operations.js";
import type { Located } from "../spec/resolve.js";
import { requestLine, ROUTE_PARAMETER, routeShape } from "../spec/routes.js";
import { bodySchemaOf, type BodyChoice } from "./body.js";

/** What payloads are checked against. */
export interface PayloadSchema {
  readonly schema: Located;
  readonly direction?: Direction;
}

/** What a dictionary knows of the names in its spec. */
interface DictionaryRules {
  readonly componentNames?: ReadonlyMap<string, string>;
  readonly schemaless?: ReadonlySet<string>;
}

/** The schema that a rule's name, a component's name, an operation id, a webhook or `POST /path` stands for. */
export function findPayloadSchema(
  root: JsonObject,
  name: string,
  { componentNames = new Map(), schemaless }: DictionaryRules,
  choice: BodyChoice = {},
): PayloadSchema {
  const path = ["components", "schemas", componentNames.get(name) ?? name];
  const isSchema = valueAt(root, path) !== undefined;
  if (isSchema && choice.response === undefined && choice.mediaType === undefined) {
    return { schema: schemaAt({ node: root, path: [] }, ...path) };
  }
  const webhooks = webhooksOf(root);
  const operations = [...operationsOf(root), ...webhooks];
  const [, method, route] = /^\s*(?:([a-z]+)\s+)?(\/\S*)\s*$/i.exec(name) ?? [];
  const operation =
    operations.find(({ node }) => node.operationId === name) ??
    webhooks.find((each) => each.route === name || requestLine(each) === name) ??
    (route === undefined ? undefined : findOperation(root, method, route));
  if (operation) {
    // A webhook's request is sent by the API, and its response by the client.
    const isFromClient = webhooks.includes(operation) !== (choice.response === undefined);
    return {
      schema: bodySchemaOf(root, operation, choice),
      direction: isFromClient ? "request" : "response",
    };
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

/** A path copied from a request starts with its server's own path, such as `/v1`. */
function withoutBasePaths(root: JsonObject, path: string): string[] {
  return listAt(root, "servers").flatMap((server) => {
    const base = (textAt(server, "url") ?? "").replace(/^[^/]*\/\/[^/]*|\/+$/g, "");
    return path.startsWith(`${base}/`) ? path.slice(base.length) : [];
  });
}
