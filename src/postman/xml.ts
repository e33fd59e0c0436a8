import { getOwn, isContainer, textAt, type Json, type JsonObject } from "../json/json.js";
import { schemasOfField, schemasOfItem } from "../schema/members.js";
import { possiblePartsOf } from "../schema/parts.js";
import type { Located } from "../spec/resolve.js";
import type { ExportContext } from "./context.js";
import { plainText } from "./text.js";

/** Writes a value as XML, as its schema's `xml` keywords say. `name` is for a root with no name. */
export function xmlText(context: ExportContext, schema: Located, value: Json, name?: string): string {
  const { root } = context;
  const { tag } = settingsOf(root, [schema], "");
  // A string example that is XML text already, or that has no element name, is returned as it is.
  if (typeof value === "string" && (tag === "" || value === "" || value.trimStart().startsWith("<")))
    return value;
  const rootName = componentName(root, [schema]) ?? name;
  if (tag === "" && rootName === undefined)
    context.note(
      schema.path,
      "This XML has no name for its outermost element, so that is called `root`.",
      "Give the schema an `xml.name`.",
    );
  return element(root, [schema], rootName ?? "root", value, true);
}

function componentName(root: JsonObject, schemas: readonly Located[]): string | undefined {
  const component = possiblePartsOf(root, schemas).find(
    ({ path }) => path.length === 3 && path[0] === "components",
  );
  return component?.path[2]?.toString();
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
    const items = value.map((item, index) => {
      const inner = schemasOfItem(parts, index);
      // An item's element is named after its field. The outermost list has none, so there the schema names
      // it.
      return element(
        root,
        inner,
        isRoot ? (componentName(root, inner) ?? textAt(xml, "name") ?? name) : name,
        item,
      );
    });
    content = items.join("");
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

/** Escapes text for XML. `{` is escaped too, so that Postman finds no `{{variable}}`. */
function escape(value: Json): string {
  return plainText(value).replace(/[<>&"{]/g, (character) => `&#${character.charCodeAt(0)};`);
}
