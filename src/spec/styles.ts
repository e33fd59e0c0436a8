// How a parameter is written: "Style Values" in the OpenAPI Specification.
import { textAt, type Json, type JsonObject } from "../json/json.js";

/** The first of each place is its default. The style `cookie` is new in 3.2. */
export const STYLES = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  header: ["simple"],
  cookie: ["form", "cookie"],
} as const satisfies Record<string, readonly string[]>;

export const STYLE_NAMES: readonly string[] = [...new Set(Object.values(STYLES).flat())];

/** `place` is a parameter's `in`. A response's header has none, and a form's field is written as a query's. */
export function usualStyle(place: Json | undefined): string {
  return STYLES[place === "query" || place === "cookie" ? place : "header"][0];
}

export function explodesUsually(style: string): boolean {
  return style === "form" || style === "cookie";
}

/** The `style` and `explode` in force for a parameter, a header or a form's encoding. */
export function styleIn(
  node: JsonObject,
  place: Json | undefined = node.in,
): { style: string; explode: boolean } {
  const style = textAt(node, "style") ?? usualStyle(place);
  return { style, explode: typeof node.explode === "boolean" ? node.explode : explodesUsually(style) };
}
