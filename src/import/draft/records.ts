// The members of a record: its spreads, its fields, and the type of any further field.
import { BUILT_INS } from "../../dictionary/built-ins.js";
import { canonical, entriesAt, getOwn, isObject, listAt, textsAt } from "../../json/json.js";
import type { Json, JsonObject } from "../../json/json.js";
import type { Term } from "./comments.js";
import { isPlainName, quotedText, type Draft } from "./draft.js";
import { settingWithin, uncommented, withoutBrackets, type TermSetting } from "./expression.js";
import type { Terms } from "./terms.js";

export function isRecordForm(form: JsonObject): boolean {
  return isObject(form.properties) && listAt(form, "type").every((type) => type === "object");
}

export function isClosedForm(form: JsonObject): boolean {
  return isObject(form.properties) && form.additionalProperties === false;
}

interface FieldSetting {
  readonly isRequired: boolean;
  /** Such as `query`. */
  readonly place?: string;
  /** Whether it is its record's only field. `{ string: x }` would be taken for a slip, where a map was meant. */
  readonly isAlone?: boolean;
}

/** None if the language cannot quote its name. */
export function fieldMember(
  draft: Draft,
  name: string,
  term: Term,
  { isRequired, place, isAlone }: FieldSetting,
): Term[] {
  const isPlain = isPlainName(name);
  const label = isPlain || (BUILT_INS.has(name) && !isAlone) ? name : quotedText(name);
  if (label === undefined) return [];
  const field = isPlain && name === term.text ? name : `${label}: ${term.text}`;
  const member = place ? `${place} ${field}` : field;
  return [
    { ...term, text: isRequired ? member : `[ ${member} ]`, annotations: draft.allowed(term.annotations) },
  ];
}

/** Takes the fields that the spread brings out of `left`. */
function spreadMember(
  terms: Terms,
  base: string,
  left: Map<string, Json>,
  required: readonly string[],
): Term[] {
  const { draft } = terms;
  const form = terms.formOf(draft.forms.resolved(base));
  const rule = draft.ruleNames.get(base);
  if (
    rule === undefined ||
    !isRecordForm(form) ||
    isObject(form.additionalProperties) ||
    draft.lessons.refusedEntries.has(rule)
  )
    return [];
  const fields = entriesAt(form, "properties").map(([name]) => name);
  const isKept = (name: string): boolean =>
    left.has(name) &&
    canonical(left.get(name) ?? null) === canonical(getOwn(form.properties, name) ?? null) &&
    required.includes(name) === textsAt(form, "required").includes(name);
  const omitted = fields.filter((name) => !isKept(name));
  if (omitted.length === fields.length || !omitted.every(isPlainName)) return [];
  for (const name of fields.filter(isKept)) left.delete(name);
  return [uncommented([`...${draft.use(rule)}`, ...omitted].join(" - "))];
}

/** `map<x>`, if the schema gives its further fields a type. */
export function mapOfRest(terms: Terms, form: JsonObject, value: TermSetting): string | undefined {
  if (!isObject(form.additionalProperties)) return undefined;
  return `map<${withoutBrackets(terms.bareTerm(form.additionalProperties, value))}>`;
}

export function recordMembers(terms: Terms, form: JsonObject, setting: TermSetting): Term[] {
  const { draft } = terms;
  const required = textsAt(form, "required");
  const left = new Map(entriesAt(form, "properties"));
  const isAlone = left.size === 1;
  const spreads = draft.forms.basesOf(form).flatMap((base) => spreadMember(terms, base, left, required));
  const fields = [...left].flatMap(([name, schema]) => {
    const term = terms.term(schema, settingWithin(setting, name));
    return fieldMember(draft, name, term, { isRequired: required.includes(name), isAlone });
  });
  const rest = mapOfRest(terms, form, settingWithin(setting, "value"));
  return [...spreads, ...fields, ...(rest ? [uncommented(`...${rest}`)] : [])];
}
