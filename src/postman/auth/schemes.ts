import { entriesAt, textAt, type Json, type JsonObject } from "../../json/json.js";
import { placeholder, type Auth } from "../format.js";
import { BASE_URL } from "../servers.js";

/** How a security scheme's credential is sent: as Postman's `auth`, or as a header, query or cookie. */
export type Carrier =
  | { readonly via: "auth"; readonly auth: Auth }
  | { readonly via: "header" | "query" | "cookie"; readonly key: string; readonly value: string };

/** Postman's names for OAuth's flows, best first. */
const GRANT_TYPES = new Map([
  ["authorizationCode", "authorization_code_with_pkce"],
  ["clientCredentials", "client_credentials"],
  ["password", "password_credentials"],
  ["implicit", "implicit"],
]);

export function authOf(type: string, settings: Record<string, string | undefined>): Auth {
  const attributes = Object.entries(settings).flatMap(([key, value]) =>
    value ? [{ key, value, type: "string" as const }] : [],
  );
  return { type, [type]: attributes };
}

export function isBearer(scheme: JsonObject): boolean {
  return scheme.type === "http" && textAt(scheme, "scheme")?.toLowerCase() === "bearer";
}

export function takesToken(scheme: JsonObject): boolean {
  return isBearer(scheme) || ["oauth2", "openIdConnect", "apiKey"].includes(String(scheme.type));
}

/**
 * How Postman sends a security scheme's credential, or undefined if it cannot. `variable` names the variable
 * for the credential, or for one part of it.
 */
export function carrierOf(
  scheme: JsonObject,
  scopes: readonly string[],
  variable: (part?: string) => string,
): Carrier | undefined {
  const secret = (part?: string): string => placeholder(variable(part));
  if (isBearer(scheme)) return { via: "auth", auth: authOf("bearer", { token: secret() }) };
  if (scheme.type === "oauth2" || scheme.type === "openIdConnect") {
    const settings = {
      accessToken: secret(),
      addTokenTo: "header",
      scope: scopes.join(" "),
      ...flowOf(scheme),
    };
    return { via: "auth", auth: authOf("oauth2", settings) };
  }
  const [name, via] = [textAt(scheme, "name"), scheme.in];
  if (scheme.type === "apiKey" && name && (via === "header" || via === "query" || via === "cookie")) {
    return { via, key: name, value: secret() };
  }
  const method = scheme.type === "http" ? textAt(scheme, "scheme") : undefined;
  if (method === undefined) return undefined;
  if (!/^(basic|digest)$/i.test(method))
    return { via: "header", key: "Authorization", value: `${method} ${secret()}` };
  return {
    via: "auth",
    auth: authOf(method.toLowerCase(), { username: secret("username"), password: secret("password") }),
  };
}

/** The grant type and URLs of an OAuth scheme, which Postman's "Get New Access Token" button needs. */
function flowOf(scheme: JsonObject): Record<string, string | undefined> {
  const flows = new Map<string, Json>(entriesAt(scheme, "flows"));
  const [flow = "", grantType] = [...GRANT_TYPES].find(([name]) => flows.has(name)) ?? [];
  const url = (key: string): string | undefined =>
    textAt(flows.get(flow), key)?.replace(/^\/(?!\/)/, `${placeholder(BASE_URL)}/`);
  return { grant_type: grantType, authUrl: url("authorizationUrl"), accessTokenUrl: url("tokenUrl") };
}
