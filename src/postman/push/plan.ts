import { canonical, getOwn, listAt, textAt, type Json, type JsonObject } from "../../json/json.js";
import type { Collection, Item, ItemOrFolder } from "../format.js";
import { mergeCollectionLevel } from "./collection-level.js";
import { contentOf, differingParts, nameOf, type ItemContent } from "./content.js";
import { Fingerprints } from "./fingerprints.js";
import { pairUp, takerByName } from "./pairing.js";
import { VariableKeeper } from "./variables.js";

/** What a push does to the collection in Postman. Requests are given by name. */
export interface Changes {
  readonly added: string[];
  readonly replaced: string[];
  readonly removed: string[];
  readonly keptVariables: string[];
  /** Parts of the collection itself, such as `auth`. */
  readonly kept: string[];
  /** What was edited in Postman and is overwritten: each item, with its parts. */
  readonly lost: string[];
}

export interface Plan {
  /** What to send: ours, with Postman's ids in place of our own, and with what is kept of people's work. */
  readonly collection: JsonObject;
  readonly changes: Changes;
}

/** `remote` is the collection as Postman has it; `{}` if there is none yet. */
export function planPush(ours: Collection, remote: JsonObject): Plan {
  const theirs = flatten(listAt(remote, "item"));
  const theirItems = theirs.filter((entry) => getOwn(entry, "request"));
  const theirFolders = new Set(theirs.filter((entry) => !getOwn(entry, "request")));
  const partners = pairUp(itemsOf(ours.item), theirItems);
  const takeFolder = takerByName([...theirFolders]);
  const fingerprints = new Fingerprints(remote);
  const variables = new VariableKeeper(ours.variable, remote, fingerprints);
  const [added, replaced, lost]: [string[], string[], string[]] = [[], [], []];

  const noteLost = (label: string, parts: readonly string[]): void => {
    if (parts.length > 0) lost.push(`${label} (${parts.join(", ")})`);
  };
  /** The parts that change, unless Postman's are just as the last push left them. */
  const edits = (own: ItemContent, held: ItemContent): string[] => {
    fingerprints.add("content", canonical(own));
    const isUntouched = Object.keys(held).length === 0 || fingerprints.has("content", canonical(held));
    return isUntouched ? [] : differingParts(own, held);
  };

  const adopt = (entry: ItemOrFolder): ItemOrFolder => {
    if ("item" in entry) {
      const folder = takeFolder(entry.name);
      theirFolders.delete(folder ?? null);
      noteLost(`the folder ${entry.name}`, edits(contentOf(entry), contentOf(folder)));
      return { ...withIdOf(entry, folder), item: entry.item.map(adopt) };
    }
    const partner = partners.get(entry);
    const [own, held] = [contentOf(entry), contentOf(partner)];
    const path = variables.ofPath(entry, partner);
    // Format 1 gave each request an auth, which it now inherits.
    const isInherited =
      !own.auth &&
      [{ type: "noauth" }, ours.auth].some((auth) => contentOf({ auth: auth ?? null }).auth === held.auth);
    const edited = edits(own, held).filter(
      (part) => !(part === "auth" && fingerprints.isFormat1 && isInherited),
    );
    noteLost(nameOf(partner), [...edited, ...path.lost]);
    if (partner === undefined) added.push(entry.name);
    else if (differingParts(own, held).length > 0) replaced.push(entry.name);
    const takeExample = takerByName(listAt(partner, "response"));
    const { url } = entry.request;
    return {
      ...withIdOf(entry, partner),
      request: { ...entry.request, url: { ...url, ...(url.variable && { variable: path.variable }) } },
      response: entry.response.map((example) => withIdOf(example, takeExample(example.name))),
    };
  };

  const { name, description, schema } = ours.info;
  const info = { name, description, schema };
  const { fields, kept, lost: lostBlocks } = mergeCollectionLevel(ours, remote, fingerprints);
  noteLost("the collection", [
    ...edits(contentOf({ info }), contentOf({ info: remote.info ?? {} })),
    ...lostBlocks,
  ]);
  const item = ours.item.map(adopt);
  for (const folder of theirFolders) noteLost(`the folder ${nameOf(folder)}`, edits({}, contentOf(folder)));
  const variable = variables.ofCollection();
  // With this, a change that `contentOf` passes over still shows whether the write arrived.
  fingerprints.add("whole", canonical(ours));
  const paired = new Set(partners.values());
  const removed = theirItems.filter((entry) => !paired.has(entry)).map(nameOf);
  return {
    collection: { info, item, ...fields, variable: [...variable, fingerprints.mark] },
    changes: { added, replaced, removed, keptVariables: [...variables.kept], kept, lost },
  };
}

/** Postman refuses ids that it did not issue, and makes anew whatever comes without one. */
function withIdOf<T extends { id?: string }>(ours: T, theirs: Json | undefined): T {
  const copy = { ...ours, id: textAt(theirs, "id") };
  if (copy.id === undefined) delete copy.id;
  return copy;
}

function flatten(entries: readonly Json[]): Json[] {
  return entries.flatMap((entry) => [entry, ...flatten(listAt(entry, "item"))]);
}

function itemsOf(entries: readonly ItemOrFolder[]): Item[] {
  return entries.flatMap((entry) => ("item" in entry ? itemsOf(entry.item) : [entry]));
}
