/**
 * Postman scripts that fetch and refresh the tokens of `builtin:auth.tokens`. The only text from the spec in
 * them is cleaned variable names.
 */

import type { Json } from "../../json/json.js";
import { variablesIn } from "../format.js";
import { variableName } from "../ids.js";
import { block } from "../scripts.js";

const READ = `// The first value that is not empty: an empty one in a narrow scope would hide the rest.
const read = (name) =>
  [pm.variables, pm.environment, pm.collectionVariables, pm.globals]
    .map((scope) => scope.get(name))
    .find((value) => value !== undefined && value !== null && value !== "");`;

const STORE = `// Makes the request see this value, whichever scope hides it.
const reveal = (name, value) => {
  if (value !== undefined && pm.variables.get(name) !== value) pm.variables.set(name, value);
};
// Tokens belong to the environment if there is one, so that they never reach another's server.
const store = (name, value) => {
  const hasEnvironment = pm.environment.name || Object.keys(pm.environment.toObject()).length > 0;
  (hasEnvironment ? pm.environment : pm.collectionVariables).set(name, value);
  reveal(name, value);
};`;

const GRANT = `const grantIn = (response) => {
  try {
    const grant = response.code >= 200 && response.code < 300 && response.json();
    return typeof grant.access_token === "string" && grant.access_token !== "" ? grant : undefined;
  } catch (notJson) {
    return undefined;
  }
};`;

/**
 * The script that fetches a short token when a request needs one. `server` and `aliases` are names of
 * variables; an alias holds `{{short_token}}` unless someone has set it.
 */
export function refreshScript(server: string, aliases: readonly string[]): string {
  return block(
    READ,
    STORE,
    GRANT,
    `// expires_in holds whatever the two clocks say; expires_at does not.
const keepShortToken = (grant) => {
  const seconds = Number(grant.expires_in) > 0 ? Number(grant.expires_in) : 0;
  const margin = Math.min(60, seconds / 2);
  store("short_token", grant.access_token);
  store("token_expires_at", String(Math.floor(Date.now() + (seconds - margin) * 1000)));
};

// A list, a JSON array as text, or names between spaces or commas.
const scopes = () => String(read("scopes") || "").split(/[\\s,"'[\\]]+/).filter(Boolean);

// Fails the run, and keeps the request from going out without a token.
const giveUp = (reason) => {
  pm.test("A short token is at hand", () => pm.expect.fail(reason));
  if (pm.execution && pm.execution.skipRequest) pm.execution.skipRequest();
};

const refresh = () => {
  const resolved = (name) => pm.variables.replaceIn(String(read(name) || "")).trim();
  const request = {
    method: "POST",
    url: resolved(${JSON.stringify(server)}).replace(/\\/+$/, "") + "/auth/tokens/short",
    header: {
      Authorization: "Bearer " + resolved("long_token"),
      "Content-Type": "application/json",
      Accept: "application/json",
    },
    body: { mode: "raw", raw: JSON.stringify(scopes().length > 0 ? { scopes: scopes() } : {}) },
  };
  pm.sendRequest(request, (error, response) => {
    const grant = !error && grantIn(response);
    if (grant) return keepShortToken(grant);
    const outcome = error ? "failed: " + (error.message || error.code) : "answered " + response.code + " and no token";
    giveUp("POST /auth/tokens/short " + outcome + ". The next request will try again.");
  });
};

const tokenNames = ${JSON.stringify(["short_token", ...aliases])};
for (const name of [${JSON.stringify(server)}, "client_id", "long_token", ...tokenNames]) reveal(name, read(name));
// A script is not shown the auth that a request inherits.
const collectionSends = [];
const inBraces = (name) => "{" + "{" + name + "}}";
const isSent = (name) =>
  JSON.stringify([pm.request.auth, pm.request.headers]).includes(inBraces(name)) ||
  (collectionSends.includes(name) && (!pm.request.auth || pm.request.auth.type === "inherit"));
const needsToken = tokenNames.some((name) => isSent(name) && (name === "short_token" || read(name) === inBraces("short_token")));
const isFresh = read("short_token") && Date.now() < Number(read("token_expires_at"));
if (needsToken && !isFresh) {
  if (read("long_token")) refresh();
  else if (!read("short_token")) giveUp("long_token is not set. Set it, or send POST /auth/tokens/long first.");
}`,
  );
}

/** Writes into the refresh script the names of the variables that the collection's own auth sends. */
export function forCollectionAuth(script: string, auth: Json | undefined): string {
  const names = variablesIn(JSON.stringify(auth ?? null)).filter((name) => name === variableName(name));
  return script.replace(/(?<=^ {2}const collectionSends = )\[.*\]/m, JSON.stringify(names));
}

export const FORGET_REFUSED_TOKEN = block(
  READ,
  STORE,
  `// A token that was revoked before its time is replaced for the next request.
const sent = pm.request.headers.get("Authorization");
if (pm.response && pm.response.code === 401 && sent === "Bearer " + read("short_token")) {
  store("token_expires_at", "0");
}`,
);

export const FILL_CLIENT_FIELDS = block(
  READ,
  `// Postman pastes variables in as they are, so a quote in a secret would break the JSON.
for (const name of pm.request.body && pm.request.body.raw ? ["client_id", "client_secret"] : []) {
  const json = JSON.stringify(pm.variables.replaceIn(String(read(name) || "")));
  pm.request.body.raw = pm.request.body.raw.split('"{' + "{" + name + '}}"').join(json);
}`,
);

export const STORE_LONG_TOKEN = block(
  STORE,
  GRANT,
  `const grant = grantIn(pm.response);
if (grant) {
  store("long_token", grant.access_token);
  // The short token at hand came from another long token.
  store("token_expires_at", "0");
}`,
);
