// Writes a spec as a dictionary, and learns from the compiler what to leave out of the next draft.
import type { Finding } from "../../findings/finding.js";
import type { Spec } from "../../json/origins.js";
import type { Path } from "../../json/pointer.js";
import { PlainForms } from "../schemas/plain-forms.js";
import { Census } from "./census.js";
import { markOnLine, withoutMarks } from "./comments.js";
import { Draft, nameAnnotation, type Entry, type Lessons } from "./draft.js";
import { addEndpoints } from "./endpoints.js";
import { Terms } from "./terms.js";

const GAP = "\n\n";

export function draftDictionary(forms: PlainForms, census: Census, lessons: Lessons): Draft {
  const draft = new Draft(forms, census, lessons);
  const terms = new Terms(draft);
  addEndpoints(draft, terms);
  for (const [component, rule] of draft.names.ofSchemas) {
    const name = draft.allowed(component === rule ? [] : [nameAnnotation(component)], component);
    draft.addRule(rule, () => terms.ruleBody(forms.component(component), rule), "any", name);
  }
  return draft;
}

export function textOfEntries(entries: readonly Entry[]): string {
  return `${withoutMarks(entries.map(({ text }) => text).join(GAP))}\n`;
}

/** Makes a function that maps an offset in the whole draft's text to an entry and an offset within that. */
function entryFinder(entries: readonly Entry[]): (offset: number) => [Entry, number] | undefined {
  let end = 0;
  const starts = [0, ...entries.map(({ text }) => (end += withoutMarks(text).length + GAP.length))];
  return (offset) => {
    const at = starts.findIndex((next) => offset < next) - 1;
    return entries[at] && [entries[at], offset - (starts[at] ?? 0)];
  };
}

/**
 * The entries (rules, endpoints, defaults) that wrote these paths of the built spec. Where an overlay action
 * wrote a path, the entry that wrote its parent counts.
 */
export function entriesBehind(
  { entries }: Draft,
  { root, origins }: Spec,
  paths: readonly Path[],
): Set<Entry> {
  const entryAt = entryFinder(entries);
  return new Set(
    paths.flatMap((path) => {
      const spans = path.map((_, depth) => origins.at(root, path.slice(0, depth + 1)));
      const span = spans.findLast(({ source }) => source !== origins.root.source);
      return (span && entryAt(span.start)?.[0]) ?? [];
    }),
  );
}

/** Adds a comment that says that an overlay changes the entry. The blank line keeps it out of the spec. */
export function noteOverlaid(entry: Entry): void {
  entry.text = `(* overlays/imported.yaml changes ${entry.key}, below. *)${GAP}${entry.text}`;
}

/** Keeps the rule in the built spec, though nothing refers to it there. */
export function reserve(entry: Entry): void {
  entry.text = `(* @reserved so that it stays a schema of the spec *)\n${entry.text}`;
}

/**
 * Records which annotations and entries the compiler refused, so that the next draft leaves them out or says
 * less. The spans of `errors` are in the text of all entries. Returns false if nothing new was learnt.
 */
export function learnFrom(errors: readonly Finding[], { entries, lessons, marked }: Draft): boolean {
  const entryAt = entryFinder(entries);
  const refused = new Set<string>();
  const before = lessons.refusedLines.size;
  for (const { span } of errors) {
    const [entry, offset = 0] = entryAt(span.start) ?? [];
    const annotation = entry && marked[markOnLine(entry.text, offset) ?? -1];
    if (annotation !== undefined) lessons.refusedLines.add(annotation);
    else if (entry && (lessons.refusals.get(entry.key) ?? 0) < 2) refused.add(entry.key);
  }
  for (const key of refused) lessons.refusals.set(key, (lessons.refusals.get(key) ?? 0) + 1);
  return refused.size > 0 || lessons.refusedLines.size > before;
}
