// Describes one type on the dictionary page: its kind, limits, values and conditions on fields.
import { mayBeEmpty, declarationsByName } from "../../dictionary/fields.js";
import type { Types } from "../../dictionary/meaning/types.js";
import type { Enum, Mapping, Member, RecordType, Type } from "../../dictionary/model.js";
import { codeSpan, conditionSentence, memberSentence } from "../../dictionary/sentences.js";
import { markup, separated, type Content, type Html } from "../html.js";
import { fromMarkdown } from "../markdown.js";
import { ruleLink } from "./entries.js";
import { kindInWords, limitsInWords, valueCode } from "./words.js";

/** The most enum values that are repeated at each use. A longer enum is listed only in its own rule. */
const MOST_BORROWED_VALUES = 8;

export const DEPRECATED_MARK = markup` <span class="deprecated">deprecated</span>`;

export function typePhrase(types: Types, type: Type, isNested = false): Content {
  switch (type.kind) {
    case "reference":
      return [ruleLink(type.rule), !isNested && markup` <small>${kindInWords(types.resolve(type))}</small>`];
    case "list":
      return ["list of ", typePhrase(types, type.item, true)];
    case "choice": {
      const phrase = separated(
        type.branches.map((branch) => typePhrase(types, branch, true)),
        " or ",
      );
      return isNested ? ["(", phrase, ")"] : phrase;
    }
    default:
      if (type.kind === "record" && type.rest && type.members.length === 0)
        return ["map of ", typePhrase(types, type.rest, true)];
      return kindInWords(types.resolve(type));
  }
}

function valueList({ values }: Enum, withDescriptions: boolean): Html {
  if (!withDescriptions || values.every(({ description }) => description === undefined))
    return markup`<p class="values">${separated(
      values.map(({ value }) => valueCode(value)),
      " ",
    )}</p>`;
  const items = values.map(
    ({ value, description }) =>
      markup`<dt>${valueCode(value)}</dt><dd>${fromMarkdown(description?.value)}</dd>`,
  );
  return markup`<dl class="values">${items}</dl>`;
}

/** A type's limits and the values that it may have; for a list, those of its items too. */
export function allowedBy(types: Types, type: Type, lead?: string): Content {
  const resolved = types.resolve(type);
  const { base } = resolved;
  const limits = limitsInWords(resolved);
  const isOwn = base === type;
  return [
    limits.length > 0 &&
      markup`<ul class="limits">${limits.map((limit) => markup`<li>${lead}${limit}</li>`)}</ul>`,
    base.kind === "enum" && (isOwn || base.values.length <= MOST_BORROWED_VALUES) && valueList(base, isOwn),
    type.kind === "list" && [
      fromMarkdown(type.item.notes?.description?.value),
      allowedBy(types, type.item, "each: "),
    ],
  ];
}

function tiesAmong(members: readonly Member[], disputed: ReadonlySet<string>): string[] {
  return members.flatMap((member) => {
    if (member.kind === "field") return [];
    if (member.kind === "optional") {
      const [first, second] = member.members;
      if (first?.kind === "field" && !second) return [];
      if (mayBeEmpty(member.members)) return tiesAmong(member.members, disputed);
    }
    return memberSentence(member, disputed);
  });
}

function recordSentences({ members, conditions, closed }: RecordType): string[] {
  const disputed = [...declarationsByName(members)].flatMap(([name, fields]) =>
    fields.length > 1 ? name : [],
  );
  return [
    ...tiesAmong(members, new Set(disputed)),
    ...conditions.map(conditionSentence),
    ...(closed ? ["No other fields are allowed."] : []),
  ];
}

function tagSentence({ field, tags }: Mapping): Html {
  const pairs = tags.map(({ tag, rule }) => markup`${valueCode(tag)} for ${ruleLink(rule)}`);
  return markup`<p>The field <code>${field}</code> says what is sent: ${separated(pairs, ", ")}.</p>`;
}

/**
 * The sentences on a type's conditions on several fields, as in the spec, and on what tells its branches
 * apart.
 */
export function sentencesOf(type: Type): Content[] {
  if (type.kind === "list") return sentencesOf(type.item);
  if (type.kind !== "record" && type.kind !== "choice") return [];
  const tags = type.mapping ? [tagSentence(type.mapping)] : [];
  if (type.kind === "record") return [...recordSentences(type).map(fromMarkdown), ...tags];
  if (type.discriminator)
    return [fromMarkdown(`The field ${codeSpan(type.discriminator.value)} says which option is sent.`)];
  return type.keyword === "oneOf" && !type.mapping
    ? [fromMarkdown("A value must fit exactly one option.")]
    : tags;
}
