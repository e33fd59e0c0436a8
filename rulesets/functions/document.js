// Helpers that read a spec which may be malformed anywhere. A "part" is an object with its path.
const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

function isContainer(value) {
  return typeof value === "object" && value !== null;
}

/** The object or array that `keys` lead to from `part`, with its path. Undefined if there is none. */
export function child(part, ...keys) {
  let node = part?.node;
  for (const key of keys) node = isContainer(node) && Object.hasOwn(node, key) ? node[key] : undefined;
  return isContainer(node) ? { node, path: [...part.path, ...keys] } : undefined;
}

/** The objects and arrays in the map or list that `keys` lead to, each with its path. */
export function children(part, ...keys) {
  const parent = child(part, ...keys);
  const found = [];
  for (const key in parent?.node) {
    const node = parent.node[key];
    if (isContainer(node)) found.push({ node, path: [...parent.path, key] });
  }
  return found;
}

export function whole(root) {
  return { node: root, path: [] };
}

export function nameOf(part) {
  return part.path.at(-1);
}

/** The target of a local `$ref`, with its path. Undefined if the `$ref` names a file or nothing. */
export function targetOf(root, { $ref }) {
  if (typeof $ref !== "string" || !$ref.startsWith("#/")) return undefined;
  if (!/[%~]/.test($ref)) return child(whole(root), ...$ref.slice(2).split("/"));
  const keys = decode($ref).split("/").slice(1);
  return child(whole(root), ...keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~")));
}

function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Follows `$ref`s to the object at their end. Undefined if they dangle, loop or leave the file. */
export function follow(root, part) {
  const seen = new Set();
  while (typeof part?.node.$ref === "string") {
    if (seen.has(part.node)) return undefined;
    seen.add(part.node);
    part = targetOf(root, part.node);
  }
  return part;
}

/** The operations under `paths` or another section, with their `route`, `method`, `label` and `pathItem`. */
export function operations(root, section = "paths") {
  return children(whole(root), section).flatMap((item) => {
    const route = nameOf(item);
    if (section === "paths" && route.startsWith("x-")) return [];
    const pathItem = follow(root, item);
    const keyed = METHODS.flatMap((method) => child(pathItem, method) ?? []);
    return [...keyed, ...children(pathItem, "additionalOperations")].map((operation) => {
      const method = nameOf(operation).toLowerCase();
      return { ...operation, route, method, pathItem, label: `${method.toUpperCase()} ${route}` };
    });
  });
}

export function webhooks(root) {
  return [...operations(root, "webhooks"), ...operations(root, "x-webhooks")];
}

/** An operation's parameters and its path's; `undefined` for one that cannot be followed. */
export function parametersOf(root, operation) {
  const listed = [...children(operation.pathItem, "parameters"), ...children(operation, "parameters")];
  return listed.map((parameter) => follow(root, parameter));
}

export function securitySchemes(root) {
  const document = whole(root);
  return [
    ...children(document, "components", "securitySchemes"),
    ...children(document, "securityDefinitions"),
  ];
}

/** Whether a `security` list names any scheme. */
export function namesScheme(security) {
  return Array.isArray(security) && security.some((choice) => Object.keys(choice ?? {}).length > 0);
}

/** A name's words: `clientSecret`, `client_secret` and `Client-Secret` all give `client secret`. */
export function wordsOf(name) {
  return String(name)
    .replace(/([a-z0-9])([A-Z])/g, "$1 $2")
    .replace(/[^a-z0-9]+/gi, " ")
    .trim()
    .toLowerCase();
}
