import { isContainer, isObject, type Json, type JsonObject } from "../json/json.js";
import { styleIn } from "../spec/styles.js";
import { plainText } from "./text.js";

/* OpenAPI's parameter styles. `encode` escapes names and values, and never the style's own separators. */

type Encode = (text: string) => string;
type Field = [key: string, value: string];

const SEPARATORS = new Map([
  ["spaceDelimited", " "],
  ["pipeDelimited", "|"],
]);

/** The items of a list, or the keys and values of an object in turn; exploded, `key=value`. */
function members(value: Json, isExploded: boolean, encode: Encode): string[] {
  if (!isObject(value))
    return (Array.isArray(value) ? value : [value]).map((item) => encode(plainText(item)));
  return Object.entries(value).flatMap(([key, field]) => {
    const pair = [encode(key), encode(plainText(field))];
    return isExploded ? pair.join("=") : pair;
  });
}

/** Serializes a path parameter or a header in the style `simple`, `label` or `matrix`. */
export function styledText(name: string, value: Json, settings: JsonObject, encode: Encode): string {
  const { style, explode: isExploded } = styleIn(settings, "path");
  const texts = members(value, isExploded, encode);
  if (style === "label") return `.${texts.join(isExploded ? "." : ",")}`;
  if (style !== "matrix") return texts.join(",");
  if (!isExploded) return `;${encode(name)}=${texts.join(",")}`;
  return texts.map((text) => (isObject(value) ? `;${text}` : `;${encode(name)}=${text}`)).join("");
}

/** Serializes a query, cookie or form value in the style `form`, `cookie`, `deepObject` or `…Delimited`. */
export function styledFields(name: string, value: Json, settings: JsonObject, encode: Encode): Field[] {
  const { style, explode } = styleIn(settings, "query");
  if (style === "deepObject") return deepFields(encode(name), value, encode);
  if (!explode) {
    const separator = SEPARATORS.get(style);
    return [[encode(name), members(value, false, encode).join(separator ? encode(separator) : ",")]];
  }
  const fields: [string, Json][] = isObject(value) ? Object.entries(value) : [[name, value]];
  return fields.flatMap(([key, field]) =>
    (Array.isArray(field) ? field : [field]).map((item): Field => [encode(key), encode(plainText(item))]),
  );
}

function deepFields(key: string, value: Json, encode: Encode): Field[] {
  if (!isContainer(value)) return [[key, encode(plainText(value))]];
  return Object.entries(value).flatMap(([inner, field]) =>
    deepFields(`${key}[${encode(inner)}]`, field, encode),
  );
}
