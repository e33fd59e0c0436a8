import { getOwn, isObject, type Json } from "./json.js";

/* Readers for documents that no one has checked: a value of the wrong kind counts as absent. */

export function textAt(node: Json | undefined, key: string): string | undefined {
  const value = getOwn(node, key);
  return typeof value === "string" && value.trim() !== "" ? value : undefined;
}

export function listAt(node: Json | undefined, key: string): Json[] {
  const value = getOwn(node, key);
  return Array.isArray(value) ? value : [];
}

export function textsAt(node: Json | undefined, key: string): string[] {
  return listAt(node, key).filter((item) => typeof item === "string");
}

export function entriesAt(node: Json | undefined, key: string): [string, Json][] {
  const value = getOwn(node, key);
  return isObject(value) ? Object.entries(value) : [];
}
