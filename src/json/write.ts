import { holdsBigInteger, isContainer, type Json, type JsonContainer } from "./json.js";
import { toYaml } from "./yaml/emit.js";

/** The text of a document, with a final newline. */
export function writeDocument(root: Json, format: "yaml" | "json"): string {
  return format === "yaml" ? toYaml(root) : `${toJson(root)}\n`;
}

function toJson(root: Json): string {
  return holdsBigInteger(root) ? toJsonWithBigIntegers(root, "\n") : JSON.stringify(root, null, 2);
}

/** Writes JSON in the layout of `JSON.stringify`, which itself throws on a `bigint`. */
function toJsonWithBigIntegers(value: Json, newline: string): string {
  if (!isContainer(value)) return typeof value === "bigint" ? String(value) : JSON.stringify(value);
  const inner = `${newline}  `;
  const members = jsonMembers(value, inner);
  const body = members.length > 0 ? `${inner}${members.join(`,${inner}`)}${newline}` : "";
  return Array.isArray(value) ? `[${body}]` : `{${body}}`;
}

function jsonMembers(container: JsonContainer, newline: string): string[] {
  if (Array.isArray(container)) return container.map((item) => toJsonWithBigIntegers(item, newline));
  return Object.entries(container).map(
    ([key, child]) => `${JSON.stringify(key)}: ${toJsonWithBigIntegers(child, newline)}`,
  );
}
