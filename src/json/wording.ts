import { canonical, isContainer, type Json } from "./json.js";

const LONGEST_VALUE = 60;

export type Kind = "a map" | "a list" | "a single value";

export function kindOf(value: Json | undefined): Kind {
  if (!isContainer(value)) return "a single value";
  return Array.isArray(value) ? "a list" : "a map";
}

/** A value, short enough for a message. */
export function brief(value: Json): string {
  const text = canonical(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}
