import { CannotRun } from "../../findings/cannot-run.js";
import { joined } from "../../findings/wording.js";
import { canonical, isObject, listAt, textsAt, type JsonObject } from "../../json/json.js";
import type { Operation } from "../../spec/operations.js";
import { memberOf, membersOf } from "../../spec/resolve.js";
import type { ExportContext } from "../context.js";
import type { Auth, Pair } from "../format.js";
import { variableName } from "../ids.js";
import { authOf, carrierOf, takesToken, type Carrier } from "./schemes.js";
import { TokenFlow } from "./token-flow.js";

/** What one request sends to prove who it is. */
export interface Credentials {
  readonly auth: Auth | undefined;
  readonly header: Pair[];
  readonly query: Pair[];
  readonly cookie: Pair[];
  /** Where the credentials are sent, such as `header x-api-key`. */
  readonly places: ReadonlySet<string>;
}

export class Security {
  readonly tokens: TokenFlow | undefined;
  /** The variables that people fill in, other than those of the token flow. */
  readonly variables = new Set<string>();
  /**
   * The variables of the API's own schemes that default to `{{short_token}}`. A user who sets one sends that
   * value instead.
   */
  readonly aliases: string[] = [];
  /** The collection's auth, from the spec's root `security`. */
  readonly collectionAuth: Auth | undefined;
  readonly #schemes: ReadonlyMap<string, JsonObject>;
  readonly #variableOf = new Map<string, string>();

  /** `uniqueName` gives each variable a name that no other variable of the collection has. */
  constructor(
    private readonly context: ExportContext,
    operations: readonly Operation[],
    uniqueName: (wanted: string) => string,
    private readonly tokenSchemes?: readonly string[],
  ) {
    const components = memberOf(context.root, { node: context.root, path: [] }, "components");
    const schemes = [...membersOf(context.root, components, "securitySchemes")];
    this.#schemes = new Map(schemes.map(([name, { node }]) => [name, node]));
    checkTokenSchemes(tokenSchemes ?? [], this.#schemes);
    this.tokens = TokenFlow.find(
      operations,
      this.#schemes,
      (operation) => this.#alternatives(operation),
      tokenSchemes,
    );
    for (const name of this.tokens?.variables ?? []) uniqueName(name);
    // Every declared scheme gets its variable, used or not, so that no name depends on an operation.
    for (const [name, scheme] of this.#schemes) {
      if (this.tokens?.variableOf(name)) continue;
      this.#variableOf.set(name, uniqueName(variableName(name)));
      carrierOf(scheme, [], (part) => {
        const variable = this.#variable(name, part);
        if (this.tokens?.sharing.includes(name)) this.aliases.push(variable);
        else this.variables.add(variable);
        if (variable !== this.#variableOf.get(name)) uniqueName(variable);
        return variable;
      });
    }
    this.collectionAuth = toCredentials(this.#best().carriers).auth;
  }

  /**
   * The credentials of an operation's request. They have an `auth` only if the collection's is not the right
   * one.
   */
  credentialsFor(operation: Operation): Credentials {
    const { carriers, unsent } = this.#best(operation);
    for (const name of unsent) {
      const path = operation.node.security ? [...operation.path, "security"] : ["security"];
      const why = this.#schemes.has(name)
        ? "a collection cannot carry it here"
        : "the spec does not declare it";
      this.context.report("postman-limit", path, `The credential for "${name}" is not sent, because ${why}.`);
    }
    const { auth, ...rest } = toCredentials(carriers);
    const inherits = canonical(auth ?? null) === canonical(this.collectionAuth ?? null);
    return { ...rest, auth: inherits ? undefined : (auth ?? { type: "noauth" }) };
  }

  /** Reports if the token that a run fetches is not sent with these operations. */
  noteUnreached(operations: readonly Operation[]): void {
    const { tokens, context } = this;
    const calls = operations.filter(({ route }) => !route.startsWith("/auth/tokens/"));
    if (!tokens) {
      if (this.tokenSchemes?.length)
        context.report(
          "postman-unused-token",
          ["paths"],
          "`postman.tokenSchemes` has no effect: the spec has no POST /auth/tokens/short, so a run fetches no token.",
          "Add `builtin:auth.tokens` to the overlays, or remove the setting.",
        );
      return;
    }
    const sent = new Set(calls.flatMap((operation) => this.#best(operation).names));
    const names = (schemes: readonly string[]): string =>
      joined(
        schemes.map((name) => `"${name}"`),
        "and",
      );
    const undecided = tokens.undecided.filter((name) => sent.has(name));
    if (calls.length > 0 && !tokens.prefers(undefined, [...sent])) {
      const what = sent.size > 0 ? `they use ${names([...sent])}` : "they have no `security`";
      context.report(
        "postman-unused-token",
        tokens.exchange.path,
        `A run fetches a token, but it reaches none of the API's operations: ${what}.`,
      );
    } else if (undecided.length > 0) {
      const message = `The fetched token is not sent for ${names(undecided)}, because the API has several bearer schemes.`;
      context.report(
        "postman-unused-token",
        ["components", "securitySchemes", ...undecided.slice(0, 1)],
        message,
      );
    }
  }

  /**
   * Picks the best of an operation's alternative security requirements, or of the root's without an
   * operation.
   */
  #best(operation?: Operation): { names: string[]; carriers: Carrier[]; unsent: string[] } {
    const options = this.#alternatives(operation)
      .filter((requirement) => Object.keys(requirement).length > 0)
      .map((requirement) => ({ names: Object.keys(requirement), ...this.#carriers(operation, requirement) }));
    const rank = ({ names, unsent }: (typeof options)[number]): number =>
      unsent.length > 0 ? 2 : Number(!this.tokens?.prefers(operation, names));
    return options.sort((a, b) => rank(a) - rank(b))[0] ?? { names: [], carriers: [], unsent: [] };
  }

  #alternatives(operation?: Operation): JsonObject[] {
    const owner = operation && Array.isArray(operation.node.security) ? operation.node : this.context.root;
    return listAt(owner, "security").filter(isObject);
  }

  #variable(scheme: string, part?: string): string {
    return [this.#variableOf.get(scheme), part].filter(Boolean).join("_");
  }

  #carriers(
    operation: Operation | undefined,
    requirement: JsonObject,
  ): { carriers: Carrier[]; unsent: string[] } {
    const carriers: Carrier[] = [];
    const unsent: string[] = [];
    for (const name of Object.keys(requirement)) {
      const scheme = this.#schemes.get(name);
      const variable = (part?: string): string =>
        this.tokens?.variableOf(name, operation) ?? this.#variable(name, part);
      const carrier = scheme && carrierOf(scheme, textsAt(requirement, name), variable);
      // A request has only one Authorization header, so a second scheme that needs it is not sent.
      const clashes = carrier?.via === "auth" && carriers.some(({ via }) => via === "auth");
      if (carrier && !clashes) carriers.push(carrier);
      else unsent.push(name);
    }
    return { carriers, unsent };
  }
}

function checkTokenSchemes(chosen: readonly string[], schemes: ReadonlyMap<string, JsonObject>): void {
  const fitting = [...schemes].filter(([, scheme]) => takesToken(scheme)).map(([name]) => name);
  const unfit = chosen.find((name) => !fitting.includes(name));
  if (unfit === undefined) return;
  const remedy = fitting.length > 0 ? `Choose among: ${fitting.join(", ")}.` : "The spec declares none.";
  throw new CannotRun(
    `"${unfit}" in postman.tokenSchemes is no security scheme that takes a token. ${remedy}`,
  );
}

/**
 * Makes one credential the request's `auth`, since it can have only one, and the rest plain headers, queries
 * or cookies.
 */
function toCredentials(carriers: readonly Carrier[]): Credentials {
  const main = carriers.find(({ via }) => via === "auth") ?? carriers.find(({ via }) => via !== "cookie");
  const pairs = (place: string): Pair[] =>
    carriers.flatMap((each) =>
      each !== main && each.via !== "auth" && each.via === place
        ? [{ key: each.key, value: each.value }]
        : [],
    );
  const auth =
    main?.via === "auth"
      ? main.auth
      : main && authOf("apikey", { key: main.key, value: main.value, in: main.via });
  const places = new Set(
    carriers.map((each) =>
      each.via === "auth" ? "header authorization" : `${each.via} ${each.key.toLowerCase()}`,
    ),
  );
  return {
    places,
    auth,
    header: pairs("header"),
    query: pairs("query"),
    cookie: pairs("cookie"),
  };
}
