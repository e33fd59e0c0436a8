// What a record asks of several fields at once, kept beside its schema for `reshape/`.
import { fieldNames } from "../dictionary/fields.js";
import { fieldSetsOf } from "../dictionary/meaning/field-sets.js";
import type { Condition, InlineChoice, OptionalGroup } from "../dictionary/model.js";
import { conditionSentence, memberSentence } from "../dictionary/sentences.js";
import type { Span } from "../findings/source.js";
import { canonical, type JsonObject } from "../json/json.js";
import type { Origin, Origins } from "../json/origins.js";

/** One way to send some fields. Those that it does not list must be absent. */
export interface Way {
  readonly required: readonly string[];
  readonly optional: readonly string[];
}

export interface FieldRule {
  readonly fields: readonly string[];
  readonly sentence: string;
  /** Whether it comes from `@mutual_exclusion` or `@valid_combinations`. Its schema is then one `not`. */
  readonly isCondition: boolean;
  /** All that it allows, if it only asks which fields are there, and the ways are few enough to list. */
  readonly ways?: readonly Way[];
}

/** `disputed` are the fields whose type depends on the branch. */
export function ruleOfMember(member: OptionalGroup | InlineChoice, disputed: ReadonlySet<string>): FieldRule {
  const fields = [...fieldNames([member])];
  const sets = fields.some((name) => disputed.has(name)) ? undefined : fieldSetsOf([member]);
  const ways = sets?.map(({ required, fields: all }) => ({
    required,
    optional: [...all.keys()].filter((name) => !required.includes(name)),
  }));
  return { fields, sentence: memberSentence(member, disputed), isCondition: false, ways };
}

export function ruleOfCondition(condition: Condition): FieldRule {
  const fields = condition.kind === "exclusion" ? condition.fields : [condition.when, condition.then];
  return { fields, sentence: conditionSentence(condition), isCondition: true };
}

/** The rule behind each entry of a record's `allOf`. It hangs on the entry's origin, and so follows copies. */
export class FieldRules {
  readonly #written = new Map<Origin, { readonly rule: FieldRule; readonly text: string }>();

  constructor(private readonly origins: Origins) {}

  mark(schema: JsonObject, span: Span, rule: FieldRule): JsonObject {
    const origin = { ...span };
    this.#written.set(origin, { rule, text: canonical(schema) });
    return this.origins.mark(schema, origin);
  }

  /** Nothing if an overlay wrote the entry, or changed it. */
  at({ allOf }: JsonObject, index: number): FieldRule | undefined {
    if (!Array.isArray(allOf)) return undefined;
    const origin = this.origins.own(allOf, index);
    const written = origin && this.#written.get(origin);
    return written?.text === canonical(allOf[index] ?? null) ? written.rule : undefined;
  }
}
