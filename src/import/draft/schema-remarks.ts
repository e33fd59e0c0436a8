// Writes a schema's description, limits, title and example as prose and annotations.
import { entriesAt, isObject, textAt, type Json, type JsonObject } from "../../json/json.js";
import { withoutKeys } from "../schemas/merge.js";
import {
  commonAnnotations,
  describing,
  jsonInComment,
  lineOfText,
  linkAnnotation,
  valueAnnotation,
  type Remarks,
} from "./comments.js";
import { Draft } from "./draft.js";

const LIMITS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    string: ["minLength", "maxLength", "pattern", "format"],
    number: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "format"],
    array: ["uniqueItems"],
    object: ["minProperties", "maxProperties"],
  }),
);

/** The type that a schema's keywords are about, where it states none. */
export function impliedType(form: JsonObject): string | undefined {
  if (["properties", "additionalProperties", "parents"].some((key) => key in form)) return "object";
  return "items" in form
    ? "array"
    : [...LIMITS].find(([, keys]) => keys.some((key) => key !== "format" && key in form))?.[0];
}

function limitsOf(draft: Draft, schema: Json, form: JsonObject): string[] {
  const types = draft.forms.typesOf(
    withoutKeys(form, (key) => key === "nullable" || key === "besideRef"),
  ) ?? [impliedType(form) ?? ""];
  const ofTypes = types.flatMap((type) => LIMITS.get(type === "integer" ? "number" : String(type)) ?? []);
  return [...new Set([...ofTypes, "default", "readOnly", "writeOnly"])].flatMap((key) => {
    const value = form[key];
    // A string's `default` that is no string is left out, since the compiler would read `1` as the text "1".
    if (value === undefined || (key === "default" && typeof value !== "string" && types.join() === "string"))
      return [];
    // These are left out, since the compiler would refuse them: a `default` that does not fit, and
    // `minProperties` or `maxProperties` on a record that is no map.
    const isRecord = entriesAt(form, "properties").length > 0 && !isObject(form.additionalProperties);
    if (key === "default" ? draft.isWrongExample(schema, value) : isRecord && key.endsWith("Properties"))
      return [];
    const isWord = key === "format" && typeof value === "string" && /^[a-z][\w-]*$/i.test(value);
    return `${key}=${isWord ? value : jsonInComment(value)}`;
  });
}

/**
 * Writes the limits in one `@constraint`. If the compiler refused that, each gets its own line, so that a bad
 * `default` does not take the others with it.
 */
function constraintLines(draft: Draft, limits: readonly string[], schema: Json): string[] {
  const whole = `@constraint ${limits.join(", ")}`;
  return limits.length === 0 || draft.isRefused(whole, schema)
    ? limits.map((limit) => `@constraint ${limit}`)
    : [whole];
}

/** A schema's prose and annotations, `traits` first. `form` has only the keywords that its text lacks. */
export function remarksOf(draft: Draft, schema: Json, form: JsonObject, traits: readonly string[]): Remarks {
  const { prose, annotations } = describing(form.description);
  const own = [
    ...traits,
    ...valueAnnotation("title", textAt(form, "title"), lineOfText),
    ...constraintLines(draft, limitsOf(draft, schema, form), schema),
    ...valueAnnotation("example", draft.isWrongExample(schema, form.example) ? undefined : form.example),
    ...valueAnnotation("xml", form.xml),
    ...linkAnnotation("externalDocs", form.externalDocs),
    ...commonAnnotations(form),
  ];
  return { prose, annotations: [...draft.allowed(own, schema), ...annotations] };
}
