import {
  child,
  children,
  follow,
  nameOf,
  operations,
  parametersOf,
  webhooks,
  whole,
  wordsOf,
} from "./document.js";
import { isField, namedSchemas, schemaTest, stringTest, subschemas } from "./schemas.js";

/** Finds the inline schemas: those under a `schema` or `itemSchema` key, outside examples and extensions. */
function inlineSchemas(part, found = []) {
  const holdsNames = /^(headers|parameters|responses|webhooks|x-webhooks)$/.test(nameOf(part));
  for (const key in part.node) {
    if (typeof part.node[key] !== "object") continue;
    if (!holdsNames && /^(examples?|schemas|definitions|x-(?!webhooks$).*)$/.test(key)) continue;
    const inner = child(part, key);
    if (inner && (key === "schema" || key === "itemSchema") && !holdsNames) found.push(inner);
    else if (inner) inlineSchemas(inner, found);
  }
  return found;
}

export function* timestampFormat(root) {
  const isString = stringTest(root);
  const isDateTime = schemaTest(root, ({ format }) => format === "date-time", true);
  const pending = inlineSchemas(whole(root), namedSchemas(root));
  for (const schema of pending) {
    if (isField(schema) && /.(_at|At)$/.test(nameOf(schema)) && isString(schema) && !isDateTime(schema)) {
      yield {
        message: `\`${nameOf(schema)}\` is named like a timestamp, but is no date-time.`,
        path: schema.path,
      };
    }
    for (const each of subschemas(schema)) pending.push(each);
  }
}

export function* webhookSigned(root) {
  const maySign = (parameter) =>
    !parameter ||
    (parameter.node.in === "header" && /signature|hmac|\bsig\b/.test(wordsOf(parameter.node.name)));
  for (const webhook of webhooks(root)) {
    if (!parametersOf(root, webhook).some(maySign)) {
      yield { message: `The webhook \`${webhook.route}\` has no signature header.`, path: webhook.path };
    }
  }
}

export function* rateLimitRetryAfter(root) {
  for (const operation of operations(root)) {
    const response = follow(root, child(operation, "responses", "429"));
    if (response && !children(response, "headers").some((header) => /^retry-after$/i.test(nameOf(header)))) {
      yield { message: "This 429 response has no Retry-After header.", path: response.path };
    }
  }
}
