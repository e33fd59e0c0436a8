import {
  child,
  children,
  follow,
  nameOf,
  operations,
  parametersOf,
  securitySchemes,
  targetOf,
  webhooks,
  wordsOf,
} from "./document.js";
import { isField, schemaTest, stringTest, subschemas } from "./schemas.js";

const SECRET = /\b(password|passwd|passphrase|client ?secret)$/;
const KEY = /^key$|\b(api|access|app|auth|client|license|private|secret|subscription) ?key$|\b(secret|jwt)$/;
const TOKEN = /token$/;
/** Words in the names of tokens that are no secrets, such as paging cursors and idempotency keys. */
const HARMLESS = /page|paging|pagination|cursor|next|prev|continu|resum|sync|delta|skip|start|scroll|idempot/;
const NOT_TEXT = ["boolean", "integer", "number"];

function responseSchemas(root, operation) {
  return children(operation, "responses")
    .map((response) => follow(root, response))
    .flatMap((response) => [response, ...children(response, "content")])
    .flatMap((holder) => child(holder, "schema") ?? []);
}

export function* secretWriteOnly(root) {
  const isString = stringTest(root);
  const isWriteOnly = schemaTest(root, ({ writeOnly }) => writeOnly === true, false);
  const isPassword = schemaTest(root, ({ format }) => format === "password", false);
  const reads = operations(root).filter(({ method }) => method === "get");
  const pending = reads.flatMap((operation) => responseSchemas(root, operation));
  const seen = new Set();
  for (const schema of pending) {
    if (!schema || seen.has(schema.node) || isWriteOnly(schema)) continue;
    seen.add(schema.node);
    if (isField(schema) && isString(schema) && (SECRET.test(wordsOf(nameOf(schema))) || isPassword(schema))) {
      yield { message: `\`${nameOf(schema)}\` can be read in the response of a GET.`, path: schema.path };
    }
    pending.push(targetOf(root, schema.node));
    for (const each of subschemas(schema)) pending.push(each);
  }
}

function isCredential(name) {
  const words = wordsOf(name);
  return SECRET.test(words) || KEY.test(words) || (TOKEN.test(words) && !HARMLESS.test(words));
}

export function* noCredentialsInQuery(root) {
  const isNotText = schemaTest(root, ({ type }) => NOT_TEXT.includes(type), false);
  const parameters = [...operations(root), ...webhooks(root)].flatMap((each) => parametersOf(root, each));
  for (const parameter of parameters) {
    if (parameter?.node.in !== "query" || !isCredential(parameter.node.name)) continue;
    if (isNotText(child(parameter, "schema") ?? parameter)) continue;
    yield { message: `\`${parameter.node.name}\` puts a credential in the URL.`, path: parameter.path };
  }
  for (const scheme of securitySchemes(root)) {
    if (scheme.node.type === "apiKey" && scheme.node.in === "query") {
      yield { message: `\`${nameOf(scheme)}\` puts its key in the URL.`, path: [...scheme.path, "in"] };
    }
  }
}
