import { namesScheme, operations, securitySchemes } from "./document.js";

function operationsToSecure(root) {
  return securitySchemes(root).length > 0 ? operations(root) : [];
}

export function* operationSecured(root) {
  for (const { node, path, label } of operationsToSecure(root)) {
    if (!Array.isArray(node.security ?? root.security)) {
      yield { message: `${label} has no security, though the spec has security schemes.`, path };
    }
  }
}

export function* operation4xx(root) {
  for (const { node, path, label } of operationsToSecure(root)) {
    const has4xx = Object.keys(node.responses ?? {}).some((status) => /^4(\d\d|XX)$/i.test(status));
    if (!has4xx && namesScheme(node.security ?? root.security)) {
      yield { message: `${label} is secured, and has no 4xx response.`, path: [...path, "responses"] };
    }
  }
}
