// What a schema says beside its shape: its prose, limits, title and example.
import { textAt, type JsonObject } from "../../json/json.js";
import { withoutKeys } from "../schemas/merge.js";
import type { PlainForms } from "../schemas/plain-forms.js";
import {
  commonAnnotations,
  jsonInComment,
  lineOfText,
  proseFor,
  valueAnnotation,
  type Remarks,
} from "./comments.js";

const LIMITS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    string: ["minLength", "maxLength", "pattern", "format"],
    number: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "format"],
    array: ["uniqueItems"],
    object: ["minProperties", "maxProperties"],
  }),
);

function limitsOf(forms: PlainForms, form: JsonObject, hasFormat: boolean): string[] {
  const typed = "nullable" in form ? withoutKeys(form, (key) => key === "nullable") : form;
  const ofTypes = (forms.typesOf(typed) ?? []).flatMap(
    (type) => LIMITS.get(type === "integer" ? "number" : String(type)) ?? [],
  );
  const keys = new Set([...ofTypes, "default", "readOnly", "writeOnly"]);
  if (hasFormat) keys.delete("format");
  return [...keys].flatMap((key) => {
    const value = form[key];
    if (value === undefined) return [];
    const isWord = key === "format" && typeof value === "string" && /^[a-z][\w-]*$/i.test(value);
    return `${key}=${isWord ? value : jsonInComment(value)}`;
  });
}

/** `hasFormat` tells that the term, such as `date`, already says the schema's `format`. */
export function remarksOf(forms: PlainForms, form: JsonObject, hasFormat = false): Remarks {
  const limits = limitsOf(forms, form, hasFormat);
  const annotations = [
    ...valueAnnotation("title", textAt(form, "title"), lineOfText),
    ...(limits.length > 0 ? [`@constraint ${limits.join(", ")}`] : []),
    ...valueAnnotation("example", form.example),
    ...commonAnnotations(form),
  ];
  return { prose: proseFor(form.description), annotations };
}
