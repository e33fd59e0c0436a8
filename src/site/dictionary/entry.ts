// Writes one rule's section of the dictionary page.
import type { Definition } from "../../dictionary/comments/attach.js";
import type { Dictionary } from "../../dictionary/dictionary.js";
import { ERROR_RULE } from "../../dictionary/examples/errors.js";
import { placesSentence } from "../../dictionary/field-places.js";
import { isGeneric, signatureOf } from "../../dictionary/lowering/generics/signatures.js";
import type { Notes } from "../../dictionary/model.js";
import { markup, type Content, type Html } from "../html.js";
import { fromMarkdown } from "../markdown.js";
import { allowedBy, DEPRECATED_MARK, sentencesOf } from "./details.js";
import { ruleDiagram } from "./diagram.js";
import { endpointLink } from "./endpoint-list.js";
import { ruleLink, type Entries } from "./entries.js";
import { errorTable } from "./errors.js";
import { messageExample, ruleExample, settingOf, type ExampleSetting } from "./example.js";
import { PageMarks } from "./marks.js";
import { messageTable, typeTable } from "./table.js";
import type { EndpointUse, Uses } from "./uses.js";
import { kindInWords } from "./words.js";

export interface EntryContext {
  readonly dictionary: Dictionary;
  readonly entries: Entries;
  readonly uses: Uses;
  readonly marks: PageMarks;
}

/** The parts of a rule's entry that differ between a value, a message and a generic. */
interface Meaning {
  readonly kind: string;
  readonly notes?: Notes;
  readonly allowed?: Content;
  readonly table?: Html;
  readonly sentences?: readonly Content[];
  readonly example?: Html;
}

/** The most links that are shown unfolded. */
const MOST_UNFOLDED = 10;
/** The most endpoints that are listed for using a rule through other rules. The rest are only counted. */
const MOST_INDIRECT = 20;

function meaningOf({ dictionary, marks }: EntryContext, rule: Definition, setting: ExampleSetting): Meaning {
  const { types, messages } = dictionary;
  const message = messages.get(rule.name);
  if (message) {
    return {
      kind: "message",
      notes: message.notes,
      table: messageTable(types, message, marks),
      sentences: [...message.parameters.values(), message.fields ?? []].flat().flatMap(sentencesOf),
      example: messageExample(dictionary, message, setting),
    };
  }
  if (isGeneric(rule)) {
    const example = markup`<p>Each rule that fills it in has its own fields and example.</p>`;
    return { kind: "template", notes: rule.notes, example };
  }
  const type = types.typeOf(rule.name);
  const resolved = types.resolve(type);
  return {
    kind: kindInWords(resolved),
    notes: type.notes,
    allowed: allowedBy(types, type),
    table: typeTable(types, resolved.base, marks),
    sentences: sentencesOf(resolved.base),
    example: ruleExample(dictionary, rule.name, setting),
  };
}

function linkList(links: readonly Content[]): Content {
  const listOf = (some: readonly Content[]): Html =>
    markup`<ul class="links">${some.map((link) => markup`<li>${link}</li>`)}</ul>`;
  if (links.length <= MOST_UNFOLDED + 1) return listOf(links);
  const folded = links.slice(MOST_UNFOLDED);
  return [
    listOf(links.slice(0, MOST_UNFOLDED)),
    markup`<details><summary>${folded.length} more</summary>${listOf(folded)}</details>`,
  ];
}

function endpointLinks(uses: readonly EndpointUse[]): Content[] {
  const direct = uses.filter(({ role }) => role !== undefined);
  const indirect = uses.filter(({ role }) => role === undefined);
  const links = [...direct, ...indirect.slice(0, MOST_INDIRECT)].map(({ endpoint, role }) => [
    endpointLink(endpoint),
    role && markup` <small>${role}</small>`,
  ]);
  const left = indirect.length - MOST_INDIRECT;
  return left > 0 ? [...links, `and ${left} more, through other rules`] : links;
}

/**
 * For a request's rule with no description: its endpoint's summary, since the prose above it is the
 * endpoint's.
 */
function purposeOf(rule: string, uses: readonly EndpointUse[]): Content {
  const [only, other] = uses.filter(({ endpoint }) => endpoint.rule === rule);
  const summary = other ? undefined : only?.endpoint.summary?.value;
  return only && summary !== undefined && markup`<p>For ${endpointLink(only.endpoint)}: ${summary}</p>`;
}

function part(heading: string, content: Content): Html {
  return markup`<div class="part"><h4>${heading}</h4><div>${content}</div></div>`;
}

export function entrySection(context: EntryContext, rule: Definition): Html {
  const { dictionary, entries, uses, marks } = context;
  const marked = marks.membersOf(rule);
  const { name } = rule;
  const users = uses.rules.get(name) ?? [];
  const endpoints = uses.endpoints.get(name) ?? [];
  const generic = uses.generics.get(name);
  const {
    kind,
    notes,
    allowed,
    table,
    sentences = [],
    example,
  } = meaningOf(context, rule, settingOf(name, endpoints));
  const componentName =
    (dictionary.types.rules.get(name) ?? dictionary.messages.get(name))?.componentName?.value ?? name;
  const places = endpoints.flatMap(({ endpoint }) =>
    endpoint.rule === name ? (fromMarkdown(placesSentence(dictionary, endpoint)) ?? []) : [],
  );
  const rules = [...places, ...sentences];
  const link = notes?.externalDocs?.value;
  const about = [
    notes?.title && markup`<p><b>${notes.title.value}</b></p>`,
    fromMarkdown(notes?.description?.value) ?? purposeOf(name, endpoints),
    link && fromMarkdown(`[${link.description ?? "More about it"}](<${link.url}>)`),
    componentName !== name && markup`<p>The spec calls it <code>${componentName}</code>.</p>`,
    generic !== undefined && markup`<p>This is ${ruleLink(generic)}, filled in.</p>`,
  ];
  return markup`<section id="${name}">
    <header><h3>${isGeneric(rule) ? signatureOf(rule) : name}</h3> <small>${kind}</small>${notes?.deprecated && DEPRECATED_MARK}${marks.at(rule.nameSpan)}</header>
    <div class="about">${about}</div>
    ${ruleDiagram(rule, entries)}
    <div class="about">${allowed}</div>
    ${table}
    ${rules.length > 0 && part("Rules", rules)}${marked && part("Editions", marked)}
    ${example && part("Example", example)}
    ${name === ERROR_RULE && errorTable(dictionary)}
    ${users.length > 0 && part("Used by", linkList(users.map(ruleLink)))}
    ${endpoints.length > 0 && part("Endpoints", linkList(endpointLinks(endpoints)))}
    </section>${"\n"}`;
}
