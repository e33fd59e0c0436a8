import { canonical, getOwn, listAt, textAt, type Json, type JsonObject } from "../../json/json.js";
import type { Collection, Event, Item, ItemOrFolder } from "../format.js";
import { mergeCollectionLevel } from "./collection-level.js";
import { contentOf, differingParts, nameOf, type ItemContent } from "./content.js";
import { Fingerprints } from "./fingerprints.js";
import { pairUp, takerByName } from "./pairing.js";
import { noChanges, type Plan } from "./resource.js";
import { mergeScripts, withGeneratedScripts, writtenScripts } from "./scripts.js";
import { VariableKeeper } from "./variables.js";

/**
 * Merges our collection with Postman's (`remote`, or `{}` if it has none) into what to send and what that
 * changes.
 */
export function planPush(ours: Collection, remote: JsonObject): Plan {
  const theirs = flatten(listAt(remote, "item"));
  const theirItems = theirs.filter((entry) => getOwn(entry, "request"));
  const theirFolders = new Set(theirs.filter((entry) => !getOwn(entry, "request")));
  const partners = pairUp(itemsOf(ours.item), theirItems);
  const takeFolder = takerByName([...theirFolders]);
  const fingerprints = new Fingerprints(listAt(remote, "variable"));
  const variables = new VariableKeeper(ours.variable, remote, fingerprints);
  const { added, replaced, keptScripts, lost } = noChanges();

  const noteLost = (label: string, parts: readonly string[]): void => {
    if (parts.length > 0) lost.push(`${label} (${parts.join(", ")})`);
  };
  /** The parts in which an edit made in Postman will be lost: none if the item is as last pushed. */
  const edits = (own: ItemContent, held: ItemContent): string[] => {
    fingerprints.add("content", canonical(own));
    const isUntouched = Object.keys(held).length === 0 || fingerprints.has("content", canonical(held));
    return isUntouched ? [] : differingParts(own, held);
  };

  const scripts = (name: string, own: readonly Event[], held: Json | undefined): Json[] => {
    if (writtenScripts(held).length > 0) keptScripts.push(name);
    return mergeScripts(own, held);
  };
  const adopt = (entry: ItemOrFolder): JsonObject => {
    if ("item" in entry) {
      const folder = takeFolder(entry.name);
      theirFolders.delete(folder ?? null);
      noteLost(`the folder ${entry.name}`, edits(contentOf(entry), generatedContent(folder)));
      const event = scripts(`the folder ${entry.name}`, [], folder);
      return { ...withIdOf(entry, folder), ...(event.length > 0 && { event }), item: entry.item.map(adopt) };
    }
    const partner = partners.get(entry);
    const [own, held] = [generatedContent(entry), generatedContent(partner)];
    const path = variables.ofPath(entry, partner);
    // An auth that older pushes (format 1) gave each request is no edit, since the request now inherits it.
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
      event: scripts(entry.name, entry.event, partner),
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
  // A fingerprint of the whole collection is stored too. It shows that the write arrived, even if the change
  // is in a part that is not compared.
  fingerprints.add("whole", canonical(ours));
  const paired = new Set(partners.values());
  const gone = theirItems.filter((entry) => !paired.has(entry));
  for (const entry of gone) noteLost(nameOf(entry), writtenScripts(entry));
  return {
    sent: { info, item, ...fields, variable: [...variable, fingerprints.mark] },
    changes: {
      added,
      replaced,
      removed: gone.map(nameOf),
      keptVariables: [...variables.kept],
      keptScripts,
      kept,
      lost,
    },
  };
}

/** An item's content without people's own script code, which a push keeps and so does not compare. */
function generatedContent(node: Json | undefined): ItemContent {
  return contentOf(withGeneratedScripts(node));
}

/** Gives an item Postman's id, or none: Postman refuses others' ids, and creates an item without one. */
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
