import { getOwn, isContainer, textAt, type Json, type JsonObject } from "../json/json.js";
import { schemasOfField, schemasOfItem } from "../schema/members.js";
import { possiblePartsOf } from "../schema/parts.js";
import type { Located } from "../spec/resolve.js";
import { plainText } from "./text.js";

/** A value as XML, laid out as its schema's `xml` keywords say. */
export function xmlText(root: JsonObject, schema: Located, value: Json): string {
  const component = possiblePartsOf(root, [schema]).find(
    ({ path }) => path.length === 3 && path[0] === "components",
  );
  return element(root, [schema], String(component?.path[2] ?? "root"), value, true);
}

function settingsOf(
  root: JsonObject,
  schemas: readonly Located[],
  name: string,
): { tag: string; xml?: Json } {
  const xml = possiblePartsOf(root, schemas).find(({ node }) => node.xml)?.node.xml;
  return { tag: [textAt(xml, "prefix"), textAt(xml, "name") ?? name].filter(Boolean).join(":"), xml };
}

function element(
  root: JsonObject,
  schemas: readonly Located[],
  name: string,
  value: Json,
  isRoot = false,
): string {
  const parts = possiblePartsOf(root, schemas);
  const { tag, xml } = settingsOf(root, schemas, name);
  const [namespace, prefix] = [textAt(xml, "namespace"), textAt(xml, "prefix")];
  let attributes = namespace ? ` xmlns${prefix ? `:${prefix}` : ""}="${escape(namespace)}"` : "";
  let content = isContainer(value) ? "" : escape(value);
  if (Array.isArray(value)) {
    content = value.map((item, index) => element(root, schemasOfItem(parts, index), name, item)).join("");
    if (!isRoot && getOwn(xml, "wrapped") !== true) return content;
  } else if (isContainer(value)) {
    for (const [key, field] of Object.entries(value)) {
      const inner = schemasOfField(parts, key);
      const settings = settingsOf(root, inner, key);
      if (getOwn(settings.xml, "attribute") === true) attributes += ` ${settings.tag}="${escape(field)}"`;
      else content += element(root, inner, key, field);
    }
  }
  return `<${tag}${attributes}>${content}</${tag}>`;
}

/** `{` too, so that Postman finds no `{{variable}}`. */
function escape(value: Json): string {
  return plainText(value).replace(/[<>&"{]/g, (character) => `&#${character.charCodeAt(0)};`);
}
