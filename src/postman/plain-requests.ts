// Each operation's usual request with no Postman variable left in it, for the reference's code samples.
import { getOwn, isObject, listAt, textAt } from "../json/json.js";
import { uniqueNamer, wordsOf } from "../json/names.js";
import type { Spec } from "../json/origins.js";
import { operationsOf, type Operation } from "../spec/operations.js";
import { Security } from "./auth/security.js";
import { formText } from "./body.js";
import { ExportContext } from "./context.js";
import { placeholder, PLACEHOLDER, type Auth, type Pair, type Request, type RequestBody } from "./format.js";
import { blueprintOf, requestOf, type Blueprint, type Filling } from "./request.js";
import { isRedirect, successesOf } from "./responses.js";
import { BASE_URL, Servers } from "./servers.js";

export type PlainBody =
  | { readonly kind: "json" | "text"; readonly text: string }
  | { readonly kind: "file" }
  /** A part without `text` is a file. */
  | { readonly kind: "parts"; readonly parts: readonly { name: string; text?: string; type?: string }[] };

export interface PlainRequest {
  readonly operation: Operation;
  readonly method: string;
  readonly url: string;
  readonly headers: readonly (readonly [name: string, value: string])[];
  readonly basicAuth?: { readonly username: string; readonly password: string };
  readonly body?: PlainBody;
  /** Whether a redirect is among the answers that the spec declares. */
  readonly redirects: boolean;
}

/** The usual request of each operation, with placeholders such as `YOUR_TOKEN` for credentials. */
export function plainRequests(spec: Spec): PlainRequest[] {
  const context = new ExportContext(spec);
  const operations = operationsOf(spec.root);
  const uniqueName = uniqueNamer([BASE_URL], "_");
  const security = new Security(context, operations, uniqueName);
  const servers = new Servers(spec.root, uniqueName);
  const credentials = new Set([...security.variables, ...(security.tokens?.variables ?? [])]);
  const withPlaceholders = (text: string): string =>
    text.replace(PLACEHOLDER, (written, name: string) =>
      credentials.has(name) ? placeholderFor(name) : written,
    );
  const values = new Map(servers.variables.map(({ key, value }) => [key, value]));
  const urlIn = (variable: string): string =>
    (servers.variables.find(({ key }) => key === variable)?.value ?? "").replace(
      PLACEHOLDER,
      (written, name: string) => values.get(name) ?? written,
    );

  return operations.map((operation) => {
    const blueprint = blueprintOf(context, operation, security, servers);
    const { server, responses } = blueprint;
    const request = requestOf(context, blueprint, fillingOf(blueprint, security), { ofBody: new Map() });
    const auth = partsOfAuth(request.auth ?? security.collectionAuth);
    const query = [...(request.url.query ?? []), ...(auth.query ?? [])].filter(({ disabled }) => !disabled);
    const search = query.map(({ key, value }) => `${key}=${withPlaceholders(value)}`).join("&");
    return {
      operation,
      method: request.method,
      url: `${urlIn(server)}/${pathOf(request)}${search && `?${search}`}`,
      headers: [...(auth.header ?? []), ...request.header]
        .filter(({ disabled }) => !disabled)
        .map(({ key, value }) => [key, withPlaceholders(value)]),
      basicAuth: auth.basicAuth,
      body: request.body && plainBody(request.body),
      redirects: isRedirect(successesOf(responses)),
    };
  });
}

function fillingOf({ operation, usual }: Blueprint, { tokens }: Security): Filling {
  const { parameters, body } = usual;
  if (!isObject(body?.value)) return usual;
  // An empty body on a GET is dropped: some specs give every GET an empty form, which no client sends.
  if (operation.method === "get" && Object.keys(body.value).length === 0) return { parameters };
  const credentials = (tokens?.credentialFields(operation, body.value) ?? []).map(
    (name) => [name, placeholderFor(name)] as const,
  );
  return { parameters, body: { ...body, value: { ...body.value, ...Object.fromEntries(credentials) } } };
}

function placeholderFor(variable: string): string {
  return ["your", ...wordsOf(variable)].join("_").toUpperCase().replace(/\W/g, "");
}

function pathOf({ url }: Request): string {
  const values = new Map(url.variable?.map(({ key, value }) => [key, value]));
  return url.path
    .map((segment) => segment.replace(/^:([^.]*)/, (written, key: string) => values.get(key) ?? written))
    .join("/");
}

function partsOfAuth(
  auth: Auth | undefined,
): { header?: Pair[]; query?: Pair[] } & Pick<PlainRequest, "basicAuth"> {
  const setting = (key: string): string =>
    textAt(
      listAt(auth, auth?.type ?? "").find((each) => getOwn(each, "key") === key),
      "value",
    ) ?? "";
  const authorization = (value: string): { header: Pair[] } => ({
    header: [{ key: "Authorization", value }],
  });
  switch (auth?.type) {
    case "bearer":
    case "oauth2":
      return authorization(
        `Bearer ${setting("token") === placeholder("long_token") ? "YOUR_LONG_TOKEN" : "YOUR_TOKEN"}`,
      );
    case "basic":
      return { basicAuth: { username: "YOUR_USERNAME", password: "YOUR_PASSWORD" } };
    case "digest":
      return authorization("Digest YOUR_CREDENTIALS");
    case "apikey":
      return { [setting("in")]: [{ key: setting("key"), value: setting("value") }] };
    default:
      return {};
  }
}

function plainBody(body: RequestBody): PlainBody {
  switch (body.mode) {
    case "raw":
      return { kind: body.options.raw.language === "json" ? "json" : "text", text: body.raw };
    case "urlencoded":
      return { kind: "text", text: formText(body.urlencoded.map(({ key, value }) => [key, value])) };
    case "formdata": {
      const parts = body.formdata.map(({ key, type, value, contentType }) => ({
        name: key,
        text: type === "text" ? value : undefined,
        type: contentType,
      }));
      return { kind: "parts", parts };
    }
    case "file":
      return { kind: "file" };
  }
}
