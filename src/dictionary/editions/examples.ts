// Removes what an edition hides from the examples and defaults that a dictionary writes.
import type { Span } from "../../findings/source.js";
import { groupBy } from "../../json/collections.js";
import { getOwn, type Json } from "../../json/json.js";
import { withoutHiddenData, type Description, type HiddenNames } from "../../schema/hidden-data.js";
import { remarksIn } from "../comments/remarks.js";
import type { Dictionary } from "../dictionary.js";
import { fieldsOf, typesInMessage } from "../fields.js";
import { describes } from "../meaning/describes.js";
import { Types } from "../meaning/types.js";
import type { ChoiceType, Notes, RecordType, Type } from "../model.js";

function descriptionBy(types: Types, holders: readonly Type[]): Description {
  const own = holders.flatMap((type) => types.leavesOf(type)).map(({ base }) => base);
  const heirs = own
    .flatMap((base) => (base.kind === "record" ? (base.mapping?.tags ?? []) : []))
    .map(({ rule }) => types.typeOf(rule));
  const records = [...own, ...heirs].filter((base) => base.kind === "record");
  const fields = groupBy(
    records.flatMap(({ members }) => fieldsOf(members)),
    ({ name }) => name,
  );
  return {
    listsFields: records.length > 0,
    declares: (name) => fields.has(name),
    accepts: (value) => holders.length === 0 || holders.some((type) => describes(types, type, value)),
    below: (key) =>
      descriptionBy(
        types,
        typeof key === "number"
          ? own.flatMap((base) => (base.kind === "list" ? base.item : []))
          : (fields.get(key)?.map(({ value }) => value) ?? records.flatMap(({ rest }) => rest ?? [])),
      ),
  };
}

export class ExampleCleaner {
  constructor(
    private readonly types: Types,
    private readonly hidden: HiddenNames,
  ) {}

  /** A value without its hidden fields and items, or undefined if it is hidden as a whole. */
  value(value: Json, holders: readonly Type[]): Json | undefined {
    const description = descriptionBy(this.types, holders);
    // The tag is looked up here, because a parent's schema accepts any tag, even that of a hidden child.
    const isOfHiddenChild = this.#bases(holders).some(({ mapping }) => {
      const tag = mapping && getOwn(value, mapping.field);
      return (
        typeof tag === "string" &&
        this.hidden.hasValue(tag) &&
        mapping?.tags.every((pair) => pair.tag !== tag)
      );
    });
    return isOfHiddenChild ? undefined : withoutHiddenData(value, description, this.hidden);
  }

  samples<T extends { readonly value: Json }>(samples: readonly T[], holders: readonly Type[]): T[] {
    return samples.flatMap((sample) => {
      const value = this.value(sample.value, holders);
      return value === undefined ? [] : { ...sample, value };
    });
  }

  notes(notes: Notes, holders: readonly Type[]): Notes {
    const { hint, samples, limits } = notes;
    const cleaned = { ...notes, samples: samples && this.samples(samples, holders) };
    if (hint?.kind === "example") [cleaned.hint] = this.samples([hint], holders);
    if (limits?.default === undefined) return cleaned;
    const { default: preset, ...others } = limits;
    const value = this.value(preset, holders);
    return { ...cleaned, limits: value === undefined ? others : { ...limits, default: value } };
  }

  #bases(holders: readonly Type[]): (RecordType | ChoiceType)[] {
    return holders
      .map((type) => this.types.resolve(type).base)
      .filter((base) => base.kind === "record" || base.kind === "choice");
  }
}

/**
 * Removes what an edition hides from the examples and defaults of types, messages and endpoints, in place. An
 * annotation that is dropped whole is taken out of `remarks`, so that it is not reported as unpublished.
 */
export function cleanExamples(
  cleaner: ExampleCleaner,
  { allTypes, messages, endpoints, types }: Pick<Dictionary, "allTypes" | "messages" | "endpoints" | "types">,
  remarks: Set<Span>,
): void {
  const clean = (owner: { notes?: Notes }, holders: readonly Type[]): void => {
    const { notes } = owner;
    if (!notes || !(notes.hint ?? notes.samples ?? notes.limits?.default !== undefined)) return;
    owner.notes = cleaner.notes(notes, holders);
    const left = [...remarksIn(owner.notes)];
    for (const span of remarksIn(notes)) if (!left.includes(span)) remarks.delete(span);
    if (owner.notes.limits?.default === undefined) remarks.delete(notes.limitSpans?.default as Span);
  };
  const typesOf = (rule: string): Type[] => {
    const message = messages.get(rule);
    return message ? typesInMessage(message) : types.rules.has(rule) ? [types.typeOf(rule)] : [];
  };
  for (const type of allTypes) clean(type, [type]);
  for (const message of messages.values()) clean(message, typesInMessage(message));
  for (const endpoint of endpoints.filter(({ samples }) => samples.length > 0)) {
    const holders = [endpoint.rule ?? [], endpoint.with.map(({ value }) => value)].flat().flatMap(typesOf);
    endpoint.samples.splice(0, Infinity, ...cleaner.samples(endpoint.samples, holders));
  }
}
