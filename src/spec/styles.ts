// How a parameter is written: "Style Values" in the OpenAPI Specification.
import { textAt, type Json, type JsonObject } from "../json/json.js";

/** The styles that each location allows, with the default first. The style `cookie` is new in 3.2. */
export const STYLES = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  header: ["simple"],
  cookie: ["form", "cookie"],
} as const satisfies Record<string, readonly string[]>;

export const STYLE_NAMES: readonly string[] = [...new Set(Object.values(STYLES).flat())];

/**
 * The default `style` for a parameter's `in`. A response's header has no `in`, and a form's field counts as
 * `query`.
 */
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
