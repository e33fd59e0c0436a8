// Writes `enum`, `oneOf`, `anyOf` and `discriminator` in the dictionary's language.
import {
  entriesAt,
  isContainer,
  listAt,
  textAt,
  textsAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { referredName } from "../../spec/components.js";
import { isNullForm, PlainForms } from "../schemas/plain-forms.js";
import { wordsForBranches } from "./branch-names.js";
import { hasRemarks, jsonInComment, proseFor } from "./comments.js";
import { Draft, quotedText } from "./draft.js";
import {
  choiceOfItems,
  settingInstead,
  uncommented,
  type DraftExpression,
  type TermSetting,
} from "./expression.js";
import { isRecordForm } from "./records.js";
import { Terms } from "./terms.js";

function literalOf(value: Json, isFloat: boolean): string | undefined {
  if (typeof value === "string") return quotedText(value);
  if (isContainer(value) || /^[-\d.]+e/.test(String(value))) return undefined;
  return isFloat && Number.isInteger(value) ? `${value}.0` : String(value);
}

/** Writes `enum: [a, b]` as `"a" | "b"`. Undefined if there are no values, or one cannot be a literal. */
export function enumExpression(form: JsonObject): DraftExpression | undefined {
  const isFloat = textsAt(form, "type").includes("number");
  // A `null` in the `enum` that the `type` refuses is not written here, and so goes to the overlay.
  const refusesNull = "type" in form && !textsAt(form, "type").includes("null") && !form.nullable;
  const values = listAt(form, "enum").filter((value) => value !== null || !refusesNull);
  const literals = [...new Set(values.map((value) => literalOf(value, isFloat)))];
  if (literals.length === 0 || !literals.every((text) => text !== undefined)) return undefined;
  const described = textsAt(form, ENUM_DESCRIPTIONS);
  const proses = described.map(proseFor);
  const canDescribe =
    described.length === literals.length &&
    proses.some(Boolean) &&
    described.every((text, at) => text === (proses[at] ?? ""));
  if (canDescribe && literals.length > 1)
    return {
      ...choiceOfItems(literals.map((text, at) => ({ ...uncommented(text), prose: proses[at] }))),
      stated: [ENUM_DESCRIPTIONS],
    };
  // The values go on one line, which the formatter wraps.
  return { text: literals.join(" | "), isCompound: literals.length > 1 };
}

const ENUM_DESCRIPTIONS = "x-enum-descriptions";

export function writtenBranches(form: JsonObject): Json[] {
  return isRecordForm(form) || "$ref" in form || "enum" in form
    ? []
    : listAt(form, "oneOf" in form ? "oneOf" : "anyOf");
}

/** Whether a choice needs `@structural`: it has several branches besides `null`, or one in a `oneOf`. */
export function needsRole(forms: PlainForms, form: JsonObject): boolean {
  const others = writtenBranches(form).filter((branch) => !isNullForm(forms.of(branch)));
  return others.length > 1 || (others.length > 0 && "oneOf" in form);
}

/** Writes `@discriminator`. A subtype whose rule is not named like its component gets a `tag=rule` pair. */
export function discriminatorAnnotation(
  { names, forms }: Draft,
  form: JsonObject,
  subtypes: readonly string[],
): string[] {
  const field = textAt(form.discriminator, "propertyName");
  const isNoRecord = (name: string): boolean =>
    forms.typesOf(forms.component(name))?.includes("object") === false;
  if (field === undefined || subtypes.some(isNoRecord)) return [];
  const mapped = entriesAt(form.discriminator, "mapping").map(([tag, name]) => [tag, String(name)] as const);
  const renamed = subtypes.filter(
    (name) => names.ofSchemas.get(name) !== name && mapped.every(([, other]) => other !== name),
  );
  const word = (text: string): string => (/^[\w.:/#-]+$/.test(text) ? text : jsonInComment(text));
  const pairs = [...mapped, ...renamed.map((name) => [name, name] as const)].map(
    ([tag, name]) => `${word(tag)}=${names.ofSchemas.get(name) ?? "unknown"}`,
  );
  return [[`@discriminator ${word(field)}`, ...pairs].join(pairs.length > 3 ? "\n  " : " ")];
}

/** Writes a `oneOf` or `anyOf` as `a | b`. Undefined if the schema has no branches. */
export function choiceExpression(
  terms: Terms,
  form: JsonObject,
  setting: TermSetting,
): DraftExpression | undefined {
  const { draft } = terms;
  const branches = writtenBranches(form);
  if (branches.length === 0) return undefined;
  const words = wordsForBranches(draft.forms, branches);
  const hasRole = needsRole(draft.forms, form) && (branches.length > 1 || "nullable" in form);
  const items = branches.map((branch, at) => {
    const place = settingInstead(setting, `${setting.words.at(-1) ?? ""} ${words[at]}`, setting.depth + 1);
    const own = draft.forms.of(branch);
    // Tools match a discriminator's mapping against bare `$ref`s, so the branch keeps nothing else.
    if ("discriminator" in form && own.$ref !== undefined)
      return uncommented(terms.named({ $ref: own.$ref }, place));
    const term = terms.term(branch, place);
    // A branch needs a rule of its own if it is a choice, which would be flattened, or if its comment would
    // be read as something else's: the choice's without `@structural`, or a field's beside a record.
    const fields = entriesAt(own, "properties").length;
    const needsRule =
      term.isChoice ||
      (hasRemarks(term) && (!hasRole || fields === 1 || (fields > 1 && term.annotations.length > 0)));
    return needsRule ? uncommented(terms.named(branch, place)) : term;
  });
  const subtypes = branches.flatMap((branch) => referredName(branch) ?? []);
  const role = `@structural ${"oneOf" in form ? "one_of" : "any_of"}`;
  return {
    ...choiceOfItems(items),
    traits: hasRole ? [role, ...discriminatorAnnotation(draft, form, subtypes)] : [],
  };
}
