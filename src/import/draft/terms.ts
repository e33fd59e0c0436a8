// Writes each schema as the simplest expression of the dictionary. What that cannot say goes to the overlay.
//   { type: array, items: { $ref: pet }, minItems: 1 }  becomes  1{ pet }
import { BUILT_INS } from "../../dictionary/built-ins.js";
import { appendTo } from "../../json/collections.js";
import {
  entriesAt,
  getOwn,
  isObject,
  listAt,
  textAt,
  textsAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { referredName } from "../../spec/components.js";
import { typesOfValues, withoutKeys } from "../schemas/merge.js";
import { parentsOf } from "../schemas/plain-forms.js";
import { itemWord } from "./census.js";
import {
  choiceExpression,
  discriminatorAnnotation,
  enumExpression,
  needsRole,
  writtenBranches,
} from "./choices.js";
import { enclosed, hasRemarks, joinItems, type Remarks, type Term } from "./comments.js";
import { Draft } from "./draft.js";
import {
  asTerm,
  orNull,
  settingInstead,
  uncommented,
  withoutBrackets,
  type DraftExpression,
  type TermSetting,
} from "./expression.js";
import { nameWithin } from "./names.js";
import { isClosedForm, isRecordForm, mapOfRest, parentRules, recordMembers } from "./records.js";
import { impliedType, remarksOf } from "./schema-remarks.js";

/** The deepest that a record is written inline. One that nests deeper gets a rule of its own. */
const DEEPEST_RECORD = 2;
/** A repeated record gets a rule if it has this many fields and uses. An enum needs twice as many values. */
const WORTH_SHARING = 3;

/** A name for a small schema that says what it is, such as `stringUpTo255`. */
function namesByContent(form: JsonObject): string[] {
  const [type, other] = textsAt(form, "type");
  if (isClosedForm(form) && !isRecordForm(form)) return ["emptyObject"];
  if (type === undefined || other !== undefined || type === "object" || type === "array") return [];
  const [least, most] = [form.minLength ?? form.minimum, form.maxLength ?? form.maximum];
  const bounds = [
    least === undefined ? "" : `from ${String(least)}`,
    most === undefined ? "" : `up to ${String(most)}`,
  ].join(" ");
  const isOnlyBounded = Object.keys(form).every((key) => /^(type|format|m(in|ax)(Length|imum))$/.test(key));
  return isOnlyBounded && !bounds.includes("-")
    ? [`${textAt(form, "format") ?? ""} ${type} ${bounds}`.trim()]
    : [];
}

export class Terms {
  /** For each component schema, the components that have it in their `allOf`. */
  readonly #children = new Map<string | undefined, string[]>();

  constructor(readonly draft: Draft) {
    for (const name of draft.names.ofSchemas.keys()) {
      const schema = draft.forms.component(name);
      for (const parent of parentsOf(this.#asChild(schema))) appendTo(this.#children, parent, name);
    }
  }

  /**
   * Writes a schema as the body of a rule. If the rule is named after where the schema stands, `place` says
   * where, so that the rules within it are named the same way.
   */
  ruleBody(schema: Json | undefined, rule: string, place: Partial<TermSetting> = {}): Term {
    const form = this.#asChild(schema, rule);
    const setting = { owner: rule, words: [], ...place, rule, depth: 0, isClosed: isClosedForm(form) };
    const expression = this.#expression(form, setting);
    const component =
      isRecordForm(form) &&
      "discriminator" in form &&
      [...this.draft.names.ofSchemas].find(([, each]) => each === rule)?.[0];
    const family = new Set(component ? this.#children.get(component) : []);
    for (const name of family) this.#children.get(name)?.forEach((child) => family.add(child));
    const tags = family.size > 0 ? discriminatorAnnotation(this.draft, form, [...family]) : [];
    return {
      text: expression.text,
      ...this.#remarks(schema, form, { ...expression, traits: [...(expression.traits ?? []), ...tags] }),
    };
  }

  /** The name of a rule for the schema: the rule that it refers to, or one that is written for it. */
  named(schema: Json | undefined, { owner, words, encoding }: TermSetting): string {
    const form = this.draft.forms.of(schema);
    const rule = Object.keys(form).length === 1 ? this.#ruleOf(form) : undefined;
    const naming = {
      shared:
        encoding && isRecordForm(form) && Object.keys(encoding).length > 0
          ? []
          : this.#sharedNames(schema ?? {}),
      owner,
      words,
    };
    return (
      rule ??
      this.draft.namedRule(this.#identityOf(schema, encoding), naming, (name, isShared) =>
        this.ruleBody(schema, name, isShared ? {} : { owner, words, encoding }),
      )
    );
  }

  /** Writes a schema as one term, with the comment that must stand beside it. */
  term(schema: Json | undefined, setting: TermSetting): Term & { isChoice?: boolean } {
    const form = this.draft.forms.of(schema);
    const rule = this.#needsRule(form, setting)
      ? this.named(schema, setting)
      : this.#repeated(schema, setting);
    if (rule !== undefined) return uncommented(rule);
    const expression = this.#expression(form, setting);
    return {
      text: asTerm(expression),
      isChoice: expression.isChoice,
      ...this.#remarks(schema, form, expression),
    };
  }

  /** Writes a schema where no comment can stand, as in a list's item. One that needs any gets a rule. */
  bareTerm(schema: Json | undefined, setting: TermSetting): string {
    const form = this.draft.forms.of(schema);
    const stated = this.#builtInFor(form) === undefined ? [] : ["format"];
    const traits = needsRole(this.draft.forms, form) ? ["@structural"] : [];
    return hasRemarks(this.#remarks(schema, form, { text: "", stated, traits }))
      ? this.named(schema, setting)
      : this.term(schema, setting).text;
  }

  /** Normalizes a schema, but reads an `allOf` of one record as inheritance even though it adds no field. */
  #asChild(schema: Json | undefined, rule = ""): JsonObject {
    const form = this.draft.forms.of(schema);
    if (form.$ref === undefined || getOwn(schema, "allOf") === undefined) return form;
    const child = { ...withoutKeys(form, (key) => key === "$ref"), parents: [form.$ref] };
    return parentRules(this.draft, child, rule).length > 0 ? child : form;
  }

  #identityOf(schema: Json | undefined, encoding?: JsonObject): string {
    const hasParts =
      encoding && isRecordForm(this.draft.forms.of(schema)) && Object.keys(encoding).length > 0;
    return `schema ${this.draft.census.idOf(schema ?? {})} ${hasParts ? this.draft.census.idOf(encoding) : ""}`;
  }

  #sharedNames(schema: Json): string[] {
    const { census, forms } = this.draft;
    const form = forms.of(schema);
    const title = isRecordForm(form) ? census.ownTitle(schema) : undefined;
    const ofUses = census.isShared(schema) ? [...namesByContent(form), ...census.namesFor(schema)] : [];
    const item = this.draft.names.ofSchemas.get(referredName(form.items) ?? "");
    return [
      title ?? [],
      item && Object.keys(form).length === 2 ? nameWithin(item, "list") : [],
      ofUses,
    ].flat();
  }

  /** The rule of a large record or enum that the spec repeats, if it can have a name that suits every use. */
  #repeated(schema: Json | undefined, { encoding }: TermSetting): string | undefined {
    const { census, forms, names } = this.draft;
    const form = forms.of(schema);
    const size = Math.max(entriesAt(form, "properties").length, listAt(form, "enum").length / 2);
    if (
      !schema ||
      encoding ||
      size < WORTH_SHARING ||
      census.countOf(schema) < WORTH_SHARING ||
      !census.isShared(schema)
    )
      return undefined;
    return this.draft.sharedRule(
      this.#identityOf(schema),
      () => names.firstFree(this.#sharedNames(schema)),
      (name) => this.ruleBody(schema, name),
    );
  }

  #remarks(
    schema: Json | undefined,
    form: JsonObject,
    { traits = [], stated = [] }: DraftExpression,
  ): Remarks {
    const said = {
      ...withoutKeys(form, (key) => stated.includes(key)),
      ...(form.besideRef as JsonObject | undefined),
    };
    const isTyped = ["type", "enum", "$ref"].some((key) => key in form) || writtenBranches(form).length > 0;
    const isUntyped =
      !isTyped && impliedType(form) !== undefined && !("parents" in form && this.draft.forms.typesOf(form));
    const loose = [
      isUntyped && "type",
      !isUntyped && this.#isLooselyNullable(form) && "null",
      "besideRef" in form && "ref",
    ].filter(Boolean);
    return remarksOf(
      this.draft,
      schema ?? {},
      said,
      loose.length > 0 ? [...traits, `@loose ${loose.join(" ")}`] : traits,
    );
  }

  #isLooselyNullable(form: JsonObject): boolean {
    return (
      this.draft.forms.rules.isOpenApi30 &&
      !("parents" in form) &&
      (form.nullable ?? getOwn(form.besideRef, "nullable")) === true
    );
  }

  #ruleOf(form: JsonObject): string | undefined {
    const rule = this.draft.names.ofSchemas.get(referredName(form) ?? "");
    return rule && this.draft.use(rule);
  }

  #needsRule(form: JsonObject, { depth, isClosed = false }: TermSetting): boolean {
    if (!isRecordForm(form)) return isClosedForm(form) || "externalDocs" in form;
    return (
      depth > DEEPEST_RECORD ||
      isClosedForm(form) !== isClosed ||
      ["parents", "externalDocs"].some((key) => key in form)
    );
  }

  #expression(form: JsonObject, setting: TermSetting): DraftExpression {
    const expression = this.#withoutLooseNull(form, setting);
    return this.#isLooselyNullable(form) && !listAt(form, "enum").includes(null)
      ? orNull(expression)
      : expression;
  }

  #withoutLooseNull(form: JsonObject, setting: TermSetting): DraftExpression {
    const values = enumExpression(form);
    const choice = values
      ? { ...values, isChoice: values.isCompound }
      : choiceExpression(this, form, setting);
    if (choice) return choice;
    const rule = this.#ruleOf(form);
    if (rule !== undefined) return { text: rule };
    const stated = ("type" in form ? textsAt(form, "type") : typesOfValues(listAt(form, "enum"))).toSorted(
      (a, b) => Number(a === "null") - Number(b === "null"),
    );
    const types = stated.length > 0 ? stated : [impliedType(form) ?? "any"];
    const [first = { text: "any" }, ...others] = types.map((type) => this.#ofType(type, form, setting));
    if (others.length === 0) return first;
    return { ...first, text: [first, ...others].map(asTerm).join(" | "), isCompound: true, isChoice: true };
  }

  #builtInFor(form: JsonObject): string | undefined {
    const [type, other] = textsAt(form, "type").filter((each) => each !== "null");
    if (other !== undefined || form.format === undefined || "enum" in form) return undefined;
    const fits = [...BUILT_INS].filter(
      ([, builtIn]) => builtIn.type === type && builtIn.format === form.format,
    );
    return fits.find(([name]) => !this.draft.names.replaces(name))?.[0];
  }

  #ofType(type: string, form: JsonObject, setting: TermSetting): DraftExpression {
    if (type === "array") {
      const item = withoutBrackets(
        this.bareTerm(form.items, settingInstead(setting, itemWord(setting.words.at(-1)))),
      );
      const count = (value: Json | undefined): string => (Number.isSafeInteger(value) ? String(value) : "");
      return { text: enclosed(`${count(form.minItems)}{`, item, `}${count(form.maxItems)}`) };
    }
    if (type === "object") return this.#ofObject(form, setting);
    const builtIn = type === "null" ? undefined : this.#builtInFor(form);
    const isKnown = BUILT_INS.has(type) && !this.draft.names.replaces(type);
    return builtIn === undefined ? { text: isKnown ? type : "any" } : { text: builtIn, stated: ["format"] };
  }

  #ofObject(form: JsonObject, setting: TermSetting): DraftExpression {
    const parents = setting.rule === undefined ? [] : parentRules(this.draft, form, setting.rule);
    const members = [
      ...parents.map((rule) => uncommented(`...${this.draft.use(rule)}`)),
      ...(isObject(form.properties) ? recordMembers(this, form, setting) : []),
    ];
    const traits = [
      ...(parents.length > 0 ? ["@structural all_of"] : []),
      ...(isClosedForm(form) && setting.depth === 0 ? ["@closed"] : []),
    ];
    if (members.length > 0) return { text: joinItems(members, "+"), isCompound: true, traits };
    return { text: mapOfRest(this, form, setting) ?? "object", traits };
  }
}
