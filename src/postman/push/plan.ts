import { appendTo } from "../../json/collections.js";
import { getOwn, isContainer, listAt, textAt, type Json, type JsonObject } from "../../json/json.js";
import { valueAt } from "../../json/pointer.js";
import type { Collection, Item, ItemOrFolder } from "../format.js";
import { VariableKeeper } from "./variables.js";

/** What a push does to the collection in Postman. Requests are given by name. */
export interface Changes {
  readonly added: string[];
  readonly replaced: string[];
  readonly removed: string[];
  readonly keptVariables: string[];
}

export interface Plan {
  /** What to send: ours, with Postman's ids in place of our own, and with people's variable values. */
  readonly collection: JsonObject;
  readonly changes: Changes;
  /** Whether Postman already holds all of it. */
  readonly isInPlace: boolean;
}

/** `remote` is the collection as Postman has it; `{}` if there is none yet. */
export function planPush(ours: Collection, remote: JsonObject): Plan {
  const theirs = flatten(listAt(remote, "item"));
  const theirItems = theirs.filter((entry) => getOwn(entry, "request"));
  const partners = pairUp(itemsOf(ours.item), theirItems);
  const takeFolder = taker(
    theirs.filter((entry) => getOwn(entry, "item")),
    nameOf,
  );
  const variables = new VariableKeeper(remote);
  const added: string[] = [];
  const replaced: string[] = [];

  const adopt = (entry: ItemOrFolder): ItemOrFolder => {
    if ("item" in entry) return { ...withIdOf(entry, takeFolder(entry.name)), item: entry.item.map(adopt) };
    const partner = partners.get(entry);
    const item = adoptItem(entry, partner, variables);
    if (partner === undefined) added.push(item.name);
    else if (!isWithin(item, partner) || hasAdditions(item, partner)) replaced.push(item.name);
    return item;
  };

  const { name, description, schema } = ours.info;
  const item = ours.item.map(adopt);
  const collection = {
    ...ours,
    info: { name, description, schema },
    item,
    variable: variables.ofCollection(ours.variable),
  };
  const paired = new Set(partners.values());
  const removed = theirItems.filter((entry) => !paired.has(entry)).map(nameOf);
  return {
    collection,
    changes: { added, replaced, removed, keptVariables: [...variables.kept] },
    isInPlace: isWithin({ ...collection, info: { name, description } }, remote),
  };
}

function adoptItem(item: Item, partner: Json | undefined, variables: VariableKeeper): Item {
  const takeExample = taker(listAt(partner, "response"), nameOf);
  const { url } = item.request;
  const variable = url.variable && variables.ofPath(url.variable, listAt(urlOf(partner), "variable"));
  return {
    ...withIdOf(item, partner),
    request: { ...item.request, url: { ...url, ...(variable && { variable }) } },
    response: item.response.map((example) => withIdOf(example, takeExample(example.name))),
  };
}

/** Postman refuses ids that it did not issue, and makes anew whatever comes without one. */
function withIdOf<T extends { id?: string }>(ours: T, theirs: Json | undefined): T {
  const copy = { ...ours, id: textAt(theirs, "id") };
  if (copy.id === undefined) delete copy.id;
  return copy;
}

/** The surest likeness first: a request stays itself if either its name or its address changes. */
function pairUp(ours: readonly Item[], theirs: readonly Json[]): Map<Item, Json> {
  const partners = new Map<Item, Json>();
  for (const keyOf of [(item: Json) => `${addressOf(item)} ${nameOf(item)}`, addressOf, nameOf]) {
    const paired = new Set(partners.values());
    const take = taker(
      theirs.filter((item) => !paired.has(item)),
      keyOf,
    );
    for (const item of ours) {
      const partner = partners.get(item) ?? take(keyOf(item));
      if (partner !== undefined) partners.set(item, partner);
    }
  }
  return partners;
}

/** Hands out each node once, by key, in the order given. */
function taker(nodes: readonly Json[], keyOf: (node: Json) => string): (key: string) => Json | undefined {
  const byKey = new Map<string, Json[]>();
  for (const node of nodes.toReversed()) {
    const key = keyOf(node);
    appendTo(byKey, key, node);
  }
  return (key) => byKey.get(key)?.pop();
}

function nameOf(node: Json): string {
  return textAt(node, "name") ?? "";
}

function urlOf(item: Json | undefined): Json | undefined {
  return getOwn(getOwn(item, "request"), "url");
}

/** The method and path, whatever the server and the names of path variables. */
function addressOf(item: Json): string {
  const url = urlOf(item);
  const raw = typeof url === "string" ? url : (textAt(url, "raw") ?? "");
  const path = raw.replace(/^(\w+:\/\/)?[^/]*|\?.*/gs, "").replace(/\/:[^/.]*/g, "/:");
  return `${textAt(getOwn(item, "request"), "method")} ${path}`;
}

function flatten(entries: readonly Json[]): Json[] {
  return entries.flatMap((entry) => [entry, ...flatten(listAt(entry, "item"))]);
}

function itemsOf(entries: readonly ItemOrFolder[]): Item[] {
  return entries.flatMap((entry) => ("item" in entry ? itemsOf(entry.item) : [entry]));
}

/** What people may add to a request that had none. */
function hasAdditions({ request }: Item, theirs: Json): boolean {
  const has = (...path: string[]): boolean => Boolean(valueAt(theirs, ["request", ...path]));
  const { body, description, url } = request;
  return (
    (!body && has("body", "mode")) ||
    (!description && has("description")) ||
    (!url.query && has("url", "query", "0"))
  );
}

/** Postman adds fields of its own to what it stores, and drops empty ones. */
function isWithin(ours: Json | undefined, theirs: Json | undefined): boolean {
  if (!isContainer(ours)) return ours === theirs || (!ours && !theirs);
  if (Array.isArray(ours) && ours.length !== (Array.isArray(theirs) ? theirs.length : 0)) return false;
  return Object.entries(ours).every(([key, value]) => isWithin(value, getOwn(theirs, key)));
}
