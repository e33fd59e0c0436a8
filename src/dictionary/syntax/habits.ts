// Remedies for rules that fail to parse because they follow TypeScript, TypeSpec, protobuf, ABNF or W3C.
import type { IToken } from "chevrotain";
import type { SyntaxFault } from "./faults.js";

const PATTERN = "Make it a `string`, with a comment such as `(* @constraint pattern=^[a-z]+$ *)`.";
const RECORD =
  "Write a record as `$<name> = a: string + [ b: integer ] ;`, where `[ ]` makes a field optional.";

/**
 * Each habit's pattern, message and remedy. The finding points at the group `at`; the texts may name any
 * group.
 */
const HABITS: readonly [form: RegExp, message: string, remedy: string][] = [
  [
    /^(?:export )?(?<at>enum) (?<name>\w+)/d,
    "`enum` starts no rule.",
    'Write an enum as `$<name> = "a" | "b" ;`.',
  ],
  [
    /^(?:export )?(?:interface|model|class) (?<name>\w+) (?<at>extends|is) (?<parent>\w+)/d,
    "A rule has no `$<at>`.",
    "Spread the parent among the members: `$<name> = ...$<parent> + a: string ;`.",
  ],
  [
    /^(?:export )?(?<at>interface|model|message|class|struct|type) (?<name>\w+) ?\{/d,
    "`$<at>` starts no rule.",
    RECORD,
  ],
  [
    /^(?<at>(?:export )?(?:type|alias|scalar|union))$/d,
    "`$<at>` starts no rule.",
    "Remove it: a rule starts with its name.",
  ],
  [
    /^(?<at>@)/d,
    "An annotation stands in a comment.",
    "Write it as `(* @doc Some text *)`, above its rule or after its field.",
  ],
  [
    /^\S+ ?(?<at>::?=)/d,
    "A rule has `=` after its name, not `$<at>`.",
    "Write `name = a + b ;`, with `+` between members and `;` at the end.",
  ],
  [
    /^\S+ ?=(?<at>\/) /d,
    "ABNF's `=/` is not supported.",
    "List all branches in one rule, with `|` between them.",
  ],
  [
    /(?<at>\[\^?\w-\w[^\]]*\](?![ ;])|%[xdb][\dA-F]|#x[\dA-F])/d,
    "A rule describes JSON values, not their characters.",
    PATTERN,
  ],
  [/ (?<at>\/) /d, "`/` does not part branches.", "Write `|` between them."],
  [
    /(?<a>\w+) (?<at>&) (?<b>\w+)/d,
    "`&` is not supported.",
    "To join the fields of two records, spread both: `...$<a> + ...$<b>`.",
  ],
  [
    /(?<name>\w+)(?<at>\?): ?(?<type>\w+)(?![[<\w])/d,
    "`?` is not supported.",
    "Write an optional field as `[ $<name>: $<type> ]`.",
  ],
  [/(?<name>\w+)(?<at>\?):/d, "`?` is not supported.", "Write an optional field as `[ $<name>: x ]`."],
  [
    /(?<name>\w+): ?(?<type>\w+)(?<at>\?)/d,
    "`?` is not supported.",
    "Write an optional field as `[ $<name>: $<type> ]`, and a nullable one as `$<name>: ( $<type> | null )`.",
  ],
  [
    /[=+,|([] ?(?<at>repeated) (?<type>\w+) (?<name>\w+)/d,
    "`repeated` is not supported.",
    "Write a list as `$<name>: { $<type> }`.",
  ],
  [
    /[=+,|([] ?(?<at>optional) \w/d,
    "`optional` is not supported.",
    "Write an optional field as `[ name: x ]`.",
  ],
  [
    /[=+,|([] ?(?<at>readonly) \w/d,
    "`readonly` is not supported.",
    "Write `(* @constraint readOnly=true *)` after the field.",
  ],
  [
    /[=+,|([] ?(?<at>string|integer|number|boolean|bool|int32|int64) (?<name>\w+) ?[;+,)\]]/d,
    "A field's name comes before its type.",
    "Write `$<name>: $<at>`.",
  ],
  [
    /[=+,|([] ?(?<min>\d*)(?<at>\*)(?<max>\d*)(?<item>[A-Za-z]\w*) ?[;+,|)\]]/d,
    "ABNF's repetition `*` is not supported.",
    "Write this list as `$<min>{ $<item> }$<max>`.",
  ],
  [
    /(?<item>\w+)(?<at>\+)(?= ?[;+,|)\]])/d,
    "A `+` joins two members, and repeats nothing.",
    "Write one or more as `1{ $<item> }`. If a member is missing, add it.",
  ],
  [
    /(?<item>[A-Za-z]\w*)(?<at>\*)(?= ?[;+,|)\]])/d,
    "`*` repeats nothing here.",
    "Write any number of them as `{ $<item> }`.",
  ],
  [
    /^(?<name>\w+) ?= ?(?<at>\{) ?\w+: ?[^{}]*;$/d,
    "This `{` is not closed before the rule's `;`.",
    "For a list, close it with `}`. A record has no braces, and `+` between its members: `$<name> = a: string + b: integer ;`.",
  ],
  [
    /\w(?<at>:) ;$/d,
    "No type follows this `:`.",
    "Write `name: type`. A default goes in a comment after it: `(* @constraint default=10 *)`.",
  ],
];

const LONGEST_SEARCHED = 5000;

/** A rule as one line without its comments and the insides of its quotes, and the token of each character. */
function flatten(tokens: readonly IToken[]): { text: string; owners: IToken[] } {
  let text = "";
  const owners: IToken[] = [];
  tokens.forEach((token, at) => {
    const previous = tokens[at - 1];
    const gap = previous && previous.startOffset + previous.image.length !== token.startOffset ? " " : "";
    const isProse = /^(["']|\/[/*]|#(?!x)|\*\s)./s.test(token.image);
    for (text += gap + (isProse ? '""' : token.image); owners.length < text.length;) owners.push(token);
  });
  return { text, owners };
}

export function habitFault(tokens: readonly IToken[]): SyntaxFault | undefined {
  const { text, owners } = flatten(tokens.slice(0, LONGEST_SEARCHED));
  for (const [form, message, remedy] of HABITS) {
    // The text is also tried without its last `;`, which the parser was given if the rule lacks one.
    const match =
      form.exec(text.slice(0, LONGEST_SEARCHED)) ??
      form.exec(text.slice(0, LONGEST_SEARCHED).replace(/ ;$/, ""));
    const token = match && owners[match.indices?.groups?.at?.[0] ?? 0];
    if (!token) continue;
    const filled = (template: string): string =>
      template.replace(/\$<(\w+)>/g, (_, group: string) => match.groups?.[group] ?? "");
    return { token, message: filled(message), remedy: filled(remedy) };
  }
  return undefined;
}
