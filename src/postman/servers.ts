import { CannotRun } from "../findings/cannot-run.js";
import { getOwn, listAt, textAt, type Json, type JsonObject } from "../json/json.js";
import type { Operation } from "../spec/operations.js";
import { ROUTE_PARAMETER } from "../spec/routes.js";
import { placeholder, type Pair } from "./format.js";
import { digest, variableName } from "./ids.js";

export const BASE_URL = "baseUrl";

/** The variables that say where requests go. */
export class Servers {
  readonly variables: Pair[] = [];
  readonly #nameByUrl = new Map<string, string>();

  /**
   * `uniqueName` gives each variable a name that no other has. `only` is a URL that replaces all the spec's
   * servers.
   */
  constructor(
    root: JsonObject,
    uniqueName: (wanted: string) => string,
    private readonly only?: string,
  ) {
    if (only !== undefined && !(/^https?:\/\//i.test(only) && URL.canParse(only)))
      throw new CannotRun(
        "The server must be a URL that starts with http:// or https://, such as http://localhost:4010.",
      );
    const server = only === undefined ? listAt(root, "servers")[0] : { url: only };
    const names = new Map<string, string>();
    const url = urlOf(server, (name, value) => {
      if (!names.has(name)) {
        const key = uniqueName(variableName(name));
        names.set(name, key);
        this.variables.push({ key, value });
      }
      return placeholder(names.get(name) ?? name);
    });
    this.variables.unshift({ key: BASE_URL, value: url });
    this.#nameByUrl.set(urlOf(server), BASE_URL);
  }

  /**
   * The variable for an operation's server: `baseUrl`, or another if the operation or its path has its own
   * server.
   */
  variableFor({ node, pathItem }: Operation): string {
    const server = listAt(node, "servers")[0] ?? listAt(pathItem.node, "servers")[0];
    if (server === undefined || this.only) return BASE_URL;
    const url = urlOf(server);
    const known = this.#nameByUrl.get(url);
    if (known) return known;
    // The name comes from the URL and not from a count, so that it does not depend on other operations.
    const key = `${BASE_URL}_${digest(url).slice(0, 6)}`;
    this.#nameByUrl.set(url, key);
    this.variables.push({ key, value: url });
    return key;
  }
}

function urlOf(server: Json | undefined, fill = (_name: string, value: string): string => value): string {
  const url = (textAt(server, "url") ?? "").trim().replace(ROUTE_PARAMETER, (written, name: string) => {
    const variable = getOwn(getOwn(server, "variables"), name);
    return variable === undefined ? written : fill(name, String(getOwn(variable, "default") ?? ""));
  });
  // A relative URL means "where the spec is served", which a file does not say, so localhost stands in.
  const absolute = url.startsWith("//") ? `https:${url}` : url.replace(/^(\.?\/|\.?$)/, "http://localhost/");
  return absolute.replace(/\/+$/, "");
}
