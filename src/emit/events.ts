// Writes the `data` of server-sent events as a string that holds JSON, as OpenAPI 3.2 asks in "Special
// Considerations for Server-Sent Events".
//   data: pet  becomes  { type: string, contentMediaType: application/json, contentSchema: { $ref: pet } }
import { slip } from "../dictionary/checks/slips/slip.js";
import type { Dictionary } from "../dictionary/dictionary.js";
import { ERROR_RULE } from "../dictionary/examples/errors.js";
import { mapFields, standingAlone } from "../dictionary/fields.js";
import { Choices } from "../dictionary/meaning/choices.js";
import { Types, type Leaf } from "../dictionary/meaning/types.js";
import {
  rulesNamedBy,
  SUCCESS_RULE,
  type Field,
  type Rule,
  type RuleReference,
  type Type,
} from "../dictionary/model.js";
import type { Finding, Staged } from "../findings/finding.js";
import { uniqueNamer } from "../json/names.js";
import { framingOf } from "../spec/media-types.js";
import type { Context } from "./context.js";

/**
 * A copy of the dictionary in which each event's `data` that is not a string is a string that holds that
 * JSON.
 */
export interface EventStreams {
  readonly dictionary: Dictionary;
  /** The rewritten type of each stream's body, keyed by its original type. */
  readonly bodies: ReadonlyMap<Type, Type>;
}

function holdsJson(types: Types, { name, value }: Field): boolean {
  const isText = ({ base }: Leaf): boolean =>
    base.kind === "enum"
      ? base.values.every((entry) => typeof entry.value === "string")
      : base.kind === "scalar" && (base.type === "string" || base.type === "any");
  return name === "data" && !types.leavesOf(value).every(isText);
}

/** The `data` fields that hold JSON in an event, or in a list of events. */
function dataIn(types: Types, type: Type): Field[] {
  const { base } = types.resolve(type);
  return types.fieldsIn(base.kind === "list" ? base.item : type).filter((field) => holdsJson(types, field));
}

/** The references by which a type leads to an event whose `data` holds JSON. */
function referencesToEvents(types: Types, type: Type): RuleReference[] {
  if (type.kind === "list") return referencesToEvents(types, type.item);
  if (type.kind === "choice") return type.branches.flatMap((branch) => referencesToEvents(types, branch));
  return type.kind === "reference" && dataIn(types, type).length > 0 ? [type] : [];
}

/**
 * Rewrites a type so that its events' `data` is text. `copies` maps a rule also sent as JSON to its stream
 * copy.
 */
function withDataAsText(types: Types, type: Type, copies: ReadonlyMap<string, string>): Type {
  const data = dataIn(types, type);
  if (data.length === 0) return type;
  const notes = type.notes && { ...type.notes, hint: undefined };
  const ruleFor = (rule: string): string => copies.get(rule) ?? rule;
  if (type.kind === "reference") return { ...type, notes, rule: ruleFor(type.rule) };
  if (type.kind === "list") return { ...type, notes, item: withDataAsText(types, type.item, copies) };
  if (type.kind === "choice") {
    const { mapping, keyword } = type;
    return {
      ...type,
      notes,
      branches: type.branches.map((branch) => withDataAsText(types, branch, copies)),
      // A `one_of` without a discriminator is dropped: branches that only their `data` told apart now
      // overlap, so a `oneOf` would refuse them all.
      keyword: mapping || keyword === "anyOf" ? keyword : undefined,
      mapping: mapping && {
        ...mapping,
        tags: mapping.tags.map(({ tag, rule }) => ({ tag, rule: ruleFor(rule) })),
      },
    };
  }
  if (type.kind !== "record") return type;
  const asText = (field: Field): Field =>
    data.includes(field)
      ? {
          ...field,
          inherited: undefined,
          value: { kind: "scalar", type: "string", content: field.value, span: field.span },
        }
      : field;
  return { ...standingAlone(type), notes, members: mapFields(type.members, asText) };
}

/**
 * The rules that lead from the event streams to their events, and which of those rules are used elsewhere
 * too.
 */
function rulesOfEvents(
  { types, allTypes, endpoints }: Dictionary,
  bodies: readonly Type[],
): { all: Set<string>; shared: Set<string> } {
  const below = (rule: string): RuleReference[] => referencesToEvents(types, types.typeOf(rule));
  const onTheWay = new Set<Type>(bodies.flatMap((body) => referencesToEvents(types, body)));
  const all = new Set<string>();
  for (const { rule } of onTheWay as Set<RuleReference>) {
    if (!all.has(rule)) for (const next of below(rule)) onTheWay.add(next);
    all.add(rule);
  }
  const elsewhere = [...allTypes].flatMap((type) =>
    type.kind === "reference" && !onTheWay.has(type) ? type.rule : [],
  );
  const named = [...elsewhere, SUCCESS_RULE, ERROR_RULE, ...endpoints.flatMap(rulesNamedBy)];
  const shared = new Set(named.filter((rule) => all.has(rule)));
  for (const rule of shared) for (const next of below(rule)) shared.add(next.rule);
  return { all, shared };
}

/**
 * Rewrites the dictionary's event streams. A rule that only streams use is changed in place; one that is also
 * sent as JSON gets a copy.
 */
export function eventStreams(dictionary: Dictionary): Staged<EventStreams | undefined> {
  const { types, messages, language } = dictionary;
  const findings: Finding[] = [];
  const bodies = [...messages.values()]
    .flatMap((message) => message.bodies)
    .filter(
      ({ mediaType = "", type }) =>
        framingOf(mediaType) === "events" && types.resolve(type).base.kind === "list",
    )
    .flatMap(({ type }) => {
      const [data, { hint }] = [dataIn(types, type), types.resolve(type)];
      if (language > 1 && !hint) return data.length > 0 ? type : [];
      const remedy = hint
        ? "Remove the stream's example, and it is published as a string that holds this JSON."
        : "Set `language: 2` in the config to publish it as a string that holds this JSON, or write `data: string`.";
      for (const { span } of data)
        findings.push(slip(span, "In OpenAPI 3.2 an event's `data` is always a string.", remedy));
      return [];
    });
  if (bodies.length === 0) return { value: undefined, findings };
  const { all, shared } = rulesOfEvents(dictionary, bodies);
  const freshName = uniqueNamer([...types.rules.keys(), ...messages.keys()]);
  const copies = new Map(Array.from(shared, (rule) => [rule, freshName(`${rule}InStream`)]));
  const rules = new Map(types.rules);
  for (const name of all) {
    const rule = types.rules.get(name) as Rule;
    const [type, copy] = [withDataAsText(types, rule.type, copies), copies.get(name)];
    rules.set(copy ?? name, copy === undefined ? { ...rule, type } : { name: copy, span: rule.span, type });
    if (copy === undefined) continue;
    const message = `\`${name}\` is sent as JSON too, so streams have a copy of it, \`${copy}\`, whose \`data\` is text.`;
    findings.push(
      slip(
        rule.span,
        message,
        "An overlay must change both. To name the copy, give the stream a rule of its own.",
      ),
    );
  }
  const asText = new Types(rules);
  const value = {
    dictionary: { ...dictionary, types: asText, choices: new Choices(asText) },
    bodies: new Map(bodies.map((body) => [body, withDataAsText(types, body, copies)])),
  };
  return { value, findings };
}

/**
 * The context for writing schemas, with events' `data` as text. Samples are checked against the original
 * types.
 */
export function withEventsAsText(context: Context): Context {
  return context.streams ? { ...context, dictionary: context.streams.dictionary } : context;
}
