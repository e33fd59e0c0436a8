// Splits a large dictionary into files.
import { appendTo, groupBy } from "../../json/collections.js";
import { textsAt } from "../../json/json.js";
import type { Operation } from "../../spec/operations.js";
import { textOfEntries } from "./dictionary.js";
import { Draft, type Entry } from "./draft.js";

const MOST_LINES_IN_ONE_FILE = 1000;
const COMMON_FILE = "dictionary/common.ebnf";
/** File names that Windows takes for devices, whatever their extension. */
const DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³])$/;

/**
 * The file for a tag or a path segment: `petStore` gives `dictionary/pet-store.ebnf`. A capital starts a word
 * only after two small letters, so that `OAuth` and `oEmbed` stay whole.
 */
function fileFor(topic: string): string {
  const words = topic
    .normalize()
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, " ")
    .match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["other"];
  const stem = [...words.join("-").toLowerCase()].slice(0, 60).join("");
  return `dictionary/${DEVICE.test(stem) ? `${stem}-api` : stem}.ebnf`;
}

function fixedSegments({ route, path }: Operation): string[] {
  return path[0] === "paths"
    ? route
        .replace(/[#?].*/, "")
        .split("/")
        .filter((part) => part !== "" && !part.includes("{"))
    : ["webhooks"];
}

/**
 * Decides how operations are split into files: by tag or, if one file would get over 90% of them, by the
 * first path segment that splits them better. Undefined if none does.
 */
function fileChooser(operations: readonly Operation[]): ((operation: Operation) => string) | undefined {
  const deepest = operations.reduce((most, one) => Math.max(most, fixedSegments(one).length), 0);
  const choosers = [
    (one: Operation): string => fileFor(textsAt(one.node, "tags")[0] ?? fixedSegments(one)[0] ?? ""),
    ...Array.from(
      { length: deepest },
      (_, at) =>
        (one: Operation): string =>
          fileFor(
            fixedSegments(one)
              .slice(0, at + 1)
              .at(-1) ?? "",
          ),
    ),
  ];
  const largest = (choose: (one: Operation) => string): number =>
    Math.max(...Array.from(groupBy(operations, choose).values(), ({ length }) => length));
  return choosers.find((choose) => largest(choose) <= 0.9 * operations.length);
}

/**
 * Assigns the entries to files. A large dictionary gets one for each tag or path, with the rules that only it
 * uses, and a common file for the rest.
 */
export function filesOfDraft({ entries }: Draft): Map<string, Entry[]> {
  const isLarge = textOfEntries(entries).split("\n").length > MOST_LINES_IN_ONE_FILE;
  const fileOf = isLarge
    ? fileChooser([...new Set(entries.flatMap(({ operations = [] }) => operations))])
    : undefined;
  if (!fileOf) return new Map([["api.ebnf", entries]]);
  const byKey = new Map(entries.map((entry) => [entry.key, entry]));
  const starts = new Map<string, Entry[]>();
  for (const entry of entries)
    for (const file of new Set(entry.operations?.map(fileOf))) appendTo(starts, file, entry);
  const users = new Map<Entry, string[]>();
  for (const [file, endpoints] of starts) {
    const reached = new Set(endpoints);
    for (const entry of reached) {
      appendTo(users, entry, file);
      for (const used of entry.uses) reached.add(byKey.get(used) ?? entry);
    }
  }
  return groupBy(entries, (entry) => {
    const [file, another] = users.get(entry) ?? [];
    return file === undefined || another !== undefined ? COMMON_FILE : file;
  });
}
