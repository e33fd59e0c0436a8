import { joined, quoted } from "../../findings/wording.js";
import { canonical, getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import { valueAt } from "../../json/pointer.js";
import type { Operation } from "../../spec/operations.js";
import { dereference } from "../../spec/resolve.js";
import type { ChangeLog, OperationMessage } from "../change-log.js";
import { mapBoth, verdictOf, type Both } from "../change.js";

/** A Security Requirement Object: a client needs all of these schemes, each with all of its scopes. */
type Requirement = ReadonlyMap<string, readonly string[]>;

const SCHEMES = ["components", "securitySchemes"];

function schemeOf(root: JsonObject, name: string): JsonObject | undefined {
  return dereference(root, valueAt(root, [...SCHEMES, name]), [])?.node;
}

/** The facts of a security scheme that a client relies on, as phrases such as `in: header`. */
function factsOf(scheme: JsonObject = {}): string[] {
  const isCaseless = (keyword: string): boolean =>
    keyword === "scheme" || (keyword === "name" && scheme.in === "header");
  const facts = ["type", "scheme", "in", "name", "openIdConnectUrl"].flatMap((keyword) => {
    const value = scheme[keyword];
    return typeof value === "string"
      ? `${keyword}: ${isCaseless(keyword) ? value.toLowerCase() : value}`
      : [];
  });
  for (const [name, flow] of Object.entries(isObject(scheme.flows) ? scheme.flows : {})) {
    for (const keyword of ["authorizationUrl", "deviceAuthorizationUrl", "tokenUrl", "refreshUrl"]) {
      const url = getOwn(flow, keyword);
      if (typeof url === "string") facts.push(`${name}.${keyword}: ${url}`);
    }
  }
  return facts.sort();
}

/**
 * The name of an old security scheme in the new spec. It counts as renamed if only an equal, new one is
 * there.
 */
function newNameOf(log: ChangeLog, name: string): string {
  const { old, new: now } = mapBoth(log.specs, ({ root }) => root);
  if (schemeOf(now, name)) return name;
  const facts = canonical(factsOf(schemeOf(old, name)));
  const isHeir = (other: string): boolean =>
    !schemeOf(old, other) && canonical(factsOf(schemeOf(now, other))) === facts;
  return Object.keys(valueAt(now, SCHEMES) ?? {}).find(isHeir) ?? name;
}

function texts(list: Json | undefined): string[] {
  return Array.isArray(list) ? list.map(String) : [];
}

function requirementsOf(
  security: Json | undefined,
  operation: Operation,
  rename: (name: string) => string,
): Requirement[] {
  const listed = Array.isArray(security) ? security.filter(isObject) : [];
  // The scopes in `x-required-scopes` count too. The shipped overlays put them there, because in 3.0 only
  // OAuth schemes may list scopes.
  const stated = texts(operation.node["x-required-scopes"]);
  return (listed.length > 0 ? listed : [{}]).map(
    (each) =>
      new Map(Object.entries(each).map(([name, scopes]) => [rename(name), [...texts(scopes), ...stated]])),
  );
}

function isEnoughFor(held: Requirement, asked: Requirement): boolean {
  return [...asked].every(
    ([name, scopes]) => held.has(name) && scopes.every((scope) => held.get(name)?.includes(scope)),
  );
}

function inWords(requirement: Requirement): string {
  const schemes = [...requirement].map(
    ([name, scopes]) => quoted(name) + (scopes.length > 0 ? ` (${scopes.join(", ")})` : ""),
  );
  return joined(schemes, "and") || "no credentials";
}

export function compareSecurity(
  log: ChangeLog,
  operations: Both<Operation>,
  message: OperationMessage,
): void {
  const { specs } = log;
  const newNames = new Map<string, string>();
  const rename = (name: string): string => {
    newNames.set(name, newNameOf(log, name));
    return newNames.get(name) ?? name;
  };
  const all = mapBoth(operations, (operation, age) => {
    // Webhooks and callbacks do not inherit the root's `security`, which guards only calls to this API.
    const inherited = message.flow === "sent" ? specs[age].root.security : undefined;
    return requirementsOf(operation.node.security ?? inherited, operation, age === "old" ? rename : String);
  });
  const isShutOut = (ours: Requirement[], theirs: Requirement[]): boolean =>
    ours.some((held) => !theirs.some((asked) => isEnoughFor(held, asked)));
  const effect = { narrows: isShutOut(all.old, all.new), widens: isShutOut(all.new, all.old) };
  if (effect.narrows || effect.widens) {
    const words = mapBoth(all, (requirements) => joined(requirements.map(inWords), "or"));
    const isOwn =
      operations.new.node.security ??
      operations.old.node.security ??
      operations.new.node["x-required-scopes"];
    const path = isOwn ? [...operations.new.path, "security"] : ["security"];
    const predicate = `now asks for ${words.new}, in place of ${words.old}`;
    const verdict = verdictOf(message.flow, effect);
    // Dropping all security is risky: new clients send no credentials, though the server may still ask for
    // them.
    const isLost = verdict === "safe" && all.new.every(({ size }) => size === 0);
    log.tell(
      {
        verdict: isLost ? "risky" : verdict,
        subject: "security",
        predicate,
        identity: ["security-changed", words.new],
        path,
      },
      message,
    );
  }
  for (const [old, now] of newNames) {
    if (all.new.some((requirement) => requirement.has(now))) compareSchemes(log, { old, new: now }, message);
  }
}

function compareSchemes(log: ChangeLog, names: Both<string>, message: OperationMessage): void {
  const facts = mapBoth(names, (name, age) => factsOf(schemeOf(log.specs[age].root, name)));
  const lost = joined(facts.old.filter((fact) => !facts.new.includes(fact)).map(quoted), "and");
  const gained = joined(facts.new.filter((fact) => !facts.old.includes(fact)).map(quoted), "and");
  if (!lost && !gained) return;
  const predicate = gained ? `now has ${gained}${lost && `, in place of ${lost}`}` : `no longer has ${lost}`;
  const subject = `the security scheme ${quoted(names.new)}`;
  log.tell(
    {
      verdict: lost ? "breaking" : "safe",
      subject,
      predicate,
      identity: ["security-changed", ...facts.new],
      path: [...SCHEMES, names.new],
    },
    message,
  );
}
