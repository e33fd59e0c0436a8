import { CannotRun } from "../findings/cannot-run.js";
import { nearest } from "../findings/nearest.js";
import { joined } from "../findings/wording.js";
import { getOwn, isObject, type JsonObject } from "../json/json.js";
import { valueAt } from "../json/pointer.js";
import { schemaAt } from "../schema/parts.js";
import { operationsOf, type Operation } from "../spec/operations.js";
import { memberOf, type Located } from "../spec/resolve.js";
import { requestLine, ROUTE_PARAMETER, routeShape } from "../spec/routes.js";

/** What payloads are checked against. */
export interface PayloadSchema {
  readonly schema: Located;
  readonly direction?: "request";
}

/** The schema that a rule's name, a component's name or `POST /path` stands for. */
export function findPayloadSchema(
  root: JsonObject,
  name: string,
  componentNames: ReadonlyMap<string, string>,
): PayloadSchema {
  const path = ["components", "schemas", componentNames.get(name) ?? name];
  if (valueAt(root, path) !== undefined) return { schema: schemaAt({ node: root, path: [] }, ...path) };
  const [, method, route] = /^\s*(?:([a-z]+)\s+)?(\/\S*)\s*$/i.exec(name) ?? [];
  if (route !== undefined)
    return { schema: bodyOf(root, findOperation(root, method, route)), direction: "request" };

  const names = new Set([...componentNames.keys(), ...Object.keys(valueAt(root, path.slice(0, 2)) ?? {})]);
  const meant = nearest(name, names);
  const help = meant ? `Did you mean ${meant}?` : 'Name a rule, or an operation in quotes: "POST /path".';
  throw new CannotRun(`No rule or schema is named "${name}". ${help}`);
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
  const path = written.replace(/\?.*/, "");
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

function bodyOf(root: JsonObject, operation: Operation): Located {
  const body = memberOf(root, operation, "requestBody");
  const content = getOwn(body?.node, "content");
  const types = isObject(content) ? Object.keys(content) : [];
  const type = types.find((each) => /\bjson\b/i.test(each)) ?? types[0];
  if (body && type) return schemaAt(body, "content", type, "schema");
  throw new CannotRun(
    `${requestLine(operation)} takes no body. To check its parameters as JSON, name its rule.`,
  );
}
