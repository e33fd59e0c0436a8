import type { Definition } from "../../dictionary/comments/attach.js";
import type { Dictionary } from "../../dictionary/dictionary.js";
import { ruleAnchor } from "../endpoints.js";
import { markup, separated, type Html } from "../html.js";

/** The rules that have a place on the page, by name. */
export type Entries = ReadonlyMap<string, Definition>;

/** The rules as written, then those that the compiler adds for generics, tagged branches and patches. */
export function entriesOf({ written, expanded, types, messages }: Dictionary): Entries {
  const entries = new Map(written.map((rule) => [rule.name, rule]));
  for (const [name, rule] of expanded)
    if (!entries.has(name) && (types.rules.has(name) || messages.has(name))) entries.set(name, rule);
  for (const { name, span } of types.rules.values())
    if (!entries.has(name))
      entries.set(name, { name, span, nameSpan: { ...span }, notes: {}, traits: {}, isDerived: true });
  return entries;
}

/** A link to a rule. A name that may be too long for its column can break between its words. */
export function ruleLink(name: string): Html {
  const text =
    name.length > 20 ? separated(name.split(/(?<=\p{Ll})(?=\p{Lu})|(?<=_)/u), markup`<wbr>`) : name;
  return markup`<a class="name" href="${ruleAnchor(name)}">${text}</a>`;
}
