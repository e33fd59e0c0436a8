import { canonical, isContainer, type Json } from "./json.js";

const LONGEST_VALUE = 60;

export type NodeKind = "a map" | "a list" | "a single value";

export function nodeKindOf(value: Json | undefined): NodeKind {
  if (!isContainer(value)) return "a single value";
  return Array.isArray(value) ? "a list" : "a map";
}

/** A value as JSON, cut short if it is long. */
export function shownValue(value: Json): string {
  const text = canonical(value);
  const characters = [...text.slice(0, 2 * LONGEST_VALUE + 1)];
  return characters.length > LONGEST_VALUE ? `${characters.slice(0, LONGEST_VALUE).join("")}...` : text;
}
