// Writes a spec as a dictionary, and learns from the compiler what to leave out of the next draft.
import type { Finding } from "../../findings/finding.js";
import { lineSpan, positionAt, textOf, type Source } from "../../findings/source.js";
import { appendTo, groupBy } from "../../json/collections.js";
import type { Spec } from "../../json/origins.js";
import type { Path } from "../../json/pointer.js";
import type { PlainForms } from "../schemas/plain-forms.js";
import { Draft, lastResortKey, type Entry, type Lessons } from "./draft.js";
import { addEndpoints } from "./endpoints.js";
import { Terms } from "./terms.js";

const MOST_LINES_IN_ONE_FILE = 1000;
const GAP = "\n\n";

export function draftDictionary(forms: PlainForms, lessons: Lessons): Draft {
  const draft = new Draft(forms, lessons);
  const terms = new Terms(draft);
  addEndpoints(draft, terms);
  for (const [component, rule] of draft.ruleNames)
    draft.addRule(rule, () => terms.ruleBody(forms.component(component), rule));
  return draft;
}

export function textOfEntries(entries: readonly Entry[]): string {
  return `${entries.map(({ text }) => text).join(GAP)}\n`;
}

/** Finds the entry at an offset in the text of them all. */
function entryFinder(entries: readonly Entry[]): (offset: number) => Entry | undefined {
  let end = 0;
  const ends = entries.map(({ text }) => (end += text.length + GAP.length));
  return (offset) => entries[ends.findIndex((next) => offset < next)];
}

/** Those that wrote these parts of the draft's spec or, where an action did, the parts around them. */
export function entriesBehind(
  { entries }: Draft,
  { root, origins }: Spec,
  paths: readonly Path[],
): Set<Entry> {
  const entryAt = entryFinder(entries);
  return new Set(
    paths.flatMap((path) => {
      const spans = path.map((_, depth) => origins.at(root, path.slice(0, depth + 1)));
      const span = spans.findLast(
        ({ source, end }) => source === origins.root.source && end !== origins.root.end,
      );
      return (span && entryAt(span.start)) ?? [];
    }),
  );
}

/** Warns whoever edits the entry. The blank line keeps the comment out of the spec. */
export function noteReplaced(entry: Entry): void {
  entry.text = `(* overlays/imported.yaml replaces all or part of ${entry.key}, below. Edit it there too. *)${GAP}${entry.text}`;
}

/** `errors` lie in `source`, which is the text of all the draft's entries. False if they teach nothing new. */
export function learnFrom(errors: readonly Finding[], { entries, lessons }: Draft, source: Source): boolean {
  const entryAt = entryFinder(entries);
  const refused = new Set<string>();
  let hasLearnt = false;
  for (const { span } of errors) {
    const entry = entryAt(span.start);
    if (!entry || span.source !== source) continue;
    const line = lineSpan(source, positionAt(source, span.start).line);
    const covers = (text: string): boolean => {
      const start = line.start + textOf(line).lastIndexOf(text);
      const isWhole =
        start >= line.start &&
        /^(?: \*\)|\n)/.test(source.text.slice(start + text.length, start + text.length + 3));
      return isWhole && start <= span.start;
    };
    const annotation = entry.annotations.find(covers);
    if (annotation === undefined) refused.add(entry.key);
    else appendTo(lessons.refusedLines, entry.key, annotation);
    hasLearnt ||= annotation !== undefined;
  }
  const before = lessons.refusedEntries.size;
  for (const key of refused)
    lessons.refusedEntries.add(lessons.refusedEntries.has(key) ? lastResortKey(key) : key);
  return hasLearnt || lessons.refusedEntries.size > before;
}

/** A capital starts a word only after two small letters, so that `OAuth` and `oEmbed` stay whole. */
function fileOfTag(tag: string): string {
  const words = tag.replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, " ").match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["other"];
  return `dictionary/${words.join("-").toLowerCase().slice(0, 60)}.ebnf`;
}

/** One file or, for a large dictionary, one for each tag with the rules that only it uses, and one for the rest. */
export function filesOfDraft({ entries }: Draft): Map<string, Entry[]> {
  const byTag = groupBy(
    entries.filter(({ tag }) => tag !== undefined),
    ({ tag = "" }) => fileOfTag(tag),
  );
  if (byTag.size < 2 || textOfEntries(entries).split("\n").length <= MOST_LINES_IN_ONE_FILE)
    return new Map([["api.ebnf", entries]]);
  const byKey = new Map(entries.map((entry) => [entry.key, entry]));
  const users = new Map<Entry, string[]>();
  for (const [file, endpoints] of byTag) {
    const reached = new Set(endpoints);
    for (const entry of reached) {
      appendTo(users, entry, file);
      for (const used of entry.uses) reached.add(byKey.get(used) ?? entry);
    }
  }
  return groupBy(entries, (entry) => {
    const [file, another] = users.get(entry) ?? [];
    return file === undefined || another !== undefined ? "dictionary/common.ebnf" : file;
  });
}
