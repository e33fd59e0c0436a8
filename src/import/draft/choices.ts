// Enums, `oneOf` and `anyOf` as choices.
import { canonical, isContainer, listAt } from "../../json/json.js";
import type { Json, JsonObject } from "../../json/json.js";
import { referredName } from "../../spec/components.js";
import { namesForBranches } from "./branch-names.js";
import { proseFor, type Term } from "./comments.js";
import { quotedText } from "./draft.js";
import { choiceOfItems, uncommented, type DraftExpression, type TermSetting } from "./expression.js";
import { isRecordForm } from "./records.js";
import type { Terms } from "./terms.js";

function literalOf(value: Json): string | undefined {
  if (typeof value === "string") return quotedText(value);
  return isContainer(value) || /^[-\d.]+e/.test(String(value)) ? undefined : String(value);
}

/** Nothing if it has no values, or one that no literal can be. It is one line, which the printer wraps. */
export function enumExpression(form: JsonObject): DraftExpression | undefined {
  const literals = new Set(listAt(form, "enum").map(literalOf));
  if (literals.size === 0 || literals.has(undefined)) return undefined;
  return { text: [...literals].join(" | "), isCompound: literals.size > 1 };
}

function branchesOf(form: JsonObject): Json[] {
  return "properties" in form || "$ref" in form || "enum" in form
    ? []
    : listAt(form, "oneOf" in form ? "oneOf" : "anyOf");
}

/** Whether it is written as a reserved type or a list, with no rule of its own. */
function isBareType(form: JsonObject): boolean {
  const keys = ["type", "items", "minItems", "maxItems"];
  return listAt(form, "type").length === 1 && Object.keys(form).every((key) => keys.includes(key));
}

/** A choice of single values, each with its prose. */
function literalBranches(terms: Terms, form: JsonObject): Term[] | undefined {
  const items = branchesOf(form).map((branch) => {
    const own = terms.formOf(branch);
    const [value, another] = listAt(own, "enum");
    const text = value === undefined || another !== undefined ? undefined : literalOf(value);
    return text === undefined
      ? undefined
      : { ...uncommented(text), prose: proseFor(own.description ?? own.title) };
  });
  return items.every((item) => item !== undefined) ? items : undefined;
}

/** Beside other branches, the name of anything but a record, or a choice of records, would be sent as a key. */
export function needsBareRole(terms: Terms, form: JsonObject): boolean {
  const branches = branchesOf(form).map((branch) => terms.formOf(branch));
  const others = branches.filter((branch) => canonical(branch.enum ?? null) !== "[null]");
  const followed = (branch: JsonObject): JsonObject =>
    "$ref" in branch ? terms.draft.forms.resolved(referredName(branch)) : branch;
  const isSentAsItIs = (branch: JsonObject): boolean => {
    const inner = branchesOf(followed(branch)).map((each) => terms.formOf(each));
    return isBareType(branch) || (inner.length > 0 ? inner : [branch]).map(followed).every(isRecordForm);
  };
  return others.length > 1 && !literalBranches(terms, form) && !others.every(isSentAsItIs);
}

/** Nothing if it has no branches. */
export function choiceExpression(
  terms: Terms,
  form: JsonObject,
  setting: TermSetting,
): DraftExpression | undefined {
  if (branchesOf(form).length === 0) return undefined;
  const literals = literalBranches(terms, form);
  if (literals) return choiceOfItems(literals);
  const names = namesForBranches(terms, branchesOf(form), setting.name);
  const branches = branchesOf(form).map((branch, index) => {
    const own = terms.formOf(branch);
    const name = names[index] ?? setting.name;
    const isNested = "properties" in own || branchesOf(own).length > 0 || listAt(own, "type").length > 1;
    return isNested
      ? terms.named(branch, name)
      : terms.bareTerm(branch, { ...setting, name, depth: setting.depth + 1 });
  });
  return {
    ...choiceOfItems(branches.map(uncommented)),
    trait: needsBareRole(terms, form) ? "@structural bare_oneof" : undefined,
  };
}
