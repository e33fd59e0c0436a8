import { appendTo } from "../../json/collections.js";
import type { Path } from "../../json/pointer.js";
import { HIDDEN_BY } from "../../schema/direction.js";
import type { Flow } from "../change.js";
import { conditionsOf, richConditionals } from "./conditions.js";
import { absentOr, all, atomsOf, conjuncts, not, substitute, type Formula } from "./formula.js";
import { isNothing, noting, type Schema } from "./schema.js";
import type { Shapes } from "./shapes.js";
import { solve, type Case } from "./solve.js";
import { picksOf, type Variant } from "./variants.js";

/** A condition on several fields, with the schema and the keys at which it is written. */
export interface LocatedCondition {
  readonly formula: Formula;
  readonly part: Schema;
  readonly keys: Path;
}

/**
 * The fields of an object schema, with one branch taken of each choice. A sender is assumed to send only
 * declared fields, since otherwise no field could ever be added safely.
 */
export class RecordView {
  /** For each field, the first part that declares it. */
  readonly declared = new Map<string, Schema>();
  readonly required = new Map<string, Schema>();
  /** The fields that are not sent: `readOnly` ones if clients send, `writeOnly` ones if they receive. */
  readonly hidden = new Map<string, Schema>();
  readonly rules: LocatedCondition[] = [];
  /** The schema that undeclared fields must meet. */
  readonly extra: Schema;
  readonly isClosed: boolean;
  /** Whether this is a free-form object or a map, whose senders choose the field names. */
  readonly isFree: boolean;
  readonly #forbidden = new Set<string>();
  readonly #rulesOn = new Map<string, LocatedCondition[]>();
  readonly #schemas = new Map<string, Schema[]>();
  readonly #withExtra: Schema[];
  #tags: Map<string, string> | undefined;

  constructor(
    readonly variant: Variant,
    readonly shapes: Shapes,
    flow: Flow,
  ) {
    const { parts, site } = variant;
    for (const part of parts) {
      for (const [name, field] of part.fields) {
        appendTo(this.#schemas, name, field);
        if (!this.declared.has(name)) this.declared.set(name, part);
      }
    }
    for (const part of parts) this.#readConditions(part);
    for (const part of parts) this.#declareConditionalFields(part);
    this.#withExtra = parts.filter(({ extra }) => extra);
    const extras = parts.flatMap(({ extra }) => extra ?? []);
    this.extra = site.side.allOf(extras);
    const hasPatterns = parts.some(({ node }) => node.patternProperties !== undefined);
    this.isClosed = extras.some(isNothing) && !hasPatterns;
    this.isFree = !this.isClosed && (this.declared.size === 0 || extras.length > 0 || hasPatterns);
    for (const [name, part] of this.declared) {
      if (this.#schemasOf(name).some(isNothing)) this.#forbidden.add(name);
      if (noting(this.schemaOf(name), HIDDEN_BY[flow === "sent" ? "request" : "response"])) {
        this.hidden.set(name, part);
        this.required.delete(name);
      }
      if (this.hidden.has(name) || this.#forbidden.has(name)) this.declared.delete(name);
    }
  }

  schemaOf(name: string): Schema {
    return this.variant.site.side.allOf(this.shapes.withoutImplied(this.#schemasOf(name)));
  }

  refuses(name: string): boolean {
    return this.#forbidden.has(name) || (this.isClosed && !this.declared.has(name) && !this.hidden.has(name));
  }

  mayHave(name: string): boolean {
    return this.declared.has(name) || (this.isFree && !this.refuses(name) && !this.hidden.has(name));
  }

  /** Whether both objects require some field and fix it to different values, as a discriminator does. */
  hasOtherTagThan(other: RecordView): boolean {
    const theirs = other.#readTags();
    for (const [name, tag] of this.#readTags()) if ((theirs.get(name) ?? tag) !== tag) return true;
    return false;
  }

  /** Whether the field is always present, through `required` or through conditions on several fields. */
  needs(name: string): boolean {
    if (this.required.has(name)) return true;
    return this.declared.has(name) && this.#rulesOn.has(name) && !this.findCase(not({ field: name }));
  }

  /** Finds fields that an object of this schema can have and that make `goal` true, if there are any. */
  findCase(goal: Formula): Case | "too-hard" | undefined {
    const fields = new Set(atomsOf(goal).map(({ field }) => field));
    const rules = new Set<LocatedCondition>();
    for (const field of fields) {
      for (const rule of this.#rulesOn.get(field) ?? []) {
        if (!rules.has(rule)) for (const atom of atomsOf(rule.formula)) fields.add(atom.field);
        rules.add(rule);
      }
    }
    const isPossible = (name: string): boolean => this.mayHave(name) || this.hidden.has(name);
    const facts = [...fields].filter(isPossible).flatMap((field) => {
      const values = this.shapes.listedValues(this.schemaOf(field));
      return [!this.required.has(field) || { field }, !values || absentOr(field, values)];
    });
    const whole = all([goal, ...[...rules].map(({ formula }) => formula), ...facts]);
    return solve(substitute(whole, (atom) => isPossible(atom.field) && atom));
  }

  /** The fields that the schema refuses by name, as `not: { required: [a] }` does. */
  get forbidden(): ReadonlySet<string> {
    return this.#forbidden;
  }

  /** A field that the schema both requires and refuses, so that no object meets it. */
  get contradiction(): string | undefined {
    return [...this.required.keys()].find((name) => this.#forbidden.has(name));
  }

  #readTags(): Map<string, string> {
    return (this.#tags ??= new Map(
      [...this.required.keys()].flatMap((name) => {
        const [tag, another] = this.shapes.listedValues(this.schemaOf(name)) ?? [];
        return tag !== undefined && another === undefined ? [[name, tag]] : [];
      }),
    ));
  }

  #schemasOf(name: string): Schema[] {
    const extras = this.#withExtra.flatMap(({ fields, extra }) =>
      fields.has(name) || !extra ? [] : [extra],
    );
    return [...extras, ...(this.#schemas.get(name) ?? [])];
  }

  #readConditions(part: Schema): void {
    const required = { keys: ["required"], formula: all(part.required.map((field) => ({ field }))) };
    for (const { keys, formula: whole } of [required, ...conditionsOf(part, "object")]) {
      for (const { field } of atomsOf(whole, true)) {
        if (!this.declared.has(field)) this.declared.set(field, part);
      }
      for (const formula of conjuncts(whole)) this.#add({ formula, part, keys });
    }
  }

  /** Counts the fields that only a `then` or an `else` names as declared, since they may be sent too. */
  #declareConditionalFields(part: Schema): void {
    const taken = new Set(picksOf(this.variant).map(({ choice }) => choice));
    const inner = new Set(richConditionals(part).flatMap((each) => (taken.has(each) ? [] : each.branches)));
    for (const { fields, required, all: entries, choices } of inner) {
      for (const name of [...fields.keys(), ...required]) {
        if (!this.declared.has(name)) this.declared.set(name, part);
      }
      for (const each of [...entries, ...choices.flatMap(({ branches }) => branches)]) inner.add(each);
    }
  }

  #add(rule: LocatedCondition): void {
    const [present, absent] = [rule.formula, not(rule.formula)].map((formula) =>
      typeof formula === "object" && "field" in formula && !formula.values ? formula.field : undefined,
    );
    if (present !== undefined) this.required.set(present, rule.part);
    else if (absent !== undefined) this.#forbidden.add(absent);
    else {
      this.rules.push(rule);
      for (const field of new Set(atomsOf(rule.formula).map((atom) => atom.field)))
        appendTo(this.#rulesOn, field, rule);
    }
  }
}
