// The plainest expression for each schema. It may say less than the schema does: the overlay is made of the rest.
import { BUILT_INS } from "../../dictionary/built-ins.js";
import { canonical, isObject, textsAt, type Json, type JsonObject } from "../../json/json.js";
import { referredName } from "../../spec/components.js";
import { choiceExpression, enumExpression, needsBareRole } from "./choices.js";
import { enclosed, joinItems, type Term } from "./comments.js";
import type { Draft } from "./draft.js";
import {
  asTerm,
  settingWithin,
  uncommented,
  withoutBrackets,
  type DraftExpression,
  type TermSetting,
} from "./expression.js";
import { isClosedForm, mapOfRest, recordMembers } from "./records.js";
import { remarksOf } from "./schema-remarks.js";

/** Records that nest deeper get rules of their own. */
const DEEPEST_RECORD = 2;

/** Those that it states, with `null` last, or else the one that its keywords imply. */
function typesToWrite(form: JsonObject): string[] {
  const stated = textsAt(form, "type");
  if (stated.length > 0)
    return [...stated.filter((type) => type !== "null"), ...stated.filter((type) => type === "null")];
  if ("properties" in form || "additionalProperties" in form) return ["object"];
  return ["items" in form ? "array" : "any"];
}

export class Terms {
  constructor(readonly draft: Draft) {}

  ruleBody(schema: Json | undefined, name: string): Term {
    const form = this.formOf(schema);
    const { text, trait, hasFormat } = this.#expression(form, {
      name,
      depth: 0,
      isClosed: isClosedForm(form),
    });
    const { prose, annotations } = remarksOf(this.draft.forms, form, hasFormat);
    return { text, prose, annotations: [trait ?? [], annotations].flat() };
  }

  /** The name of a rule for the schema. */
  named(schema: Json | undefined, wanted: string): string {
    const form = this.formOf(schema);
    const rule = Object.keys(form).length === 1 ? this.#ruleOf(form) : undefined;
    return (
      rule ??
      this.draft.sharedRule(`schema ${canonical(schema ?? {})}`, wanted, (name) =>
        this.ruleBody(schema, name),
      )
    );
  }

  /** One term, with the remarks that must stand beside it. */
  term(schema: Json | undefined, setting: TermSetting): Term {
    const form = this.formOf(schema);
    if (this.#needsRule(form, setting)) return uncommented(this.named(schema, setting.name));
    const expression = this.#expression(form, setting);
    return { text: asTerm(expression), ...remarksOf(this.draft.forms, form, expression.hasFormat) };
  }

  /** For a place that takes no comment, such as a list's item. */
  bareTerm(schema: Json | undefined, setting: TermSetting): string {
    const form = this.formOf(schema);
    const { prose, annotations } = remarksOf(this.draft.forms, form, this.#builtInFor(form) !== undefined);
    const hasRemarks = prose !== undefined || annotations.length > 0;
    return hasRemarks ? this.named(schema, setting.name) : this.term(schema, setting).text;
  }

  /** Its plain form, with any `allOf` joined as nearly as it can be. */
  formOf(schema: Json | undefined): JsonObject {
    const { forms } = this.draft;
    const form = forms.of(schema);
    return forms.joined(form, true) ?? form;
  }

  #ruleOf(form: JsonObject): string | undefined {
    const name = referredName(form);
    const rule = name === undefined ? undefined : this.draft.ruleNames.get(name);
    return rule && this.draft.use(rule);
  }

  #needsRule(form: JsonObject, { depth, isClosed = false }: TermSetting): boolean {
    if (!isObject(form.properties)) return needsBareRole(this, form);
    return depth > DEEPEST_RECORD || isClosedForm(form) !== isClosed;
  }

  #expression(form: JsonObject, setting: TermSetting): DraftExpression {
    const choice = enumExpression(form) ?? choiceExpression(this, form, setting);
    if (choice) return choice;
    const rule = this.#ruleOf(form);
    if (rule !== undefined) return { text: rule };
    const [first = { text: "any" }, ...others] = typesToWrite(form).map((type) =>
      this.#ofType(type, form, setting),
    );
    if (others.length === 0) return first;
    return { ...first, text: [first, ...others].map(asTerm).join(" | "), isCompound: true };
  }

  #builtInFor(form: JsonObject): string | undefined {
    const [type, other] = textsAt(form, "type").filter((each) => each !== "null");
    if (other !== undefined || form.format === undefined || "enum" in form) return undefined;
    const fits = [...BUILT_INS].filter(
      ([, builtIn]) => builtIn.type === type && builtIn.format === form.format,
    );
    return fits.find(([name]) => !this.draft.ruleNames.has(name))?.[0];
  }

  #ofType(type: string, form: JsonObject, setting: TermSetting): DraftExpression {
    const within = (part: string): TermSetting => settingWithin(setting, part, Math.max(1, setting.depth));
    if (type === "array") {
      const item = withoutBrackets(this.bareTerm(form.items, within("item")));
      const count = (value: Json | undefined): string => (Number.isSafeInteger(value) ? String(value) : "");
      return { text: enclosed(`${count(form.minItems)}{`, item, `}${count(form.maxItems)}`) };
    }
    if (type === "object") {
      const members = isObject(form.properties) ? recordMembers(this, form, setting) : [];
      if (members.length > 0)
        return {
          text: joinItems(members, "+"),
          isCompound: true,
          trait: isClosedForm(form) ? "@closed" : undefined,
        };
      const map = mapOfRest(this, form, within("value"));
      if (map) return { text: map };
    }
    const builtIn = type === "null" ? undefined : this.#builtInFor(form);
    return {
      text: builtIn ?? (BUILT_INS.has(type) && !this.draft.ruleNames.has(type) ? type : "any"),
      hasFormat: builtIn !== undefined,
    };
  }
}
