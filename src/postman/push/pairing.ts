// Matches the generated requests with those in Postman's copy of the collection.
import { groupBy } from "../../json/collections.js";
import { getOwn, textAt, type Json } from "../../json/json.js";
import { PLACEHOLDER, type Item } from "../format.js";
import { locationOf, nameOf, storedUrl } from "./content.js";

/** Pairs our requests with Postman's, surest match first. A pair survives a new name or a new URL. */
export function pairUp(ours: readonly Item[], theirs: readonly Json[]): Map<Item, Json> {
  const partners = new Map<Item, Json>();
  const pairBy = (keyOf: (item: Json) => string, mayBeSeveral: boolean): void => {
    const paired = new Set(partners.values());
    const candidates = groupBy(
      theirs.filter((item) => !paired.has(item)),
      keyOf,
    );
    for (const [key, items] of groupBy(
      ours.filter((item) => !partners.has(item)),
      keyOf,
    )) {
      const matches = candidates.get(key) ?? [];
      // An ambiguous match is skipped, since a guess could give one request the values of another.
      if (!mayBeSeveral && items.length + matches.length > 2) continue;
      items.slice(0, matches.length).forEach((item, index) => partners.set(item, matches[index] ?? null));
    }
  };
  pairBy((item) => `${requestLineOf(item)} ${nameOf(item)}`, true);
  // Fixed text beside a variable is ignored next, since older pushes wrote `{id}:purge` as `:id`.
  pairBy((item) => `${requestLineOf(item).replace(/[^/]*\{\}[^/]*/g, "{}")} ${nameOf(item)}`, false);
  // Requests are also matched by their example's name, which ends their own name: `Order (byCard)`.
  pairBy((item) => `${requestLineOf(item)} ${/\([^()]*\)$/.exec(nameOf(item))?.[0] ?? ""}`, false);
  pairBy(requestLineOf, false);
  pairBy(nameOf, false);
  pairBy((item) => `${requestLineOf(item)} ${nameOf(item).replace(/ \(.*\)$/s, "")}`, true);
  return partners;
}

export function segmentsOf(item: Json | undefined): string[] {
  return locationOf(storedUrl(item))
    .replace(/^(\w+:\/\/)?[^/]*\/?/, "")
    .split("/");
}

/** A request's method and path, without the server and the names of variables. */
export function requestLineOf(item: Json | undefined): string {
  const path = segmentsOf(item).map((segment) => segment.replace(/^:[^.]*/, "{}").replace(PLACEHOLDER, "{}"));
  return `${textAt(getOwn(item, "request"), "method")} /${path.join("/")}`;
}

/** Returns a function that hands out the nodes of a name, each once and in the order given. */
export function takerByName(nodes: readonly Json[]): (name: string) => Json | undefined {
  const byName = groupBy(nodes.toReversed(), nameOf);
  return (name) => byName.get(name)?.pop();
}
