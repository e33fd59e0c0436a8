// Writes the members of a record: its parents, its fields, and the type of any further field.
import { BUILT_INS } from "../../dictionary/built-ins.js";
import {
  canonical,
  entriesAt,
  getOwn,
  isObject,
  textAt,
  textsAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";
import { MAX_NESTING } from "../../json/limits.js";
import { parentsOf } from "../schemas/plain-forms.js";
import { lineOfText, type Term } from "./comments.js";
import { Draft, quotedText } from "./draft.js";
import {
  settingInstead,
  settingWithin,
  uncommented,
  withoutBrackets,
  type TermSetting,
} from "./expression.js";
import { isPlainName } from "./names.js";
import { styleAnnotation } from "./parameters.js";
import { Terms } from "./terms.js";

export function isRecordForm(form: JsonObject): boolean {
  return (
    (isObject(form.properties) || "parents" in form) &&
    textsAt(form, "type").every((type) => type === "object" || type === "null")
  );
}

export function isClosedForm(form: JsonObject): boolean {
  return (
    form.additionalProperties === false &&
    (isRecordForm(form) || canonical(form.type ?? null) === '["object"]')
  );
}

interface FieldSetting {
  readonly isRequired: boolean;
  /** A parameter's location, such as `query`, if it must be written. */
  readonly place?: string;
  /**
   * Whether this is the record's only field. A bare name would then be read as an alias, and `{ string: x }`
   * as a mistyped map.
   */
  readonly isAlone?: boolean;
}

export function canLabel(name: string): boolean {
  return quotedText(name) !== undefined;
}

/** Writes a field as `name: type`, in square brackets if optional. Empty if the name cannot be quoted. */
export function fieldMember(name: string, term: Term, { isRequired, place, isAlone }: FieldSetting): Term[] {
  const isPlain = isPlainName(name);
  const label = isPlain || (BUILT_INS.has(name) && !isAlone) ? name : quotedText(name);
  if (label === undefined) return [];
  const field = isPlain && name === term.text && !(isAlone && isRequired) ? name : `${label}: ${term.text}`;
  const member = place ? `${place} ${field}` : field;
  return [{ ...term, text: isRequired ? member : `[ ${member} ]` }];
}

/** Whether `all_of` can have this schema as a parent or a child. */
function isOpenRecord(form: JsonObject): boolean {
  const isComposed = ["additionalProperties", "nullable", "enum", "$ref"].some((key) => key in form);
  return isRecordForm(form) && !isComposed && !textsAt(form, "type").includes("null");
}

/** The rules of a schema's parents, if `all_of` can state them all. If not, the overlay adds `allOf`. */
export function parentRules(draft: Draft, form: JsonObject, rule: string): string[] {
  const hasFields = (parent: JsonObject, depth: number): boolean =>
    isOpenRecord(parent) &&
    (isObject(parent.properties) ||
      (depth < MAX_NESTING &&
        parentsOf(parent).every((name) => hasFields(draft.forms.resolved(name), depth + 1))));
  const rules = parentsOf(form).map((name) => {
    const parent = draft.names.ofSchemas.get(name ?? "");
    return parent !== undefined && draft.refusalsOf(parent) === 0 && hasFields(draft.forms.resolved(name), 0)
      ? parent
      : undefined;
  });
  return isOpenRecord(form) && draft.refusalsOf(rule) === 0 && rules.every((each) => each !== undefined)
    ? rules
    : [];
}

/** Writes `additionalProperties` as `map<x>`, if it is a schema. */
export function mapOfRest(terms: Terms, form: JsonObject, setting: TermSetting): string | undefined {
  if (!isObject(form.additionalProperties)) return undefined;
  const value = settingInstead(setting, `${setting.words.at(-1) ?? ""} value`);
  return `map<${withoutBrackets(terms.bareTerm(form.additionalProperties, value))}>`;
}

/** Writes the `@contentType` and `@style` for one field's entry in a form's `encoding`. */
function partAnnotations(encoding: Json | undefined): string[] {
  if (!isObject(encoding)) return [];
  const types = textAt(encoding, "contentType");
  return [
    ...(types ? [`@contentType ${lineOfText(types)}`] : []),
    ...styleAnnotation(encoding, "query", "style" in encoding || "explode" in encoding),
  ];
}

export function recordMembers(terms: Terms, form: JsonObject, setting: TermSetting): Term[] {
  const required = textsAt(form, "required");
  const properties = entriesAt(form, "properties");
  const fields = properties.flatMap(([name, schema]) => {
    const term = terms.term(schema, settingWithin(setting, name));
    const encoding = getOwn(setting.encoding, name);
    const ofPart = terms.draft.allowed(partAnnotations(encoding), [setting.owner, name]);
    return fieldMember(
      name,
      { ...term, annotations: [...ofPart, ...term.annotations] },
      { isRequired: required.includes(name), isAlone: properties.length === 1 },
    );
  });
  const rest = mapOfRest(terms, form, setting);
  return [...fields, ...(rest ? [uncommented(`...${rest}`)] : [])];
}
