// Remembers the conditions that a record puts on several fields at once, so that `reshape/` can rewrite them.
import { fieldNames } from "../dictionary/fields.js";
import { fieldSetsOf } from "../dictionary/meaning/field-sets.js";
import type { Condition, InlineChoice, OptionalGroup } from "../dictionary/model.js";
import { conditionSentence, memberSentence } from "../dictionary/sentences.js";
import type { Span } from "../findings/source.js";
import { canonical, type JsonObject } from "../json/json.js";
import type { Origin, Origins } from "../json/origins.js";

/** One combination of fields that a cross-field rule allows. The rule's other fields must be absent. */
export interface Way {
  readonly required: readonly string[];
  readonly optional: readonly string[];
}

export interface FieldRule {
  readonly fields: readonly string[];
  readonly sentence: string;
  /** Whether the rule is a `@mutual_exclusion` or `@valid_combinations`, whose schema is one `not`. */
  readonly isCondition: boolean;
  /**
   * Every allowed combination, if the rule only asks which fields are present and there are few enough to
   * list.
   */
  readonly ways?: readonly Way[];
}

/**
 * Describes an optional group or inline choice as a rule. `disputed` are fields whose type depends on the
 * branch.
 */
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

/** The cross-field rule behind each `allOf` entry, keyed by source position so that copies have it too. */
export class FieldRules {
  readonly #written = new Map<Origin, { readonly rule: FieldRule; readonly text: string }>();

  constructor(private readonly origins: Origins) {}

  mark(schema: JsonObject, span: Span, rule: FieldRule): JsonObject {
    const origin = { ...span };
    this.#written.set(origin, { rule, text: canonical(schema) });
    return this.origins.mark(schema, origin);
  }

  /** The rule behind `allOf[index]`, or undefined if an overlay wrote or changed that entry. */
  at({ allOf }: JsonObject, index: number): FieldRule | undefined {
    if (!Array.isArray(allOf)) return undefined;
    const origin = this.origins.own(allOf, index);
    const written = origin && this.#written.get(origin);
    return written?.text === canonical(allOf[index] ?? null) ? written.rule : undefined;
  }
}
