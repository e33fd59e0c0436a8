// Words the conditions that tie fields together as Markdown sentences, since no viewer draws their keywords.
//   ( text | link )  gives  "Send exactly one of `text` and `link`."
import { fieldNames, mayBeEmpty } from "./fields.js";
import type { Condition, Field, InlineChoice, Member, OptionalGroup } from "./model.js";
import { joined } from "../findings/wording.js";
import { canonical, type JsonPrimitive } from "../json/json.js";

/** One set of fields that may be sent. The fields are Markdown already. */
export interface Alternative {
  readonly required: readonly string[];
  readonly optional: readonly string[];
  /** The alternative's description, and the sentences on its own conditions. */
  readonly remarks: readonly string[];
}

export function codeSpan(text: string): string {
  const longest = text.match(/`+/g)?.reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat((longest ?? 0) + 1);
  return longest ? `${fence} ${text} ${fence}` : fence + text + fence;
}

function listOf(words: readonly string[], conjunction: "and" | "or" = "and"): string {
  return joined(words, conjunction, Infinity);
}

function valuesInWords(values: readonly JsonPrimitive[]): string {
  return listOf(
    values.map((value) => codeSpan(canonical(value))),
    "or",
  );
}

function bullet({ required, optional, remarks }: Alternative): string {
  const extras = optional.length > 0 ? [`optionally ${listOf(optional)}`] : [];
  const fields = [...(required.length > 0 ? [listOf(required)] : []), ...extras].join(", and ");
  const text = [fields, remarks.join("\n\n")].filter((part) => part !== "").join(": ");
  return `- ${text.replace(/\n(?=.)/g, "\n  ") || "none of them"}`;
}

export function alternativesSentence(alternatives: readonly Alternative[], mayBeNone: boolean): string {
  const isBare = alternatives.every(({ optional, remarks }) => optional.length + remarks.length === 0);
  const fields = [...new Set(alternatives.flatMap(({ required }) => required))];
  const count = mayBeNone ? "at most" : "exactly";
  if (isBare && alternatives.every(({ required }) => required.length === 1))
    return `Send ${count} one of ${listOf(fields)}.`;
  const sets = new Set(alternatives.map(({ required }) => required.toSorted().join()));
  if (isBare && !mayBeNone && sets.size === 2 ** fields.length - 1)
    return `Send at least one of ${listOf(fields)}.`;
  if (isBare && alternatives.length === 1 && mayBeNone)
    return `Send ${listOf(fields)} together, or ${fields.length === 2 ? "neither" : "none of them"}.`;
  const heading =
    alternatives.length === 1
      ? "Send this set of fields, or none of them"
      : `Send ${count} one of these sets of fields`;
  return `${heading}:\n\n${alternatives.map(bullet).join("\n")}`;
}

function fieldInWords({ name, value }: Field, disputed: ReadonlySet<string>): string {
  if (!disputed.has(name)) return codeSpan(name);
  if (value.kind === "enum")
    return `${codeSpan(name)} as ${valuesInWords(value.values.map((entry) => entry.value))}`;
  if (value.kind === "reference") return `${codeSpan(name)} as ${codeSpan(value.rule)}`;
  return `${codeSpan(name)} as ${value.kind === "scalar" ? (value.format ?? value.type) : value.kind}`;
}

function alternativeOf(
  members: readonly Member[],
  disputed: ReadonlySet<string>,
  description?: string,
): Alternative {
  const required: string[] = [];
  const optional: string[] = [];
  const remarks = description === undefined ? [] : [description];
  const add = (member: Member, isOptional: boolean): void => {
    if (member.kind === "field") (isOptional ? optional : required).push(fieldInWords(member, disputed));
    else if (
      member.kind === "optional" &&
      (fieldNames(member.members).size === 1 || mayBeEmpty(member.members))
    )
      for (const inner of member.members) add(inner, true);
    else remarks.push(memberSentence(member, disputed));
  };
  for (const member of members) add(member, false);
  return { required, optional, remarks };
}

export function memberSentence(member: OptionalGroup | InlineChoice, disputed: ReadonlySet<string>): string {
  const [only, other] = member.kind === "optional" ? member.members : [member];
  const branches = only?.kind === "inline-choice" && !other ? only.branches : undefined;
  const alternatives = branches
    ? branches.map(({ members, description }) => alternativeOf(members, disputed, description?.value))
    : [alternativeOf(member.kind === "optional" ? member.members : [], disputed)];
  return alternativesSentence(alternatives, mayBeEmpty([member]));
}

export function conditionSentence(condition: Condition): string {
  if (condition.kind === "exclusion") return `Send at most one of ${listOf(condition.fields.map(codeSpan))}.`;
  const { when, is, then, allowed } = condition;
  const demand = allowed.length > 0 ? `must be ${valuesInWords(allowed)}` : "must be left out";
  return `If ${codeSpan(when)} is ${valuesInWords([is])}, ${codeSpan(then)} ${demand}.`;
}
