import { isObject, textAt, type Json, type JsonObject } from "../../json/json.js";
import type { Operation } from "../../spec/operations.js";
import type { Auth } from "../format.js";
import { isBearer } from "./schemes.js";
import {
  FILL_CLIENT_FIELDS,
  forCollectionAuth,
  FORGET_REFUSED_TOKEN,
  refreshScript,
  STORE_LONG_TOKEN,
} from "./token-scripts.js";

const [LONG, SHORT] = ["LongTokenAuth", "ShortTokenAuth"];
const CLIENT_FIELDS = ["client_id", "client_secret"];

/** The flow of `builtin:auth.tokens`: a client trades a long-lived token for short-lived ones. */
export class TokenFlow {
  readonly variables = [...CLIENT_FIELDS, "long_token", "short_token", "token_expires_at", "scopes"];
  /** The client id in the spec's own example. It is no secret, and lets a mock run start unaided. */
  exampleClientId = "";

  private constructor(
    readonly exchange: Operation,
    readonly issue: Operation | undefined,
    private readonly variableByScheme: ReadonlyMap<string | undefined, string>,
    /** The API's own security schemes that also send the short-lived token. */
    readonly sharing: readonly string[],
    /** The API's own bearer schemes that the token does not reach, since nothing says which one takes it. */
    readonly undecided: readonly string[],
  ) {}

  /**
   * Finds the flow in a spec, if that has `POST /auth/tokens/short`. Schemes with other names are known by
   * where they are used. `chosen` are the schemes that take the short token, if the config names them.
   */
  static find(
    operations: readonly Operation[],
    schemes: ReadonlyMap<string, JsonObject>,
    alternativesOf: (operation: Operation) => JsonObject[],
    chosen: readonly string[] | undefined,
  ): TokenFlow | undefined {
    const post = (path: string): Operation | undefined =>
      operations.find(({ method, route }) => method === "post" && route === path);
    const [exchange, issue] = [post("/auth/tokens/short"), post("/auth/tokens/long")];
    if (!exchange) return undefined;
    const usedBy = (operation?: Operation): string[] =>
      operation ? alternativesOf(operation).flatMap(Object.keys) : [];
    // The flow's own two schemes count even if a spec declares them as OAuth 2, which also sends `Bearer`.
    const bearers = [...schemes]
      .filter(
        ([name, scheme]) => isBearer(scheme) || (scheme.type === "oauth2" && [LONG, SHORT].includes(name)),
      )
      .map(([name]) => name);
    const long = usedBy(exchange).find((name) => bearers.includes(name) && name !== SHORT);
    const used = new Set(operations.flatMap(usedBy));
    const own = bearers.filter((name) => name !== long && name !== SHORT && used.has(name));
    const short = bearers.includes(SHORT)
      ? SHORT
      : chosen
        ? chosen.find((name) => name === long)
        : (own[0] ?? long);
    const takers = chosen ?? (own.length === 1 ? own : []);
    const client = usedBy(issue).find((name) => name === "ClientKey" && schemes.get(name)?.type === "apiKey");
    return new TokenFlow(
      exchange,
      issue,
      new Map([
        [client, "client_id"],
        [long, "long_token"],
        [short, "short_token"],
      ]),
      takers.filter((name) => ![client, long, short].includes(name)),
      chosen ? [] : own.filter((name) => name !== short && !takers.includes(name)),
    );
  }

  /** The variable that holds a security scheme's credential, if the scheme is one of the token flow's. */
  variableOf(scheme: string, operation?: Operation): string | undefined {
    const variable = this.variableByScheme.get(scheme);
    return operation === this.exchange && variable === "short_token" ? "long_token" : variable;
  }

  /** Whether these schemes send the credential that the token flow has at hand for this operation. */
  prefers(operation: Operation | undefined, schemes: readonly string[]): boolean {
    const variables = schemes.map((scheme) => this.variableOf(scheme, operation));
    if (operation && operation === this.issue) return variables.includes("client_id");
    if (operation === this.exchange) return variables.includes("long_token");
    return variables.includes("short_token") || schemes.some((scheme) => this.sharing.includes(scheme));
  }

  /** Puts the requests that fetch tokens first, so that a new user can run the whole collection. */
  inRunningOrder(operations: readonly Operation[]): Operation[] {
    return [...new Set([this.issue ?? this.exchange, this.exchange, ...operations])];
  }

  /**
   * The collection's scripts: one refreshes the short token before each request, and one forgets it after a
   * 401.
   */
  collectionScripts(
    server: string,
    aliases: readonly string[],
    auth: Auth | undefined,
  ): { before: string; after: string } {
    return { before: forCollectionAuth(refreshScript(server, aliases), auth), after: FORGET_REFUSED_TOKEN };
  }

  /**
   * Sorts the long-token request's examples so that those with a `client_secret`, which a run can fill in,
   * come first.
   */
  inSendingOrder(operation: Operation, examples: readonly Json[]): Json[] {
    const rank = (value: Json): number => Number(operation === this.issue && !textAt(value, "client_secret"));
    return examples.toSorted((a, b) => rank(a) - rank(b));
  }

  /** The scripts of the long-token request, which fill in the client's credentials and store the token. */
  scriptsFor(operation: Operation): { before?: string; after?: string } {
    return operation === this.issue ? { before: FILL_CLIENT_FIELDS, after: STORE_LONG_TOKEN } : {};
  }

  /**
   * The fields of a token request's body that are filled from the variable of the same name, such as
   * `client_id`.
   */
  credentialFields(operation: Operation, value: Json | undefined): string[] {
    if (!isObject(value) || (operation !== this.issue && operation !== this.exchange)) return [];
    if (operation === this.issue) this.exampleClientId = textAt(value, "client_id") ?? "";
    return [...CLIENT_FIELDS, "long_token"].filter((name) => typeof value[name] === "string");
  }
}
