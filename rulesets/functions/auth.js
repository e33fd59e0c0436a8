import { nameOf, namesScheme, operations } from "./document.js";
import { namedSchemas, schemaTest } from "./schemas.js";

const TOKEN_FIELDS = ["token_type", "access_token", "expires_in"];

export function* authCreated201(root) {
  for (const { node, path, route, method, label } of operations(root)) {
    const issuesToken = method === "post" && /^\/auth\/tokens\/(short|long)$/.test(route);
    if (issuesToken && node.responses?.["201"] === undefined) {
      yield { message: `${label} issues a token, and has no 201 response.`, path: [...path, "responses"] };
    }
  }
}

export function* authRequiresSecurity(root) {
  for (const { node, path, route, label } of operations(root)) {
    if (route.startsWith("/auth/") && !namesScheme(node.security)) {
      yield { message: `${label} names no security of its own.`, path: [...path, "security"] };
    }
  }
}

export function* tokenResponseShape(root) {
  const tests = TOKEN_FIELDS.map((field) =>
    schemaTest(root, ({ required }) => Array.isArray(required) && required.includes(field), true),
  );
  for (const schema of namedSchemas(root).filter((each) => nameOf(each).endsWith("TokenResponse"))) {
    const missing = TOKEN_FIELDS.filter((_, index) => !tests[index](schema));
    if (missing.length > 0) {
      yield { message: `\`${nameOf(schema)}\` does not require ${missing.join(", ")}.`, path: schema.path };
    }
  }
}
